import { createHash } from 'node:crypto';

import { arange, backend, ma, sin } from 'ndmask';

export const COLUMNS = 10;

/** Enough elements for a job to leave the thread, or on the fallback, to take turns. */
export const LARGE = backend().name === 'native' ? 300_000 : 6000;

export function readings(size) {
  return sin(arange(0, size)).multiply(100).reshape([-1, COLUMNS]);
}

export function withGaps(a) {
  return ma.array(a, { mask: arange(0, a.size).remainder(50).equal(0).reshape(a.shape) });
}

const digestOf = (a) =>
  createHash('sha1')
    .update(a.dtype.hasobject ? JSON.stringify(a.tolist()) : a.tobytes())
    .digest('hex');

/** All that can be seen of a result, in a form that compares quickly. */
export function snapshotOf(result) {
  if (typeof result !== 'object' || result === ma.masked) return result;
  if (!('shape' in result))
    return Object.entries(result).map(([name, part]) => [name, snapshotOf(part)]);
  const { constructor, dtype, shape, strides } = result;
  const parts = ma.isMaskedArray(result) ? [result.data, ma.getmaskarray(result)] : [result];
  return {
    type: constructor.name,
    dtype: String(dtype),
    shape,
    strides,
    parts: parts.map(digestOf),
  };
}
