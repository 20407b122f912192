/** The rows of docs/differences.md that the tests of no one topic hold. */
import { array, average, concatenate, ma, quantile } from 'ndmask';
import { expect, test } from 'vitest';

const hiding = (values, mask, dtype) => ma.array(values, { mask, dtype });

test('no value under a mask affects a result', () => {
  expect(hiding([5, Infinity], [1, 0]).argmin()).toBe(1);
  expect(ma.sort(hiding([1, 255, 3], [1, 0, 0], 'u1')).tolist()).toEqual([3, 255, null]);
  expect(ma.dot(hiding([1, 5], [0, 1]), [1, Infinity]).item()).toBe(1);
});

test('a reduction is masked for lack of valid elements, and for nothing else', () => {
  expect(
    ma
      .argmin(
        [
          [null, null],
          [2, 1],
        ],
        { axis: 1 },
      )
      .tolist(),
  ).toEqual([null, 1n]);
  expect(
    hiding(
      [
        [NaN, 1],
        [1, 1],
      ],
      [0, 0, 0, 0],
    )
      .var({ axis: 0 })
      .tolist(),
  ).toEqual([NaN, 0]);
});

test('a domain masks only what is outside it or not finite', () => {
  expect(ma.divide([1e308, 1e308, 1], [1, 0.1, 0]).tolist()).toEqual([1e308, null, null]);
});

test('top-level functions keep masks', () => {
  const a = hiding([1, 100, 3], [0, 1, 0]);
  expect(concatenate([a, [4]]).tolist()).toEqual([1, null, 3, 4]);
  expect([average(a), quantile(a, 1)]).toEqual([2, 3]);
});

test('a mask never changes a dtype', () => {
  const a = ma.array([1, null], { dtype: 'f4' });
  expect([a.mean({ axis: 0 }), a.add(1.5)].map(({ dtype }) => dtype.name)).toEqual([
    'float32',
    'float32',
  ]);
});

test('corrcoef uses the observations that both variables have', () => {
  expect(
    ma
      .corrcoef([
        [0, 10, null, 5],
        [0, 10, 5, null],
      ])
      .get(0, 1),
  ).toBe(1);
});

test('floats cast to integers saturate, and NaN gives 0', () => {
  expect(array([1e10, NaN, -1e10]).astype('i4').tolist()).toEqual([2 ** 31 - 1, 0, -(2 ** 31)]);
});

test('a split is a list', () => {
  expect(ma.hsplit([1, null], 2).map((part) => part.tolist())).toEqual([[1], [null]]);
});
