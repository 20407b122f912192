/**
 * `node test/slow/large-arrays.js`: operations on an array of over 2^32 bytes and elements, whose
 * answers lie past both 2^31 and 2^32. It takes a minute or two and 14 GiB of memory.
 */
import assert from 'node:assert/strict';

import { flatnonzero, ma, ones } from 'ndmask';

const SIDE = 2 ** 16 + 2;
const SIZE = SIDE * SIDE;
const [MIDDLE, LATE] = [2 ** 31 + 5, 2 ** 32 + 7];

const data = ones(SIZE, { dtype: 'u1' });
data.set([MIDDLE], 0);
data.set([LATE], 200);
const a = ma.array(data);
a.set(['-3:'], ma.masked);

const columns = a.reshape([SIDE, SIDE]);
const CHECKS = {
  count: () => [a.count(), SIZE - 3],
  sum: () => [a.sum(), BigInt(SIZE - 3 - 1 + 199)],
  argmin: () => [a.argmin(), MIDDLE],
  argmax: () => [a.argmax(), LATE],
  'argmax, reversed': () => [a.index('::-1').argmax(), SIZE - 1 - LATE],
  'argmax along axis 0': () => [
    columns.argmax({ axis: 0 }).get(LATE % SIDE),
    BigInt(Math.floor(LATE / SIDE)),
  ],
  'an index array': () => [a.index([LATE, MIDDLE, -1]).tolist(), [200, 0, null]],
  'in place': () => [a.add(1, { out: a }).index([LATE, -4]).tolist(), [201, 2]],
  'a comparison': () => [flatnonzero(data.greater(100)).tolist(), [BigInt(LATE)]],
};

for (const [name, check] of Object.entries(CHECKS)) {
  assert.deepEqual(...check(), name);
  console.log(`ok: ${name}`);
}
