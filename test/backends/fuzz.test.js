/** Corrupts real requests. Each must run inside its memory, or throw an error with a code. */
import { expect, test } from 'vitest';

import { NativeBackend } from '#internals';

import { families as copyFamilies } from './cases/copy.js';
import { families as evaluateFamilies } from './cases/evaluate.js';
import { reduceGroupsFamilies, selectGroupsFamilies } from './cases/groups.js';
import { binFamilies, labelFamilies, segmentFamilies } from './cases/labels.js';
import { families as fillGapsFamilies } from './cases/fill-gaps.js';
import { reduceFamilies, scanFamilies, selectFamilies } from './cases/lines.js';
import { families as mapFamilies } from './cases/map.js';
import { families as matmulFamilies } from './cases/matmul.js';
import { searchFamilies, sortFamilies } from './cases/order.js';
import { nonzeroFamilies, pickFamilies } from './cases/pick.js';
import { families as windowFamilies } from './cases/windows.js';
import { addon, viewsIn } from './support/agreement.js';
import { Random } from './support/random.js';

const MOAT = 256;
const MOAT_BYTE = 0xa5;
const WILD = [NaN, Infinity, -1, 0.5, 2 ** 31, 2 ** 32, 2 ** 53 - 1, 2 ** 53, 2 ** 63, -(2 ** 63)];

/** What lib/ would pass to the addon for this call, if it needs the addon at all. */
function recorded({ method, args }, simd) {
  let sent;
  const record = (numbers, ...memories) => (sent = { numbers: numbers.slice(), memories });
  new NativeBackend({ names: addon.names, [method]: record }, simd, 2)[method](...args);
  return sent;
}

function corruptNumbers(random, original) {
  const numbers = original.slice();
  const used = numbers.findLastIndex((value) => value !== 0) + 2;
  for (let left = random.pick([1, 1, 1, 2, 3]); left > 0; left--) {
    const at = random.integer(0, used);
    const [value, other] = [numbers[at], numbers[random.integer(0, used)]];
    const near = [0, 1, value + 1, value - 1, -value, 2 * value, other, random.integer(0, 24)];
    numbers[at] = random.pick(random.chance(0.2) ? WILD : near);
  }
  return numbers;
}

/** A copy of the memory, sometimes cut short, between bytes that a stray write would change. */
function moated(random, { buffer, byteLength }) {
  const length = random.chance(0.03) ? random.integer(0, byteLength) : byteLength;
  const whole = new Uint8Array(length + 2 * MOAT).fill(MOAT_BYTE);
  whole.set(new Uint8Array(buffer, 0, length), MOAT);
  return new DataView(whole.buffer, MOAT, length);
}

function isMoatIntact({ buffer, byteLength }) {
  return [0, MOAT + byteLength].every((start) =>
    new Uint8Array(buffer, start, MOAT).every((byte) => byte === MOAT_BYTE),
  );
}

function smallCall(random, families) {
  for (;;) {
    const { make, variants } = random.pick(
      families.filter(({ name }) => name.includes('every dtype')),
    );
    const call = make(random, random.pick(variants));
    if (viewsIn(call.args).every(({ size }) => size < 600)) return call;
  }
}

test.each([
  ['copy', copyFamilies.filter(({ name }) => !name.startsWith('compress'))],
  ['compress', copyFamilies.filter(({ name }) => name.startsWith('compress'))],
  ['map', mapFamilies],
  ['evaluate', evaluateFamilies],
  ['reduce', reduceFamilies],
  ['reduceGroups', reduceGroupsFamilies],
  ['selectGroups', selectGroupsFamilies],
  ['scan', scanFamilies],
  ['fillGaps', fillGapsFamilies],
  ['select', selectFamilies],
  ['nonzero', nonzeroFamilies],
  ['gather', pickFamilies('gather'), ['ERR_NDMASK_INDEX']],
  ['scatter', pickFamilies('scatter'), ['ERR_NDMASK_INDEX']],
  ['sort', sortFamilies],
  ['search', searchFamilies],
  ['label', labelFamilies],
  ['bin', binFamilies],
  ['segment', segmentFamilies],
  ['matmul', matmulFamilies],
  ['window', windowFamilies],
])('corrupted requests to %s', (method, families, moreCodes = []) => {
  const random = new Random(method);
  const outcomes = new Set();
  for (let round = 0; round < 60; round++) {
    const sent = recorded(smallCall(random, families), random.pick(addon.names.simd));
    if (sent === undefined) continue;
    for (let attempt = 0; attempt < 80; attempt++) {
      const memories = sent.memories.map((memory) => moated(random, memory));
      const numbers = corruptNumbers(random, sent.numbers);
      try {
        addon[method](numbers, ...(random.chance(0.05) ? random.shuffled(memories) : memories));
        outcomes.add('done');
      } catch (error) {
        outcomes.add(error.code);
      }
      if (!memories.every(isMoatIntact)) outcomes.add(`[${numbers}] wrote outside its memory`);
    }
  }
  expect(outcomes).toEqual(
    new Set(['done', 'ERR_NDMASK_BACKEND', 'ERR_NDMASK_BUFFER', ...moreCodes]),
  );
});
