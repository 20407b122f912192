import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { array, ma } = nd;
const numbers = (positions) => positions.tolist().map(Number);

describe('partition', () => {
  const values = Array.from({ length: 41 }, (_, i) => (i % 7 === 3 ? null : (i * 17) % 13));
  const rank = (x) => x ?? Infinity;
  const sorted = values.toSorted((a, b) => Math.sign(rank(a) - rank(b)) || 0);

  test.each([[[0]], [[20]], [[-1]], [[30, 5, 5, 36]]])('at %j', (kth) => {
    const a = ma.array(values, { dtype: 'i2' });
    const result = nd.partition(a, kth).tolist();
    for (const k of kth) {
      expect(result.at(k)).toBe(sorted.at(k));
      expect(result.slice(0, k).filter((x) => rank(x) > rank(result.at(k)))).toEqual([]);
      expect(result.slice(k).filter((x) => rank(x) < rank(result.at(k)))).toEqual([]);
    }
    const positions = numbers(a.argpartition(kth));
    expect(new Set(positions).size).toBe(values.length);
    expect(positions.map((i) => values[i])).toEqual(result);
    expect(a.partition(kth).tolist()).toEqual(result);
  });
});

describe('a sort in place', () => {
  test('moves a hard mask with the data, through a view', () => {
    const a = ma.array([9, 3, 0, 1], { mask: [0, 0, 1, 0], hardMask: true });
    a.index('1:').sort();
    expect([a.tolist(), a.data.tolist()]).toEqual([
      [9, 1, 3, null],
      [9, 1, 3, 0],
    ]);
  });

  test('leaves the other fields of a view alone', () => {
    const a = array(
      [
        [2, 10],
        [1, 20],
      ],
      { dtype: { x: 'u1', y: 'u1' } },
    );
    a.fields(['x']).sort();
    expect(a.tolist()).toEqual([
      { x: 1, y: 10 },
      { x: 2, y: 20 },
    ]);
  });

  test('changes nothing if it throws', () => {
    const mixed = array([2, 1, 'a'], { dtype: 'O' });
    expect(() => mixed.sort()).toThrow(coded(TypeError, 'VALUE', 'no order'));
    expect(mixed.tolist()).toEqual([2, 1, 'a']);
    const a = array([2, 1]);
    expect(() => a.sort({ axis: null })).toThrow(coded(TypeError, 'ARGUMENT', 'axis'));
    a.setflags({ write: false });
    expect(() => a.sort()).toThrow(coded(RangeError, 'READ_ONLY'));
    expect(a.tolist()).toEqual([2, 1]);
  });
});

describe('no value under a mask affects', () => {
  const calls = {
    sort: (a) => nd.sort(a, { endwith: false }),
    argsort: (a) => nd.argsort(a, { axis: 0 }),
    lexsort: (a) => nd.lexsort(a),
    unique: (a) => nd.unique(a, { returnIndex: true, returnCounts: true }),
    'unique rows': (a) => nd.unique(a, { axis: 0, returnInverse: true }),
    'unique columns': (a) => nd.unique(a, { axis: 1, returnCounts: true }),
    searchsorted: (a) => nd.searchsorted(nd.sort(a, { axis: null }), a),
    quantile: (a) => nd.quantile(a, [0, 0.4, 1], { axis: 0, method: 'higher' }),
  };
  const masked = (dtype, hidden) => {
    const rows = [0, 1, 0].map((row) => Array.from({ length: 10 }, (_, i) => (i + row) % 3));
    const data = rows.map((row, r) => row.map((x, i) => (x === 1 ? hidden[(r + i) % 2] : x)));
    return ma.array(data, { dtype, mask: rows.map((row) => row.map((x) => x === 1)) });
  };

  test.each(Object.keys(calls))('%s', (name) => {
    const answer = (a) => JSON.stringify(calls[name](a));
    expect(answer(masked('f8', [NaN, -Infinity]))).toBe(answer(masked('f8', [1, 1])));
    expect(answer(masked('O', ['text', {}]))).toBe(answer(masked('O', [1, 1])));
  });
});

test.each([2, 12])('subarrays of %i are compared by element, masked ones last', (length) => {
  const rows = [256, null, 1, NaN].map((last) => [Array(length).fill(0).with(-1, last)]);
  const a = ma.array(rows, { dtype: [['cells', 'f4', [length]]] });
  expect(numbers(a.argsort())).toEqual([2, 0, 3, 1]);
  expect(numbers(a.argsort({ endwith: false }))).toEqual([1, 2, 0, 3]);
});

test('searchsorted passes over masked values, and masks the place of a masked key', () => {
  const a = ma.array([null, 1, null, 3, null]);
  expect(a.searchsorted([0, 2, 4, null]).tolist()).toEqual([0n, 2n, 4n, null]);
  expect(nd.searchsorted([1, 2], ma.masked)).toBe(ma.masked);
});

test('searchsorted reads keys as times or records where the array holds those', () => {
  const days = array(['2024-01-01', '2024-01-02'], { dtype: 'M8[D]' });
  expect(days.searchsorted('2024-01-01T12:00')).toBe(1);
  expect(
    array(
      [
        [1, 5],
        [1, 7],
      ],
      { dtype: { x: 'i1', y: 'i1' } },
    ).searchsorted({ x: 1, y: 6 }),
  ).toBe(1);
});

describe('quantile', () => {
  test.each([
    [[1, 2, Infinity], 0.5, 2],
    [[1, 2, Infinity], 0.9, Infinity],
    [[-Infinity, 2], 0, -Infinity],
    [[-Infinity, Infinity], 0.5, NaN],
    [[-1e308, 1e308], 0.5, 0],
    [Int8Array.of(-128, 127), 0.5, -0.5],
  ])('of %o at %d is %d', (a, q, want) => expect(nd.quantile(a, q)).toBe(want));

  test('is masked for a line that is empty or has no weight', () => {
    expect(nd.quantile(ma.array([]), 0.5)).toBe(ma.masked);
    const options = {
      axis: 1,
      method: 'inverted_cdf',
      weights: [
        [null, 1],
        [0, null],
      ],
    };
    expect(
      nd
        .quantile(
          [
            [1, 2],
            [3, 4],
          ],
          0,
          options,
        )
        .tolist(),
    ).toEqual([2, null]);
  });

  test('writes to out, and never drops a mask there', () => {
    const out = nd.zeros(2, { dtype: 'f4' });
    expect(nd.quantile([1, 3], [0.5, 1], { out })).toBe(out);
    expect(() => nd.quantile([null], [0.5, 1], { out })).toThrow(coded(RangeError, 'MASKED'));
    expect(out.tolist()).toEqual([2, 3]);
  });
});

test('a weighted average lets NaN through, and does not overflow in a narrow dtype', () => {
  expect(nd.average([NaN, 1, null], { weights: [1, 1, 1] })).toBeNaN();
  const large = array([60000, 60000], { dtype: 'f2' });
  expect(nd.average(large, { weights: large })).toBe(60000);
});

test('values keep their class and fill value, and positions are plain', () => {
  class Tagged extends ma.MaskedArray {}
  const a = ma.array([2, null, 1], { fillValue: -1 }).view(Tagged);
  for (const result of [
    nd.sort(a),
    nd.unique(a),
    nd.quantile(a, [0.5]),
    nd.average(a, { axis: 0 }),
  ])
    expect([result.constructor, result.fillValue]).toEqual([Tagged, -1]);
  expect(a.argsort().constructor).toBe(nd.NDArray);
});

test.each(['i8', '>i8', 'u8'])('keys are compared exactly with integers of %s', (dtype) => {
  const { min, max } = nd.iinfo(dtype);
  const values = [min, 0n, 1n, 2n ** 60n, 2n ** 60n + 1n, max];
  const floats = [2 ** 60, 0.5, -0.5, 1, -(2 ** 63), 2 ** 63, 2 ** 64, -Infinity, Infinity, NaN];
  const lists = [
    array(floats),
    array([-1n, 2n ** 60n]),
    array([2n ** 63n, 2n ** 60n], { dtype: 'u8' }),
  ];
  for (const keys of lists) {
    const places = (side) => numbers(nd.searchsorted(array(values, { dtype }), keys, { side }));
    const counts = (isAfter) =>
      keys.tolist().map((key) => values.filter((x) => !isAfter(x, key)).length);
    expect(places('left')).toEqual(counts((x, key) => x >= key));
    expect(places('right')).toEqual(counts((x, key) => x > key));
  }
  expect(nd.isin(array([max], { dtype }), [Number(max)]).tolist()).toEqual([false]);
});

test.each(['S0', 'U0'])('a field of %s can be picked and ordered', (spec) => {
  const records = nd.zeros(20, {
    dtype: [
      ['f', spec],
      ['p', 'u1'],
    ],
  });
  const field = records.field('f');
  const empties = (count) => field.tolist().slice(0, count);
  field.put([0], ['a']);
  expect(nd.sort(records).tolist()).toEqual(records.tolist());
  expect(field.take([0, 1]).tolist()).toEqual(empties(2));
  expect(field.index(nd.arange(20).less(3)).tolist()).toEqual(empties(3));
  expect(
    ma
      .array(field, { mask: nd.arange(20) })
      .compressed()
      .tolist(),
  ).toEqual(empties(1));
  expect(nd.unique(field).tolist()).toEqual(empties(1));
  expect(nd.isin(field, field).all()).toBe(true);
});
