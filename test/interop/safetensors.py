"""Checks that the safetensors package reads the files of safetensors.js."""

import os
import sys
from pathlib import Path

import ml_dtypes  # noqa: F401 (it teaches NumPy the names of its types)
import numpy as np
from safetensors import deserialize, safe_open
from safetensors.numpy import load_file, save

os.chdir(sys.argv[1])


def counting(dtype):
    return np.array([[1, 2, 4], [8, 16, 32]]).astype(dtype)


# The NumPy reader of the package has no float8, so these are compared before they become arrays.
ours = dict(deserialize(Path("types.safetensors").read_bytes()))
assert len(ours) == 19
assert ours == dict(deserialize(save({name: counting(name) for name in ours})))
with safe_open("types.safetensors", "numpy") as file:
    assert file.metadata() == {"größe": '"温"'}

a = counting("f4")
got = load_file("layouts.safetensors")
for name, want in {"swapped": a, "transposed": a.T, "scalar": a[1, 1], "empty": a[:0]}.items():
    np.testing.assert_array_equal(got[name], want, strict=True)
