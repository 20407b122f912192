"""The NumPy peer: `numpy_records.py <formats> <rows>`. peers/hosts.js gives the protocol."""

import json
import sys
import time

import numpy as np

record = np.dtype(sys.argv[1])
i = np.arange(int(sys.argv[2]))
values = [i * 1_000_003, i / 8, i / 3, i / 7, i % 251, i % 65_521]
native = {name: record[name].newbyteorder("=") for name in record.names}
columns = [column.astype(native[name]) for name, column in zip(record.names, values, strict=True)]
records = np.rec.fromarrays(columns, dtype=record).view(np.ndarray)

OPERATIONS = {
    "pack": lambda: [np.rec.fromarrays(columns, dtype=record)],
    "unpack": lambda: [records[name].astype(native[name]) for name in record.names],
}


def checksum(array):
    return int(np.frombuffer(array.tobytes(), np.uint32).sum(dtype=np.uint32))


for line in sys.stdin:
    request, text = line.split(" ", 1)
    operation = OPERATIONS[json.loads(text)["operation"]]
    started = time.perf_counter()
    arrays = operation()
    milliseconds = (time.perf_counter() - started) * 1000
    answer = milliseconds if request == "time" else [checksum(array) for array in arrays]
    del arrays
    print(json.dumps(answer), flush=True)
