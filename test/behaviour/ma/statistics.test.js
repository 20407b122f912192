import { arange, array, Complex, errstate, finfo, linspace, ma, zeros } from 'ndmask';
import { describe, expect, test, vi } from 'vitest';

import { coded } from '../../support/errors.js';

const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe('cov and corrcoef', () => {
  // By hand: the deviations are [-4, -1, 5] / 3 and [-1, 1, 0], whose products sum to 1.
  const [xs, ys, r] = [[1, 2, 4], [1, 3, 2], Math.sqrt(3 / 28)];

  test.each([0, 1e9, 4e15])('keep their digits beside a mean of %d', (mean) => {
    const [x, y] = [xs, ys].map((row) => row.map((value) => value + mean));
    expect(ma.cov([x, y]).ravel().tolist()).toEqual(closeTo([7 / 3, 0.5, 0.5, 1], 14));
    expect(ma.corrcoef([x, y]).get(0, 1)).toBeCloseTo(r, 14);
    expect(ma.corrcoef([...x, null], { y: [...y, mean] }).get(0, 1)).toBeCloseTo(r, 14);
  });

  test.each([
    [1e3, 0],
    [1e17, 1e17],
    [1e300, -1e300],
    [NaN, 0],
    [Infinity, -Infinity],
  ])('a pair ignores %d and %d, which it does not share', (...others) => {
    const result = ma.corrcoef([...others, ...xs], { y: [null, null, ...ys] });
    expect([result.get(0, 1), result.get(1, 0)]).toEqual(closeTo([r, r], 14));
    expect(result.get(0, 0)).toBe(others.every(Number.isFinite) ? 1 : NaN);
  });

  test('complex pairs that are worked out again stay Hermitian', () => {
    const [x, y] = [array([1e12, 0, 2], { dtype: 'c16' }), ma.array([null, 0, new Complex(0, 2)])];
    const result = ma.corrcoef(x, { y });
    expect([result.get(0, 1).im, result.get(1, 0).im]).toEqual([-1, 1]);
  });

  test.each([finfo('f8').max / 4, finfo('f8').smallestSubnormal])('corrcoef scales %d', (unit) => {
    const x = xs.map((value) => value * unit);
    expect(ma.corrcoef(x, { y: ys }).get(0, 1)).toBeCloseTo(r, 14);
  });

  test('too few observations, or no spread, give masked; NaN gives NaN', () => {
    const rows = [
      [1, 2, 4, null],
      [0.1, 0.1, 0.1, 7],
      [null, null, 1, 2],
      [null, null, null, null],
      [1, NaN, 3, 4],
    ];
    expect(ma.corrcoef(rows).index(0).tolist()).toEqual([1, null, null, null, NaN]);
    expect(ma.cov(rows).index(0, '2:').tolist()).toEqual([null, null, NaN]);
    for (const statistic of [ma.cov, ma.corrcoef]) {
      expect(statistic(zeros([2, 0])).count()).toBe(0);
      expect(statistic(zeros([0, 2])).shape).toEqual([0, 0]);
      expect(statistic(5).tolist()).toBe(null);
    }
  });

  test('long doubles keep their precision', () => {
    const x = array(xs, { dtype: 'longdouble' });
    const result = ma.corrcoef(ma.append(x, [null]), { y: [...ys, 1] });
    expect(result.dtype.equals(x.dtype)).toBe(true);
    expect(Number(result.get(0, 1))).toBeCloseTo(r, 14);
  });

  test('bad input throws', () => {
    expect(() => ma.cov(zeros([2, 2, 2]))).toThrow(coded(RangeError, 'SHAPE'));
    expect(() => ma.cov([1, 2], { y: [1] })).toThrow(coded(RangeError, 'SHAPE', 'observations'));
    expect(() => ma.cov([1, 2], { ddof: 0.5 })).toThrow(coded(TypeError, 'ARGUMENT'));
    expect(() => ma.corrcoef(['1', '2'])).toThrow(coded(TypeError, 'DTYPE'));
  });
});

describe('polyfit', () => {
  const polynomial = (coefficients, x) =>
    coefficients.reduce((sum, coefficient) => sum.multiply(x).add(coefficient), zeros(x.shape));

  test('recovers a polynomial that the normal equations would lose', () => {
    const [x, ones] = [arange(21), Array.from({ length: 9 }, () => 1)];
    expect(ma.polyfit(x, polynomial(ones, x), 8).tolist()).toEqual(closeTo(ones, 4));
  });

  test('adds up the residuals of many blocks of float32 points', () => {
    // Each x comes twice, with errors of 1 and -1, so the fit is the polynomial itself.
    const x = linspace(0, 3, { num: 30_000, dtype: 'f4' }).repeat(2);
    const errors = arange(x.size).remainder(2).multiply(2).subtract(1);
    const y = polynomial([1, -2, 3, 4], x).add(errors);
    const [coefficients, residuals, rank] = ma.polyfit(x, y, 3, { full: true });
    expect(coefficients.tolist()).toEqual(closeTo([1, -2, 3, 4], 10));
    expect([residuals.item(), rank]).toEqual([expect.closeTo(x.size, 6), 4]);
  });

  test.each([1e-200, 1e200])('takes x of the size %d', (unit) => {
    const [slope, intercept] = ma.polyfit([unit, 2 * unit, 3 * unit], [3, 5, 7], 1).tolist();
    expect([slope * unit, intercept]).toEqual(closeTo([2, 1], 12));
  });

  test('the covariance of a complex fit is Hermitian', () => {
    // By hand: the Gram matrix is [[2, -1 - i], [-1 + i, 2]], with a determinant of 2.
    const [, covariance] = ma.polyfit([-1, new Complex(0, 1)], [0, 1], 1, { cov: 'unscaled' });
    expect(covariance.real.ravel().tolist()).toEqual(closeTo([1, 0.5, 0.5, 1], 12));
    expect(covariance.imag.ravel().tolist()).toEqual(closeTo([0, 0.5, -0.5, 0], 12));
  });

  test('warns of a low rank, unless the caller asks for the rank', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    expect(ma.polyfit([2, 2, 2], [1, 2, 3], 1, { full: true })[2]).toBe(1);
    expect(warn).not.toHaveBeenCalled();
    expect(ma.polyfit([0, 0], [1, 3], 1).tolist()).toEqual(closeTo([0, 2], 12));
    expect(warn.mock.calls[0][1]).toEqual({ type: 'RankWarning', code: 'NDMASK_RANK' });
    warn.mockRestore();
  });

  test('NaN in y spoils its own column, and what cannot be fitted throws', () => {
    const y = array([1, NaN, 3, 1]).reshape([2, 2]);
    expect(ma.polyfit([0, 1], y, 0).tolist()).toEqual([[expect.closeTo(2), NaN]]);
    expect(() => ma.polyfit([0, NaN], [1, 2], 1)).toThrow(coded(RangeError, 'VALUE', 'finite'));
    expect(() => ma.polyfit([0, null], [null, 2], 1)).toThrow(coded(TypeError, 'SHAPE'));
    expect(() => ma.polyfit([1, 1], [1, 2], 1, { cov: true })).toThrow(coded(RangeError, 'VALUE'));
    expect(() => ma.polyfit([1, 2], [1, 2], 1e9)).toThrow(coded(RangeError, 'ARGUMENT', 'deg'));
  });
});

test('a masked factor leaves out its term, even beside infinity', () => {
  const options = { propagateMask: false };
  expect(ma.convolve([1, null, 2], [1, Infinity], options).tolist()).toEqual([
    1,
    Infinity,
    2,
    Infinity,
  ]);
  expect(ma.inner([1, null], [2, Infinity]).item()).toBe(2);
  expect(ma.inner([1, null], [null, 2]).tolist()).toBe(null);
});

test('objects are multiplied as they are', () => {
  const big = ma.array([2n ** 70n, 1n], { dtype: 'O' });
  expect(ma.convolve(big, big).tolist()).toEqual([2n ** 140n, 2n ** 71n, 1n]);
  expect(ma.vander(big, { n: 3 }).get(0, 0)).toBe(2n ** 140n);
});

test('a masked end keeps the dtype, and many differences end at once', () => {
  const steps = ma.diff(array([1, 4], { dtype: 'i1' }), { prepend: ma.masked });
  expect([steps.dtype.name, steps.tolist()]).toEqual(['int8', [null, 3]]);
  expect(ma.diff([1, 2], { n: 1e15 }).shape).toEqual([0]);
});

test.each(
  Object.entries({
    cov: (a) => ma.cov(a, { y: [1, 5, 2, 4, 3] }),
    corrcoef: (a) => ma.corrcoef(a, { y: [1, 5, 2, 4, 3] }),
    polyfit: (a) => ma.polyfit(a, a, 1, { w: a }),
    vander: (a) => ma.vander(a),
    convolve: (a) => ma.convolve(a, a, { propagateMask: false }),
    correlate: (a) => ma.correlate(a, [2, 3]),
    inner: (a) => ma.inner(a, a),
    outer: (a) => ma.outer(a, a),
    diff: (a) => ma.diff(a),
  }),
)('%s neither sees nor changes what is under a mask', (_, call) => {
  const hiding = (value) => ma.array([1, 2, value, 4, 9], { mask: [0, 0, 1, 0, 0] });
  const expected = call(hiding(0)).tolist();
  for (const value of [NaN, Infinity, -finfo('f8').max, 5e-324]) {
    const a = hiding(value);
    expect(errstate({ all: 'raise' }, () => call(a)).tolist()).toEqual(expected);
    expect(a.data.tolist()).toEqual([1, 2, value, 4, 9]);
  }
});
