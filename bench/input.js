/** The one input that every peer loads: a file of float64 data, then one mask byte an element. */
import { readFileSync, writeFileSync } from 'node:fs';

import { frombuffer } from 'ndmask';

const SHAPE = [10_000, 1_000];
const MASKED_SHARE = 0.1;

/** Marsaglia's xorshift32, so that every run has the same data. */
function uniformNumbers(seed) {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function writeInput(path) {
  const size = SHAPE[0] * SHAPE[1];
  const bytes = new Uint8Array(size * (Float64Array.BYTES_PER_ELEMENT + 1));
  const data = new Float64Array(bytes.buffer, 0, size);
  const mask = bytes.subarray(data.byteLength);
  const random = uniformNumbers(0x9e3779b9);
  for (let i = 0; i < size; i++) {
    data[i] = 100 * random();
    mask[i] = random() < MASKED_SHARE ? 1 : 0;
  }
  writeFileSync(path, bytes);
  return { path, shape: SHAPE, size, maskedShare: MASKED_SHARE };
}

/** Copied into memory that ndmask allocates, which has huge pages advised as NumPy's has. */
export function loadInput({ path, shape, size }) {
  const bytes = readFileSync(path);
  const load = (part, dtype) => frombuffer(part, { dtype }).reshape(shape).copy();
  return {
    data: load(bytes.subarray(0, -size), 'float64'),
    mask: load(bytes.subarray(-size), 'bool'),
  };
}

/** The sum of the 32-bit words, by which peers compare large results. */
export function checksum({ buffer, byteOffset, byteLength }) {
  const words = new Uint32Array(buffer, byteOffset, byteLength / Uint32Array.BYTES_PER_ELEMENT);
  return words.reduce((sum, word) => (sum + word) >>> 0, 0);
}
