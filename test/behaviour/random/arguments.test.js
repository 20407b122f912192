import { arange, array, broadcastTo, ma, random, zeros } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';

function seeded(draw, seed = 3) {
  random.seed(seed);
  return draw();
}

const order = seeded(() => random.permutation(6).tolist().map(Number));
const reordered = (items) => order.map((i) => items[i]);

test.each(['f2', 'i8', 'U3', 'T', 'O', 'M8[s]', 'i1,f4'])('shuffle moves rows of %s', (dtype) => {
  for (const layout of Object.keys(LAYOUTS)) {
    const a = inLayout(arange(12n).reshape([6, 2]).astype(dtype), layout);
    const want = reordered(a.tolist());
    seeded(() => random.shuffle(a));
    expect(a.tolist()).toEqual(want);
  }
});

test('lists and typed arrays are shuffled as arrays are', () => {
  for (const items of [[...'abcdef'], Int16Array.of(1, 2, 3, 4, 5, 6)]) {
    const want = reordered(items);
    seeded(() => random.shuffle(items));
    expect([...items]).toEqual(want);
  }
});

test('a mask moves with its elements, even a hard one', () => {
  const m = ma.array([0, 1, 2, 3, 4, 5], { mask: [1, 0, 0, 1, 0, 0], hardMask: true });
  const want = reordered(m.tolist());
  expect(seeded(() => random.permutation(m)).tolist()).toEqual(want);
  expect(seeded(() => random.choice(m, { size: 6, replace: false })).tolist()).toEqual(want);
  seeded(() => random.shuffle(m));
  expect([m.tolist(), m.data.tolist()]).toEqual([want, order]);
});

test('bounds give one stream as arrays, lists or options', () => {
  const want = seeded(() => random.randint([-5, 0], [128, 3], { dtype: 'i1' })).tolist();
  const [low, high] = [array([-5, 0], { dtype: '>i2' }), Uint8Array.of(128, 3)];
  expect(seeded(() => random.randint(low, { high, dtype: 'i1' })).tolist()).toEqual(want);
});

test('one integer is a number unless a bigint or a dtype asks for more', () => {
  const drawn = [random.randint(5), random.choice(5), random.randint(5n)];
  expect(drawn.map((value) => typeof value)).toEqual(['number', 'number', 'bigint']);
  expect(random.randint(1, 2, { dtype: '?' })).toBe(true);
});

test('an array of one element seeds as that integer, and no seed differs each time', () => {
  expect(seeded(random.rand, array([3]))).toBe(seeded(random.rand));
  expect(seeded(random.rand, [3])).not.toBe(seeded(random.rand));
  expect(seeded(random.rand, null)).not.toBe(seeded(random.rand, null));
});

test('nothing can be drawn from nothing', () => {
  expect(random.randint(0, { size: 0 }).shape).toEqual([0]);
  expect(random.choice([], { size: [2, 0] }).shape).toEqual([2, 0]);
});

test.each([
  [() => random.seed(-1), RangeError, 'VALUE'],
  [() => random.seed(2 ** 32), RangeError, 'VALUE'],
  [() => random.seed([]), RangeError, 'SHAPE'],
  [() => random.seed('1'), TypeError, 'ARGUMENT'],
  [() => random.rand([2, 3]), TypeError, 'ARGUMENT'],
  [() => random.randn(2 ** 30, 2 ** 30), RangeError, 'SHAPE'],
  [() => random.normal(0, 1), TypeError, 'OPTION'],
  [() => random.normal({ scale: [1, -1] }), RangeError, 'ARGUMENT'],
  [() => random.normal({ loc: [1, null] }), RangeError, 'MASKED'],
  [() => random.normal({ loc: [1, 2], size: 3 }), RangeError, 'SHAPE'],
  [() => random.uniform({ high: Infinity }), RangeError, 'ARGUMENT'],
  [() => random.randint(0), RangeError, 'ARGUMENT'],
  [() => random.randint(1.5), TypeError, 'ARGUMENT'],
  [() => random.randint(2 ** 60), RangeError, 'VALUE'],
  [() => random.randint(257, { dtype: 'u1' }), RangeError, 'VALUE'],
  [() => random.randint(zeros(1, { dtype: 'u8' }), { dtype: 'u8' }), RangeError, 'VALUE'],
  [() => random.randint(5, { dtype: 'f8' }), TypeError, 'DTYPE'],
  [() => random.choice(0), RangeError, 'ARGUMENT'],
  [() => random.choice([[1]]), RangeError, 'SHAPE'],
  [() => random.choice(2, { size: 3, replace: false }), RangeError, 'ARGUMENT'],
  [() => random.choice(2, { size: 2, replace: false, p: [1, 0] }), RangeError, 'ARGUMENT'],
  [() => random.choice(2, { p: [0.5, 0.6] }), RangeError, 'VALUE'],
  [() => random.choice(2, { p: [1.5, -0.5] }), RangeError, 'VALUE'],
  [() => random.choice(2, { p: [1, NaN] }), RangeError, 'VALUE'],
  [() => random.permutation(2 ** 33), RangeError, 'SHAPE'],
  [() => random.shuffle(broadcastTo(1, 3)), RangeError, 'READ_ONLY'],
  [() => random.shuffle(Object.freeze([1, 2])), RangeError, 'READ_ONLY'],
  [() => random.shuffle('abc'), TypeError, 'ARGUMENT'],
])('%s throws and leaves the stream alone', (call, type, topic) => {
  const next = seeded(random.rand);
  expect(() => seeded(call)).toThrow(coded(type, topic));
  expect(random.rand()).toBe(next);
});

test('permutation refuses an axis other than the first', () => {
  expect(() => random.permutation(zeros([2, 2]), { axis: 1 })).toThrow(
    coded(TypeError, 'ARGUMENT'),
  );
});

test('choice leaves its weights as they are', () => {
  const p = array([0.5, 0.25, 0.25]);
  for (const replace of [true, false]) random.choice(3, { size: 2, p, replace });
  expect(p.tolist()).toEqual([0.5, 0.25, 0.25]);
});
