"""numbagg, with NaN for missing."""

from functools import partial

import numba
import numbagg
from host import REDUCTIONS, each, serve


def reduction(x, case):
    options = {"ddof": 0} if case.operation in ("var", "std") else {}
    return partial(getattr(numbagg, f"nan{case.operation}"), x.nan_a, axis=case.axis, **options)


def grouped(x, case):
    reduce = {"groupMean": numbagg.group_nanmean, "groupStd": numbagg.group_nanstd}[case.operation]
    return partial(reduce, x.nan_a, x.keys(case.groups), num_labels=case.groups)


serve(
    f"numbagg {numbagg.__version__} on Numba {numba.__version__}",
    {
        **each([*REDUCTIONS, "median"], reduction),
        "quantile": lambda x, case: partial(numbagg.nanquantile, x.nan_a, case.q),
        **each(["groupMean", "groupStd"], grouped),
        "rollingMean": lambda x, case: partial(
            numbagg.move_mean, x.nan_a, window=case.window, min_count=1
        ),
        "ffill": lambda x, _: partial(numbagg.ffill, x.nan_a),
    },
)
