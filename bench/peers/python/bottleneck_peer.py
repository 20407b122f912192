"""Bottleneck, with NaN for missing."""

from functools import partial

import bottleneck as bn
import numpy as np
from host import REDUCTIONS, each, serve


def reduction(x, case):
    return partial(getattr(bn, f"nan{case.operation}"), x.nan_a, axis=case.axis)


def filled(x, case):
    def call():
        copy = x.nan_a.copy()
        bn.replace(copy, np.nan, case.fill)
        return copy

    return call


def rolling(x, case):
    move = {"rollingMean": bn.move_mean, "rollingMedian": bn.move_median}[case.operation]
    return partial(move, x.nan_a, case.window, min_count=1)


serve(
    f"Bottleneck {bn.__version__}",
    {
        **each([*REDUCTIONS, "median"], reduction),
        "filled": filled,
        **each(["rollingMean", "rollingMedian"], rolling),
        "ffill": lambda x, _: partial(bn.push, x.nan_a),
    },
)
