import { allclose, arange, array, backend, Complex, ma, ones, random } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const fit = (x, y, deg, options) => ma.polyfit(x, y, deg, { independent: true, ...options });

// Larger than one slab, in either direction.
test.skipIf(backend().name !== 'native').each([
  [300_000, 2],
  [9000, 70],
  [12, 50_000],
])('%i rows of %i columns are fitted as each column is alone', (rows, columns) => {
  random.seed(rows);
  const [x, w] = [random.rand(rows), random.rand(rows).add(0.5)];
  const y = ma.array(random.randn(rows, columns), { mask: random.rand(rows, columns).less(0.1) });
  for (const options of [{}, { w }]) {
    const all = fit(x, y, 3, options);
    for (const column of [0, columns >> 1, columns - 1]) {
      const alone = ma.polyfit(x, y.index(':', column), 3, options);
      expect(allclose(all.index(':', column).filled(NaN), alone, { rtol: 1e-9 })).toBe(true);
    }
  }
});

test('a trend over timestamps keeps its digits', () => {
  const steps = arange(0, 50);
  const y = ma.maskedWhere(steps.remainder(7).equal(3), steps.multiply(3).add(5));
  const nanoseconds = steps.multiply(2 ** 36).add(2 ** 60);
  expect(fit(nanoseconds, y, 1).get(0) * 2 ** 36).toBeCloseTo(3, 12);
  expect(fit(steps.add(1.7e9), y, 1).get(0)).toBeCloseTo(3, 12);
});

test.each([1e-200, 1e200])('x and w may be as far from 1 as %d', (size) => {
  const [slope, level] = fit([0, size, 2 * size], [1, 3, 5], 1, { w: [size, size, size] }).tolist();
  expect(slope * size).toBeCloseTo(2, 13);
  expect(level).toBeCloseTo(1, 13);
});

test('a column needs enough distinct x of some weight', () => {
  const y = [
    [1, 1, 1],
    [2, null, 2],
    [null, 3, null],
    [null, null, 4],
  ];
  const got = fit([0.1, 0.1, 0.3, 0.7], y, 1, { w: [1, 1, 1, 0] });
  expect(ma.getmaskarray(got).index(0).tolist()).toEqual([true, false, true]);
  expect(fit([1], [1], 1).tolist()).toEqual([null, null]);
  expect(fit([], ones([0, 1]), 0).tolist()).toEqual([[null]]);
  expect(fit([1, 2], [null, null], 0).tolist()).toEqual([null]);
  expect(fit([1, 2], ones([2, 0]), 1).shape).toEqual([2, 0]);
});

test('NaN stays in its column, and an x that no column uses may be anything', () => {
  const got = fit(
    [0, 1, NaN],
    [
      [NaN, 1],
      [1, 3],
      [null, null],
    ],
    1,
  );
  expect(got.tolist()).toEqual([
    [NaN, 2],
    [NaN, 1],
  ]);
});

test('y may be complex', () => {
  const got = fit([0, 1, 2], [new Complex(1, 4), null, new Complex(5, 2)], 1);
  expect(got.tolist()).toEqual([new Complex(2, -1), new Complex(1, 4)]);
});

test.each([
  [{ full: true }, TypeError, 'ARGUMENT', 'full'],
  [{ cov: 'unscaled' }, TypeError, 'ARGUMENT', 'cov'],
  [{ rcond: 0 }, TypeError, 'ARGUMENT', 'rcond'],
  [{ w: [1, Infinity] }, RangeError, 'VALUE', 'finite'],
  [{ w: array([1, 1], { dtype: 'c8' }) }, TypeError, 'DTYPE', 'real'],
])('%j is refused', (options, ...error) => {
  expect(() => fit([0, 1], [1, 2], 1, options)).toThrow(coded(...error));
});
