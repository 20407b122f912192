/** Arithmetic, roots and extremes. */
import { Complex, type Real } from '../../../scalar/complex.js';
import type { ArithmeticKernel } from '../../map-kernel.js';
import { absolute, isAtMost, type RealArithmetic } from '../arithmetic.js';
import { byKind, type KernelTable, onComplexes, onIntegers, onReals } from './kernel.js';
import { directions, hypotenuses, principalRoots } from './magnitudes.js';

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

export const ARITHMETIC_KERNELS: KernelTable<ArithmeticKernel> = {
  add: (math) => (a, b) => math.add(a, b),
  subtract: (math) => (a, b) => math.subtract(a, b),
  multiply: (math) => (a, b) => math.multiply(a, b),
  divide: (math) => (a, b) => math.divide(a, b),
  negative: (math) => (a) => math.negative(a),
  positive: () => (a) => a,
  absolute: byKind({
    integer: onIntegers((a) => (a < 0n ? -a : a)),
    real: onReals((math) => (a) => absolute(math, a)),
  }),
  sign: byKind({
    real(math) {
      const [below, zero, above] = [-1, 0, 1].map((n) => math.of(n));
      return (a) =>
        math.isNaN(a) ? a : math.less(a, zero) ? below : math.less(zero, a) ? above : zero;
    },
    complex: onComplexes(directions),
  }),
  conjugate: onComplexes((real) => (z) => new Complex(z.re, real.negative(z.im))),
  square: (math) => (a) => math.multiply(a, a),
  reciprocal: byKind({
    real: (math) => (a) => math.divide(math.of(1), a),
    complex: onComplexes((real) => (z) => complexReciprocal(real, z)),
  }),
  sqrt: byKind({
    real: onReals((math) => (a) => math.sqrt(a)),
    complex: onComplexes(principalRoots),
  }),
  hypot: onReals(hypotenuses),
  maximum: (math) => (a, b) => math.greater(a, b),
  minimum: (math) => (a, b) => math.lesser(a, b),
  clip: (math) => (a, low, high) => math.lesser(math.greater(a, low), high),
};
