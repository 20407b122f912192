import { array, dtype, frombuffer, ma, pack, unpack } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { FLOAT_NAMES, SMALL_FLOATS } from './support/small-floats.js';

const numbers = (a) => a.tolist().map(Number);

// Every format holds these values, and their sum, mean and product too.
const POWERS = [4, 1, 2, 1];

describe.each(FLOAT_NAMES)('%s', (name) => {
  const a = array(POWERS, { dtype: name });

  test('is read, written and indexed', () => {
    const copy = a.copy();
    copy.set([1], 0.5);
    expect(numbers(copy.index('::-1'))).toEqual([1, 2, 0.5, 4]);
    expect(numbers(frombuffer(a.tobytes(), { dtype: name }))).toEqual(POWERS);
  });

  test.each([
    ['sum', 8],
    ['prod', 8],
    ['mean', 2],
    ['min', 1],
    ['max', 4],
  ])('has a %s of its own dtype', (reduction, wanted) => {
    const gappy = ma.array([64, ...POWERS], { dtype: name, mask: [1, 0, 0, 0, 0] });
    for (const input of [a, gappy]) {
      expect(Number(input[reduction]())).toBe(wanted);
      expect(input[reduction]({ axis: 0 }).dtype).toBe(dtype(name));
    }
  });

  test('finds its extremes, and lets NaN through', () => {
    expect([a.argmin(), a.argmax()]).toEqual([1, 0]);
    const spoilt = array([1, NaN, 2], { dtype: name });
    expect([spoilt.sum(), spoilt.min(), spoilt.max()].map(Number)).toEqual([NaN, NaN, NaN]);
  });

  test.each(['<', '>'])('is an unaligned field of a record in the order %s', (order) => {
    const layout = [
      ['tag', 'u1'],
      ['value', order + name],
    ];
    const records = pack({ tag: [9, 8, 7, 6], value: POWERS }, layout);
    expect(records.dtype.itemsize).toBe(1 + a.dtype.itemsize);
    expect(Number(records.field('value').sum())).toBe(8);
    expect(Number(records.get(2).get('value'))).toBe(2);
    expect(unpack(records).value.tobytes()).toEqual(a.tobytes());
  });
});

describe.each(SMALL_FLOATS)('statistics of $name are rounded once', (format) => {
  const { name } = format;

  test('a sum goes on growing after an addend has fallen below half a step', () => {
    expect(array(Array(4096).fill(1 / 32), { dtype: name }).sum()).toBe(128);
  });

  test('a mean survives a sum that the format cannot hold', () => {
    expect(array(Array(100).fill(format.max), { dtype: name }).mean()).toBe(format.max);
  });

  test('a variance and running sums are the nearest values', () => {
    const a = array([8, 1, 2, 1], { dtype: name });
    expect(a.var()).toBe(format.nearest((25 + 4 + 1 + 4) / 4));
    expect(a.cumsum().tolist()).toEqual([8, 9, 11, 12].map((x) => format.nearest(x)));
  });
});
