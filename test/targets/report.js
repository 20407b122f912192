/** Writes to a file what this machine is like, and hashes of results that no machine may change. */
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';

import { backend, finfo, ma } from 'ndmask';

import { loadAddon } from '#internals';

const SHAPE = [523, 1031];
const SIZE = SHAPE[0] * SHAPE[1];

/** Magnitudes differ widely, so that another order of additions would round differently. */
function sample(dtype) {
  const hashOf = (i) => Math.imul(i + 1, 0x9e3779b1);
  const data = new Float64Array(SIZE).map((_, i) => hashOf(i) / (1e5 + 1e6 * (i % 1021)));
  const mask = new Uint8Array(SIZE).map((_, i) => Number(hashOf(i) % 7 === 0));
  return ma.array(data, { mask }).astype(dtype).reshape(SHAPE);
}

const digests = {};
for (const dtype of ['float64', 'float32', 'float16', 'bfloat16', 'complex128', 'int32']) {
  const masked = sample(dtype);
  for (const [kind, array] of Object.entries({ masked, plain: masked.data })) {
    for (const name of ['sum', 'mean', 'var', 'std', 'min', 'max']) {
      const hash = createHash('sha256');
      for (const axis of [null, 0, 1]) hash.update(array[name]({ axis, keepdims: true }).tobytes());
      digests[`${name} of ${kind} ${dtype}`] = hash.digest('hex');
    }
  }
}

const { name, simd } = backend();
const facts = {
  backend: name,
  simd,
  arch: process.arch,
  longDoubleDigits: finfo('longdouble').digits,
  pins: loadAddon().pinsOutlastDetaching,
};
writeFileSync(process.argv[2], JSON.stringify({ node: process.version, facts, digests }));
