import { expect, test } from 'vitest';

import { NUMERIC } from '#internals';

import { NATIVE_BACKENDS } from './support/agreement.js';
import { reduceCall } from './support/calls.js';
import { Random } from './support/random.js';
import { viewOver } from './support/views.js';

const { bool, float64 } = NUMERIC;

test('the sum of a broadcast integer along long lines is its product with their counts', () => {
  const [lines, length, random] = [5, 500_001, new Random('counts')];
  const flags = Uint8Array.from({ length: lines * length }, (_, i) =>
    i < length || random.chance(0.3) ? 1 + (i % 255) : 0,
  );
  const expected = Array.from({ length: lines }, (_, line) =>
    flags
      .subarray(line * length, (line + 1) * length)
      .reduce((sum, flag) => sum - (flag ? 0 : 3), 0),
  );
  const data = viewOver(BigInt64Array.of(-3n), NUMERIC.int64).withLayout([lines, length], [0, 0]);
  const mask = viewOver(flags, bool).withLayout([lines, length], [length, 1]);
  for (const backend of NATIVE_BACKENDS) {
    const [sums, isEmpty] = [new Float64Array(lines), new Uint8Array(lines)];
    const out = { data: viewOver(sums, float64), mask: viewOver(isEmpty, bool) };
    backend.reduce({ ...reduceCall('sum', data, null, mask), out });
    expect([[...sums], [...isEmpty]]).toEqual([expected, [1, 0, 0, 0, 0]]);
  }
});
