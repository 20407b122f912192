import { constants, finfo } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { exact, exactText, LONG_DOUBLE_DIGITS } from '../formats/support/exact.js';
import { SMALL_FLOATS } from '../formats/support/small-floats.js';

// The constants are computed here in fixed point, with twice the bits of the widest format.
const POINT = 256n;
const ONE = 1n << POINT;
const over = (a, b) => (a << POINT) / b;

/** atanh(1 / n), or with a `sign` of -1, atan(1 / n). */
function arcSeries(n, sign) {
  let total = 0n;
  for (let power = ONE / n, k = 1n; power !== 0n; power /= sign * n * n, k += 2n)
    total += power / k;
  return total;
}

function eulerNumber() {
  let total = 0n;
  for (let term = ONE, k = 1n; term !== 0n; term /= k++) total += term;
  return total;
}

/** Brent and McMillan's series with n = 64, whose error is near e^-256. */
function eulerGamma(ln2) {
  let [weighted, total, harmonic] = [0n, 0n, 0n];
  for (let term = ONE, k = 1n; term !== 0n; k++) {
    weighted += term * harmonic;
    total += term;
    harmonic += ONE / k;
    term = (term * 64n * 64n) / (k * k);
  }
  return weighted / total - 6n * ln2;
}

const pi = 16n * arcSeries(5n, -1n) - 4n * arcSeries(239n, -1n);
const ln2 = 2n * arcSeries(3n, 1n);
const ln10 = 3n * ln2 + 2n * arcSeries(9n, 1n);
const REALS = {
  e: eulerNumber(),
  log2e: over(ONE, ln2),
  log10e: over(ONE, ln10),
  ln2,
  ln10,
  pi,
  halfPi: pi / 2n,
  quarterPi: pi / 4n,
  oneOverPi: over(ONE, pi),
  twoOverPi: over(2n * ONE, pi),
  eulerGamma: eulerGamma(ln2),
};

function roundedToBits(fixed, digits) {
  const dropped = BigInt(fixed.toString(2).length - digits);
  return exactText((fixed + (1n << (dropped - 1n))) >> dropped, Number(dropped - POINT));
}

test.each([
  ...SMALL_FLOATS.map(({ name, fraction }) => [name, fraction + 1]),
  ['float32', 24],
  ['float64', 53],
  ['longdouble', LONG_DOUBLE_DIGITS],
])('every constant is correctly rounded in %s', (name, digits) => {
  for (const [key, fixed] of Object.entries(REALS)) {
    expect(exact(constants(name)[key]), key).toBe(roundedToBits(fixed, digits));
  }
});

describe('NaN, the infinities and the zeros', () => {
  const SPECIALS = { nan: NaN, inf: Infinity, negativeInf: -Infinity, zero: 0, negativeZero: -0 };

  test.each(['float32', 'float64', 'longdouble'])('are themselves in %s', (name) => {
    for (const [key, x] of Object.entries(SPECIALS)) expect(Number(constants(name)[key])).toBe(x);
  });

  test.each(SMALL_FLOATS)('are what $name makes of them without saturating', (format) => {
    for (const [key, x] of Object.entries(SPECIALS)) {
      expect(constants(format.name)[key], key).toBe(format.nearest(x, false));
    }
  });
});

test('the properties of constants itself are those of float64', () => {
  expect(Object.entries(constants)).toEqual(Object.entries(constants('float64')));
  expect([constants.pi, constants.e, constants.ln10]).toEqual([Math.PI, Math.E, Math.LN10]);
});

test('each format has one frozen table', () => {
  expect(constants('>c8')).toBe(constants(new Float32Array(1)));
  expect(constants(finfo('f2').dtype)).toBe(constants('half'));
  expect(() => (constants('f4').pi = 3)).toThrow(TypeError);
  expect(() => (constants.pi = 3)).toThrow(TypeError);
});

test('only floats have constants', () => {
  expect(() => constants('int32')).toThrow(coded(TypeError, 'DTYPE', /^constants: .*got int32$/));
  expect(() => constants()).toThrow(coded(TypeError, 'DTYPE', /got undefined/));
});
