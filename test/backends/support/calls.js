/** The plainest requests, for tests that are about something else. */

export function mapCall(kernel, inputs, data) {
  const unmasked = { masks: [], masksNonFinite: false, underMask: 'computed', where: null };
  return {
    kernel,
    dtype: inputs[0].dtype.newbyteorder('='),
    inputs,
    ...unmasked,
    out: { data, mask: null },
  };
}

/** Reduces the last axis. */
export function reduceCall(kernel, data, out, mask = null) {
  return {
    kernel,
    dtype: data.dtype.newbyteorder('='),
    input: { data, mask },
    lineAxes: 1,
    ddof: 0,
    where: null,
    seeds: null,
    out: { data: out, mask: null },
  };
}

/** Sorts the last axis into whichever outputs are given. */
export function sortCall(input, outputs) {
  const none = { outData: null, outMask: null, outIndices: null };
  return { ...input, maskedFirst: false, ranks: null, ...none, ...outputs };
}
