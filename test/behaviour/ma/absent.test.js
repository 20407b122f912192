import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { array, ma } = nd;

describe('null for no value', () => {
  const KIN = 'Equal Values Object Less LessEqual Greater GreaterEqual'.split(' ');

  test.each(['f4', 'i2', '?', 'c8', 'g', 'U2', 'S2', 'T', 'M8[s]', 'm8[s]', 'i4,f4'])(
    'masks nothing in %s',
    (dtype) => {
      const x = ma.array(nd.zeros(2, { dtype }), { mask: [false, true] });
      for (const name of KIN) {
        const result = ma[`masked${name}`](x, null);
        expect(result.tolist(), name).toEqual(x.tolist());
        expect(result.filled().tolist(), name).toEqual(x.filled().tolist());
      }
    },
  );

  test('in a list, it spares its own column', () => {
    expect(ma.maskedEqual([[0, 0]], [0, null]).tolist()).toEqual([[null, 0]]);
    expect(ma.maskedOutside([[0, 0]], [1, null], 5).tolist()).toEqual([[null, 0]]);
  });

  test('everything differs from it, and a masked value still masks', () => {
    expect(ma.maskedNotEqual([1, 0], null).count()).toBe(0);
    expect(ma.maskedEqual([1, 0], ma.masked).count()).toBe(0);
  });

  test.each([
    [null, 2, [null, null, 3], [1, 2, null]],
    [2, null, [1, null, null], [null, 2, 3]],
    [null, null, [1, 2, 3], [1, 2, 3]],
  ])('leaves an end open from %s to %s', (low, high, inside, outside) => {
    expect(ma.maskedInside([1, 2, 3], low, high).tolist()).toEqual(inside);
    expect(ma.maskedOutside([1, 2, 3], low, high).tolist()).toEqual(outside);
  });
});

describe('null beside objects', () => {
  const a = array([null, 1], { dtype: 'O' });

  test.each([
    [() => a.equal(null), [true, false]],
    [() => nd.notEqual(null, a), [false, true]],
    [() => a.equal([null, 1]), [true, true]],
    [() => ma.equal(a, null), [true, false]],
    [() => nd.where([true, false], a, null), [null, null]],
    [() => nd.choose([1, 0], [null, a]), [null, null]],
    [() => nd.concatenate([[null], array([2]), a]), [null, 2, null, 1]],
    [() => nd.isin(a, [null]), [true, false]],
    [() => nd.isin(a, [1, null]), [true, true]],
  ])('is a value in %s', (call, expected) => {
    expect(call().tolist()).toEqual(expected);
    expect(ma.isMasked(call())).toBe(false);
  });

  test('ma.masked is not', () => {
    expect(a.equal(ma.masked).count()).toBe(0);
    expect(ma.maskedEqual(a, null).mask.tolist()).toEqual([true, false]);
  });
});

describe('a value under the mask', () => {
  test.each([
    [[1, NaN], 'i4', 1],
    [[1, 300], 'u1', 1],
    [[1, 'n/a'], 'f4', 1],
    [['a', {}], 'U', 'a'],
    [['2024', 'never'], 'M8', '2024'],
    [array(['1', 'x']), 'i4', 1],
    [array([1, NaN], { dtype: 'O' }), 'i4', 1],
  ])('is no reason to refuse (%#)', (data, dtype, first) => {
    expect(nd.toPlain(ma.array(data, { mask: [0, 1], dtype }))).toEqual([first, null]);
    expect(() => ma.array(data, { mask: [1, 0], dtype })).toThrow(/at \[1\]|never|an object/);
  });

  test('in rows, fields and subarrays', () => {
    const rows = ma.array([array(['1', 'x']), [NaN, 2]], { mask: [0, 1, 1, 0], dtype: 'i4' });
    expect(rows.tolist().flat()).toEqual([1, null, null, 2]);
    const [dtype, mask] = [{ n: 'u1', v: ['i2', [2]] }, [{ n: 1, v: [0, 1] }]];
    for (const record of [{ n: -1, v: [3, NaN] }, [-1, [3, NaN]]])
      expect(ma.array([record], { mask, dtype }).tolist()).toEqual([{ n: null, v: [3, null] }]);
  });

  test('raises no float error, and stays if it fits', () => {
    const make = () => ma.array([1, 1e300], { mask: [0, 1], dtype: 'f4' });
    expect(nd.errstate({ all: 'raise' }, make).tolist()).toEqual([1, null]);
    expect(ma.array([1, 7], { mask: [0, 1], dtype: 'i4' }).data.tolist()).toEqual([1, 7]);
  });
});

test('rows of scalars fill subarray fields, where they cannot be one record', () => {
  const rows = [
    [5, 42],
    [10, 1],
  ];
  expect(array(rows, { dtype: { a: ['f8', [3]], b: ['f8', [1]] } }).tolist()).toEqual([
    { a: [5, 5, 5], b: [42] },
    { a: [10, 10, 10], b: [1] },
  ]);
  const dtype = { a: ['f8', [2]], b: ['f8', [2]] };
  expect(array(rows, { dtype }).tolist()).toEqual({ a: [5, 42], b: [10, 1] });
  expect(() =>
    array(
      [
        [1, 2],
        [1, 2, 3],
      ],
      { dtype },
    ),
  ).toThrow(coded(RangeError, 'SHAPE'));
});
