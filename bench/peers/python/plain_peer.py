"""NumPy without numpy.ma, where that is far quicker."""

from functools import partial

import numpy as np
from host import serve


def median(x, case):
    if case.axis is not None:
        return partial(np.nanmedian, x.nan_a, axis=case.axis)
    data, valid = x.a.data, ~x.a.mask
    return lambda: np.median(data[valid], overwrite_input=True)


serve(
    f"plain NumPy {np.__version__}",
    {"median": median, "sort": lambda x, _: partial(np.sort, x.flat.data)},
)
