"""numpy.ma's own function for each operation, and plain NumPy where no mask is involved."""

from functools import partial

import ml_dtypes
import numpy as np
from host import FORMULAS, REDUCTIONS, Input, each, serve

np.seterr(all="ignore")


def into_out(x, case):
    ufunc = getattr(np, case.operation.removesuffix("Out"))
    return partial(ufunc, x.a, x.b, out=x.a.copy())


def unpack(records):
    dtype = records.dtype
    return [records[name].astype(dtype[name].newbyteorder("=")) for name in dtype.names]


OPERATIONS = {
    **each(REDUCTIONS, lambda x, case: partial(getattr(x.a, case.operation), axis=case.axis)),
    "median": lambda x, case: partial(np.ma.median, x.a, axis=case.axis),
    "quantile": lambda x, case: lambda: np.quantile(x.a.compressed(), case.q, overwrite_input=True),
    "sort": lambda x, _: partial(np.ma.sort, x.a, axis=None),
    **each(["add", "divide"], lambda x, case: partial(getattr(np.ma, case.operation), x.a, x.b)),
    **each(FORMULAS, lambda x, case: partial(FORMULAS[case.operation], x.a, x.b)),
    **each(["addOut", "divideOut"], into_out),
    "maskedInvalid": lambda x, _: partial(
        np.ma.masked_invalid, x.nan_a if x.a.dtype.kind == "f" else x.a.data
    ),
    "filled": lambda x, case: partial(x.a.filled, case.fill),
    "compressed": lambda x, _: x.a.compressed,
    "plainCopy": lambda x, _: x.a.data.copy,
    "astype": lambda x, case: partial(x.a.data.astype, case.to),
    "pack": lambda x, _: partial(np.rec.fromarrays, unpack(x.a.data), dtype=x.a.dtype),
    "unpack": lambda x, _: partial(unpack, x.a.data),
    "fieldMean": lambda x, _: lambda: x.a["f3"].mean(),
    # NaN for missing is quicker than `usemask`.
    "readCsv": lambda x, _: partial(np.genfromtxt, x.spec["data"], delimiter=",", skip_header=1),
}


def in_float64(x, case):
    """The result rounded once. NumPy's own sums of narrow floats drift or overflow."""
    wide = Input(x.spec)
    wide.flat = x.flat.astype(np.float64)
    return np.ma.asarray(OPERATIONS[case.operation](wide, case)()).astype(x.flat.dtype)


def to_arrays(result, x, case):
    if case.operation == "pack":
        return [result.view(np.ndarray).view(np.uint8)]
    is_narrow = x.spec.get("dtype") in ("float16", "float32")
    if is_narrow and case.operation in ("sum", "mean", "var", "std", "quantile"):
        return [in_float64(x, case)]
    return result if isinstance(result, list) else [result]


serve(f"NumPy {np.__version__} with ml_dtypes {ml_dtypes.__version__}", OPERATIONS, to_arrays)
