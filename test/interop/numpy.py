"""Checks that NumPy reads the files of numpy.js as the arrays that it makes itself."""

import os
import sys

import ml_dtypes
import numpy as np

os.chdir(sys.argv[1])

DTYPES = """? i1 u1 i2 >i2 u2 i4 u4 i8 >u8 f2 f4 >f4 f8 g c8 >c16 G S3 U2 >U2 M8[ns] >m8[15m]
  bfloat16 float8_e4m3fn float8_e4m3fnuz float8_e5m2 float8_e5m2fnuz float8_e8m0fnu complex32"""


def counting(dtype):
    return np.array([[1, 2, 4], [8, 16, 32]]).astype(dtype)


def check(got, want):
    assert (got.dtype, got.shape) == (want.dtype, want.shape), (got, want)
    assert np.all(got == want), (got, want)


def open_masked(path):
    return np.ma.array(**np.load(path))


for i, dtype in enumerate(DTYPES.split()):
    a = counting(dtype)
    layouts = {"c": a, "fortran": a.T, "strided": a[::-1, ::2], "scalar": a[1, 1, ...]}
    layouts["empty"] = a[:0]
    for name, want in layouts.items():
        check(np.load(f"{i}-{name}.npy"), want)
        check(np.load(f"{i}-stored.npz")[name], want)
        check(np.load(f"{i}-deflated.npz")[name], want)
    assert np.load(f"{i}-fortran.npy", mmap_mode="r").flags.f_contiguous
    masked = open_masked(f"{i}.ma")
    check(masked.data, a)
    assert masked.mask.tolist() == [[False, True, False], [False, False, True]]
    assert masked.fill_value == a[0, 2]
    assert not masked.hardmask

nested = [("x", "u1"), ("y", ml_dtypes.bfloat16, 2)]
fields = [("id", "u1"), (("Température", "温度 '\\\n"), ">f8", 2), ("nested", nested)]
records = counting(np.dtype(fields, align=True))
special = np.load("special.npz", max_header_size=10**6)
check(special["records"], records)
check(special["reordered"], counting([("nested", records.dtype["nested"]), ("id", "u1")]))
check(special["wide"], counting([(f"field{i}", "i2") for i in range(5000)]))
check(special["swapped"], counting("bfloat16"))
check(special["folder/größe"], np.arange(3e6))

many = np.load("many.npz")
assert (len(many), many["arr_65999"]) == (66_000, 65_999)

holey = open_masked("records.ma")
check(holey.data, counting("u1,f4"))
assert holey.filled()[0].tolist() == [(1, 1), (2, 0.5), (4, 4)]
assert holey.hardmask

whole = open_masked("nomask.ma")
assert (whole.count(), whole.fill_value) == (6, 127)
