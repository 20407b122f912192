import { arange, array, iinfo, isin, ma, NDArray, setdiff1d } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

describe.each(['i1', 'u1', '>i4', 'i8', 'u8'])('at the extremes of %s', (dtype) => {
  const { min, max } = iinfo(dtype);

  test('masked is none of the values', () => {
    const a = ma.array([max, max, min], { dtype, mask: [1, 0, 0] });
    const [top, gap] = [a.index('1:2'), a.index(':1')];
    expect(ma.union1d(a, a).tolist()).toEqual([min, max, null]);
    expect(ma.intersect1d(a, top).tolist()).toEqual([max]);
    expect(ma.setdiff1d(a, gap).tolist()).toEqual([min, max]);
    expect(ma.setxor1d(top, gap).tolist()).toEqual([max, null]);
    expect(ma.isin(a, gap).tolist()).toEqual([null, false, false]);
  });

  test.each([3, 40])('isin tells neighbours apart among %d members', (count) => {
    const run = (start, step) =>
      Array.from({ length: count }, (_, i) => BigInt(start) + BigInt(i) * step);
    for (const members of [run(min, 2n), run(max, -2n), [...run(min, 2n), BigInt(max)]]) {
      const values = [...run(min, 1n), ...run(max, -1n)];
      expect(isin(array(values, { dtype }), array(members, { dtype })).tolist()).toEqual(
        values.map((value) => members.includes(value)),
      );
    }
  });
});

test('integers are compared exactly with other dtypes', () => {
  const large = array([2n ** 62n, 2n ** 62n + 1n, -1n]);
  const unsigned = array([2n ** 62n + 1n, 2n ** 64n - 1n], { dtype: 'u8' });
  expect(isin(large, unsigned).tolist()).toEqual([false, true, false]);
  expect(setdiff1d(Uint8Array.of(0, 1, 255), [NaN, 1.5, 256]).tolist()).toEqual([0, 1, 255]);
});

test('isin keeps the shape and the mask of its elements', () => {
  const a = ma.array([null, 2, 3, 4, 5, NaN]).reshape([2, 3]);
  for (const tests of [[1, 4, 5, NaN], ma.append(arange(4, 99), [NaN, null])]) {
    expect(isin(a, tests).ravel().tolist()).toEqual([null, false, false, true, true, false]);
    expect(isin(4, tests).tolist()).toBe(true);
  }
  expect(ma.isin([1, null], [], { invert: true }).tolist()).toEqual([true, null]);
  expect(ma.isin(new Set(['a', 'b']), new Set(['b'])).tolist()).toEqual([false, true]);
});

test('a masked field of a record is a value of its own', () => {
  const records = (rows) =>
    ma.array(rows, {
      dtype: [
        ['id', 'i4'],
        ['value', 'f8'],
      ],
    });
  const [a, b] = [
    records([
      [1, null],
      [2, 0],
      [3, 3],
    ]),
    records([
      [1, null],
      [2, null],
      [3, 3],
    ]),
  ];
  expect(ma.intersect1d(a, b).field('id').tolist()).toEqual([1, 3]);
  expect(ma.setxor1d(a, b).field('value').tolist()).toEqual([0, null]);
  expect(ma.isin(a, b).tolist()).toEqual([null, false, true]);
});

test('the functions of ma treat plain input as masked, and give plain positions', () => {
  expect(ma.average([1, 2], { weights: [1, -1] })).toBe(ma.masked);
  expect(ma.quantile([], 0.5)).toBe(ma.masked);
  expect(ma.dot([], []).tolist()).toBe(null);
  for (const result of [ma.sort([2, 1]), ma.partition([2, 1], 0), ma.matmul([1], [1])])
    expect(result).toBeInstanceOf(ma.MaskedArray);
  const [values, counts] = ma.unique([2, 2], { returnCounts: true });
  expect([values.constructor, counts.constructor]).toEqual([ma.MaskedArray, NDArray]);
});

test('bad input throws', () => {
  expect(() => ma.isin([1])).toThrow(coded(TypeError, 'ARGUMENT', 'missing'));
  expect(() => ma.isin([1], [1], { inverse: true })).toThrow(coded(TypeError, 'OPTION', 'invert'));
  expect(() => ma.setxor1d([1], [1], { assumeUnique: 1 })).toThrow(coded(TypeError, 'ARGUMENT'));
});
