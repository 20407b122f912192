/** One field of many masked records, which the addon gathers together with its mask. */
import { expect, test } from 'vitest';

import { Memory, NUMERIC, View } from '#internals';

import { firstDisagreement } from './support/agreement.js';
import { Random } from './support/random.js';
import { randomOutput } from './support/views.js';

const { bool, float32, float64, int16, int64, uint64 } = NUMERIC;
const FEWEST_BYTES = 4 << 20;

/** The last item ends the memory, so that a sanitizer sees any read beyond it. */
function fieldOf(dtype, [lines, length], stride, draw) {
  const bytes = new Uint8Array((lines * length - 1) * stride + dtype.itemsize).map(draw);
  return new View(Memory.over(bytes.buffer), dtype, [lines, length], [length * stride, stride], 0);
}

test.each([
  ['mean', float64, 27, 1],
  ['var', float32.newbyteorder(), 64, 3],
  ['argmin', int16, 17, 70],
  ['max', int64.newbyteorder(), 41, 1],
  // With nothing to convert, whole blocks are read in place.
  ['sum', int64, 19, 3],
  ['argmax', float64, 64, 2],
  ['ptp', uint64, 33, 20],
  ['std', float64, 27, 1],
])('equal bits: %s', (kernel, stored, stride, lines) => {
  const make = () => {
    const random = new Random(kernel);
    const shape = [lines, Math.ceil(FEWEST_BYTES / stride / lines) + 5];
    // Such bytes make finite floats of like size, in either order.
    const data = fieldOf(stored, shape, stride, (_, i) => 0x40 + (Math.imul(i, 0x9e3779b1) >>> 30));
    const mask = fieldOf(bool, shape, 6, () => (random.chance(0.3) ? random.integer(1, 255) : 0));
    const out = {
      data: randomOutput(random, float64, [lines]),
      mask: randomOutput(random, bool, [lines]),
    };
    const request = { kernel, dtype: stored.native, ddof: 0, where: null, seeds: null };
    return { method: 'reduce', args: [{ ...request, lineAxes: 1, input: { data, mask }, out }] };
  };
  expect(firstDisagreement({ name: kernel, rounds: 1, make })).toBeNull();
});
