"""The numpy.ma peer: `numpy_ma.py <input> <rows> <columns>`. hosts.js gives the protocol."""

import json
import math
import sys
import time

import numpy as np


def load(path, shape):
    with open(path, "rb") as file:
        data = np.fromfile(file, np.float64, math.prod(shape))
        mask = np.fromfile(file, np.bool_, math.prod(shape))
    return np.ma.array(data, mask=mask).reshape(shape)


values = load(sys.argv[1], [int(length) for length in sys.argv[2:]])
for line in sys.stdin:
    request, text = line.split(" ", 1)
    case = json.loads(text)
    started = time.perf_counter()
    result = getattr(values, case["operation"])(axis=case["axis"])
    milliseconds = (time.perf_counter() - started) * 1000
    answer = milliseconds if request == "time" else np.ma.ravel(result).tolist()
    print(json.dumps(answer), flush=True)
