"""numbagg, with NaN for missing."""

from functools import partial

import numba
import numbagg
from host import REDUCTIONS, each, serve


def reduction(x, case):
    options = {"ddof": 0} if case.operation in ("var", "std") else {}
    return partial(getattr(numbagg, f"nan{case.operation}"), x.nan_a, axis=case.axis, **options)


serve(
    f"numbagg {numbagg.__version__} on Numba {numba.__version__}",
    {
        **each([*REDUCTIONS, "median"], reduction),
        "quantile": lambda x, case: partial(numbagg.nanquantile, x.nan_a, case.q),
    },
)
