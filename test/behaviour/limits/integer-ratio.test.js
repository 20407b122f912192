import fc from 'fast-check';
import { array, asIntegerRatio, Complex, LongDouble, ma } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { exact, LONG_DOUBLE_DIGITS } from '../formats/support/exact.js';
import { SMALL_FLOATS } from '../formats/support/small-floats.js';

function ratioOf(x) {
  if (x === 0) return [0n, 1n];
  const [odd, exponent] = exact(x).split('p').map(BigInt);
  return exponent < 0n ? [odd, 1n << -exponent] : [odd << exponent, 1n];
}

test('any double gives its exact value in lowest terms', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(finite, (x) => {
      expect(asIntegerRatio(x)).toEqual(ratioOf(x));
    }),
  );
  expect(asIntegerRatio(-0)).toEqual([0n, 1n]);
  expect(asIntegerRatio(Number.MIN_VALUE)).toEqual([1n, 2n ** 1074n]);
});

test.each(SMALL_FLOATS)('the option dtype rounds to $name first', (format) => {
  fc.assert(
    fc.property(fc.double({ min: -200, max: 200, noNaN: true }), (x) => {
      expect(asIntegerRatio(x, { dtype: format.name })).toEqual(ratioOf(format.nearest(x)));
    }),
  );
});

test('integers keep every digit unless a dtype rounds them', () => {
  expect(asIntegerRatio(-(10n ** 30n) - 1n)).toEqual([-(10n ** 30n) - 1n, 1n]);
  expect(asIntegerRatio(2n ** 24n + 1n, { dtype: 'f4' })).toEqual([2n ** 24n, 1n]);
  expect(asIntegerRatio(true)).toEqual([1n, 1n]);
});

test('a LongDouble keeps every bit', () => {
  const scale = 2n ** BigInt(LONG_DOUBLE_DIGITS);
  expect(asIntegerRatio(new LongDouble(1n - scale).divide(scale))).toEqual([1n - scale, scale]);
});

test('an array of one element stands for that element', () => {
  expect(asIntegerRatio(array([[0.1]], { dtype: 'f4' }))).toEqual(ratioOf(Math.fround(0.1)));
  expect(asIntegerRatio(ma.array([2.5]))).toEqual([5n, 2n]);
  expect(() => asIntegerRatio(array([1, 2]))).toThrow(coded(RangeError, 'SHAPE'));
});

test.each([
  [NaN, {}, coded(RangeError, 'VALUE', /x must be finite, got NaN/)],
  [-Infinity, {}, coded(RangeError, 'VALUE', /got -Infinity/)],
  [new LongDouble('inf'), {}, coded(RangeError, 'VALUE', /got inf/)],
  [Infinity, { dtype: 'float8_e4m3fn' }, coded(RangeError, 'VALUE', /must be finite/)],
  [1e6, { dtype: 'float16' }, coded(RangeError, 'VALUE', /x as float16 must be finite/)],
  [ma.masked, {}, coded(RangeError, 'MASKED')],
  [ma.array([1], { mask: true }), {}, coded(RangeError, 'MASKED')],
  [new Complex(1, 0), {}, coded(TypeError, 'VALUE', /an instance of Complex/)],
  ['0.5', {}, coded(TypeError, 'VALUE', /got '0.5'/)],
  [1, { dtype: 'int8' }, coded(TypeError, 'DTYPE', /a real float dtype, got int8/)],
  [1, { type: 'f4' }, coded(TypeError, 'OPTION', /did you mean 'dtype'/)],
])('%o with %o is an error', (x, options, error) => {
  expect(() => asIntegerRatio(x, options)).toThrow(error);
});
