"""Checks that pyarrow reads the files that arrow.js wrote."""

import sys
from pathlib import Path

import pyarrow as pa

folder = Path(sys.argv[1])


def read(name):
    table = pa.ipc.open_file(folder / name).read_all()
    table.validate(full=True)
    return table


def counting(kind, convert=int):
    return pa.array([convert(i) if i % 3 else None for i in range(1, 11)], kind)


expected = {
    "?": counting(pa.bool_(), bool),
    "i1": counting(pa.int8()),
    "u2": counting(pa.uint16()),
    ">i4": counting(pa.int32()),
    "u8": counting(pa.uint64()),
    "f2": counting(pa.float32()).cast(pa.float16()),
    "bfloat16": counting(pa.float32()),
    "f4": counting(pa.float32()),
    ">f8": counting(pa.float64()),
    "U2": counting(pa.utf8(), str),
    "T": counting(pa.utf8(), str),
    "S2": counting(pa.binary(), str),
    "V8": counting(pa.binary(8), lambda i: i.to_bytes(8, "little")),
    "M8[D]": counting(pa.date32()),
    "M8[h]": counting(pa.timestamp("s"), lambda i: 3600 * i),
    "M8[ms]": counting(pa.timestamp("ms")),
    "M8[ns]": counting(pa.timestamp("ns")),
    "m8[m]": counting(pa.duration("s"), lambda i: 60 * i),
    "m8[us]": counting(pa.duration("us")),
}
assert read("dtypes.arrow").equals(pa.table(expected))

assert read("records.arrow").to_pylist() == [
    {"at": {"xy": [1, None]}, "név": None},
    {"at": {"xy": [3, 4]}, "név": "日本"},
]

# A null list or struct returns as one of nulls, so only flat columns can be equal.
original = pa.ipc.open_stream(folder / "original.arrows").read_all()
returned = read("returned.arrow")
assert returned.column_names == original.column_names
for name, before, after in zip(original.column_names, original, returned, strict=True):
    if pa.types.is_time(before.type):
        counts = before.cast(pa.type_for_alias(f"int{before.type.bit_width}")).cast(pa.int64())
        assert after.equals(counts.cast(pa.duration(before.type.unit))), name
    elif pa.types.is_timestamp(before.type):
        assert after.equals(before), name
    elif not pa.types.is_nested(after.type):
        assert after.equals(before.cast(after.type)), name
