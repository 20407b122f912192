"""PyTorch on the CPU: with NaN for missing where it has such a function, else torch.masked."""

from functools import partial

import torch
from host import each, serve

MASKED = {
    "min": torch.masked.amin,
    "max": torch.masked.amax,
    "argmax": torch.masked.argmax,
    "var": partial(torch.masked.var, correction=0),
    "std": partial(torch.masked.std, correction=0),
}
ARITHMETIC = {"add": torch.add, "divide": torch.div}


def masked(x, case):
    data, valid = torch.tensor(x.a.data), torch.tensor(~x.a.mask)
    if case.axis is None:
        data, valid = data.ravel(), valid.ravel()
    return partial(MASKED[case.operation], data, case.axis or 0, mask=valid)


def arithmetic(x, case):
    a, b = torch.tensor(x.nan_a), torch.tensor(x.nan_b)
    out = torch.empty_like(a) if case.operation.endswith("Out") else None
    return partial(ARITHMETIC[case.operation.removesuffix("Out")], a, b, out=out)


def with_nan(apply):
    return lambda x, case: partial(apply, torch.tensor(x.nan_a), case)


serve(
    f"PyTorch {torch.__version__}",
    {
        "sum": with_nan(lambda a, case: a.nansum(case.axis)),
        "mean": with_nan(lambda a, case: a.nanmean(case.axis)),
        **each(MASKED, masked),
        # nanmedian gives the lower of the two middle values, which is another result.
        "median": with_nan(lambda a, case: a.nanquantile(0.5, case.axis)),
        "quantile": with_nan(lambda a, case: a.nanquantile(case.q)),
        "sort": with_nan(lambda a, _: a.ravel().sort().values),
        **each(["add", "divide", "addOut", "divideOut"], arithmetic),
        "filled": with_nan(lambda a, case: a.nan_to_num(case.fill)),
        "compressed": with_nan(lambda a, _: a.masked_select(~a.isnan())),
        "plainCopy": lambda x, _: torch.tensor(x.a.data).clone,
        "astype": with_nan(lambda a, case: a.to(getattr(torch, case.to))),
    },
    lambda result, *_: [result.double().numpy()],
)
