"""The side of a peer in Python. ../process.js gives the protocol."""

import json
import sys
import time
from functools import cached_property
from types import SimpleNamespace

import numpy as np

BUCKETS = 10_007
REDUCTIONS = ["sum", "mean", "min", "max", "argmax", "var", "std"]
VIEWS = {"whole": lambda a: a, "transposed": lambda a: a.T, "stepped": lambda a: a[:, ::2]}

# On anything that has Python's operators.
FORMULAS = {
    "ratio": lambda a, b: (a - b) / (a + b),
    "polynomial": lambda a, b: (a * b + a) * a - b * 3 + 1,
    "rmse": lambda a, b: ((a - b) ** 2).mean() ** 0.5,
    "calibrate": lambda a, _: (a * 0.01 + 273.15).mean(),
}


class Input:
    """The files of a table, in the forms that peers start from."""

    def __init__(self, spec):
        self.spec = spec

    def lay(self, flat):
        return VIEWS[self.spec.get("view", "whole")](flat.reshape(self.spec["shape"]))

    @cached_property
    def flat(self):
        return np.ma.array(np.load(self.spec["data"]), mask=np.load(self.spec["mask"]))

    @cached_property
    def a(self):
        return self.lay(self.flat)

    @cached_property
    def b(self):
        return self.lay(self.flat[::-1].copy())

    @cached_property
    def nan_a(self):
        return self.a.filled(np.nan)

    @cached_property
    def nan_b(self):
        return self.b.filled(np.nan)

    def keys(self, count):
        """As `keysOf` of node/ndmask.js."""
        return (self.a.data * 1e6).astype("i4") % count


def fold(result):
    """As `fold` of node/host.js."""
    values = np.ma.filled(result, 0).ravel()
    if values.dtype.kind not in "iu":
        values = values.astype(np.float64, copy=False)
        values = np.where(np.isnan(values), 0, values)
    whole = values.size - values.size % BUCKETS
    sums = values[:whole].reshape(-1, BUCKETS).sum(axis=0, dtype=np.float64)
    sums[: values.size - whole] += values[whole:]
    return [values.size, *np.minimum(sums[: values.size], sys.float_info.max).tolist()]


def each(names, operation):
    """The same operation under each of some names."""
    return dict.fromkeys(names, operation)


def serve(description, operations, to_arrays=lambda result, *_: [result]):
    """`operations[name](input, case)` gives a function to time, or a list of them to choose from.

    `to_arrays(result, input, case)` gives the NumPy arrays by which the result is compared.
    """
    source = None
    print(json.dumps(description), flush=True)
    for line in sys.stdin:
        request, argument = line.split(" ", 1)
        if request == "prepare":
            case = SimpleNamespace(**json.loads(argument))
            source = source or Input(case.input)
            idioms = operations.get(case.operation, lambda *_: [])(source, case)
            idioms = idioms if isinstance(idioms, list) else [idioms]
            answer = len(idioms)
        elif request == "check":
            started = time.perf_counter()
            result = idioms[int(argument)]()
            answer = {"milliseconds": 1000 * (time.perf_counter() - started)}
            answer["fingerprint"] = [x for a in to_arrays(result, source, case) for x in fold(a)]
            del result
        else:
            idiom, calls = map(int, argument.split())
            call = idioms[idiom]
            started = time.perf_counter()
            for _ in range(calls):
                call()
            answer = 1000 * (time.perf_counter() - started)
        print(json.dumps(answer), flush=True)
