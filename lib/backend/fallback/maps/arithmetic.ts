/** Arithmetic, roots and extremes. */
import { Complex, type Real } from '../../../scalar/complex.js';
import { absolute, isAtMost, type RealArithmetic } from '../arithmetic.js';
import { byKind, onComplexes, onIntegers, onReals } from './kernel.js';
import { directions, hypotenuses, principalRoots } from './magnitudes.js';
import { binary, DIVIDES, LIMITED, REAL, ROUNDS, SCALES, step, unary } from './rows.js';

function complexReciprocal(real: RealArithmetic, { re, im }: Complex<Real>): Complex<Real> {
  const isMostlyReal = isAtMost(real, absolute(real, im), absolute(real, re));
  const [large, small] = isMostlyReal ? [re, im] : [im, re];
  const ratio = real.divide(small, large);
  const size = real.add(large, real.multiply(small, ratio));
  const [major, minor] = [real.divide(real.of(1), size), real.divide(ratio, size)];
  return isMostlyReal
    ? new Complex(major, real.negative(minor))
    : new Complex(minor, real.negative(major));
}

export const ARITHMETIC_ROWS = {
  add: binary('same', (math) => (a, b) => math.add(a, b), {
    ...ROUNDS,
    instead: { b: 'logicalOr' },
    unbounded: (a, b) => a + b,
  }),
  subtract: binary('difference', (math) => (a, b) => math.subtract(a, b), {
    ...ROUNDS,
    unbounded: (a, b) => a - b,
  }),
  multiply: binary('same', (math) => (a, b) => math.multiply(a, b), {
    ...SCALES,
    instead: { b: 'logicalAnd' },
    unbounded: (a, b) => a * b,
  }),
  divide: binary('averaged', (math) => (a, b) => math.divide(a, b), { ...DIVIDES, ...SCALES }),
  negative: unary('same', (math) => (a) => math.negative(a)),
  positive: unary('same', () => (a) => a),
  // The kernel takes real numbers only.
  absolute: unary(
    'part',
    byKind({
      integer: onIntegers((a) => (a < 0n ? -a : a)),
      real: onReals((math) => (a) => absolute(math, a)),
    }),
    ROUNDS,
  ),
  fabs: unary('floated', 'absolute', REAL),
  sign: unary(
    'same',
    byKind({
      real(math) {
        const [below, zero, above] = [-1, 0, 1].map((n) => math.of(n));
        return (a) =>
          math.isNaN(a) ? a : math.less(a, zero) ? below : math.less(zero, a) ? above : zero;
      },
      complex: onComplexes(directions),
    }),
  ),
  conjugate: unary(
    'numeric',
    onComplexes((real) => (z) => new Complex(z.re, real.negative(z.im))),
    { instead: { biuf: 'positive' } },
  ),
  square: unary('numeric', (math) => (a) => math.multiply(a, a), SCALES),
  reciprocal: unary(
    'numeric',
    byKind({
      real: (math) => (a) => math.divide(math.of(1), a),
      complex: onComplexes((real) => (z) => complexReciprocal(real, z)),
    }),
    { ...SCALES, poles: [[0, 0]] },
  ),
  sqrt: unary(
    'floated',
    byKind({
      real: onReals((math) => (a) => math.sqrt(a)),
      complex: onComplexes(principalRoots),
    }),
    LIMITED,
  ),
  hypot: binary('floated', onReals(hypotenuses), { ...SCALES, ...REAL }),
  maximum: binary('same', (math) => (a, b) => math.greater(a, b), { instead: { b: 'logicalOr' } }),
  minimum: binary('same', (math) => (a, b) => math.lesser(a, b), { instead: { b: 'logicalAnd' } }),
  clip: step(3, (math) => (a, low, high) => math.lesser(math.greater(a, low), high)),
};
