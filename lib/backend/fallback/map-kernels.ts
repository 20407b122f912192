/** The elementwise operations, each as a function of single values. */
import type { DType } from '../../dtype/dtype.js';
import { BINARY64 } from '../../dtype/formats.js';
import { Complex, type Real } from '../../scalar/complex.js';
import { numberOfRatio, type Ratio, ratioOfInteger } from '../../scalar/exact.js';
import { LongDouble, ratioOf } from '../../scalar/long-double.js';
import { isNonzero } from '../../scalar/numeric-cast.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import type { MapKernel } from '../map-kernel.js';
import { absolute, type Arithmetic, type RealArithmetic } from './arithmetic.js';
import { frexpExponent, ldexp, nextAfter, spacing } from './float-steps.js';

export type Kernel = (a: Numeric, b: Numeric, c: Numeric) => Numeric | boolean;

/** `dtype` is the one that the caller asked for, which may be narrower than the arithmetic's. */
type KernelMaker = (math: Arithmetic, dtype: DType) => Kernel;

/** For operations that only real floats have. */
function onReals(
  make: (math: RealArithmetic, dtype: DType) => (a: Real, b: Real, c: Real) => Real | boolean,
): KernelMaker {
  return (math, dtype) => make(math as RealArithmetic, dtype) as Kernel;
}

/** For operations on the exact values of real floats. */
function onRatios(apply: (a: Real, b: Real, format: typeof BINARY64) => Ratio): KernelMaker {
  return (_, { type }) =>
    (a, b) => {
      const result = apply(a as Real, b as Real, type.format ?? BINARY64);
      return a instanceof LongDouble ? LongDouble.nearestTo(result) : numberOfRatio(result);
    };
}

function isInfinite(math: Arithmetic, x: Numeric): boolean {
  if (math.parts && x instanceof Complex)
    return isInfinite(math.parts, x.re) || isInfinite(math.parts, x.im);
  return !math.isFinite(x) && !math.isNaN(x);
}

function lessEqual(math: Arithmetic, a: Numeric, b: Numeric): boolean {
  return math.less(a, b) || math.equal(a, b);
}

export const MAP_KERNELS: Readonly<Record<MapKernel, KernelMaker>> = {
  add: (math) => (a, b) => math.add(a, b),
  subtract: (math) => (a, b) => math.subtract(a, b),
  multiply: (math) => (a, b) => math.multiply(a, b),
  divide: (math) => (a, b) => math.divide(a, b),

  equal: (math) => (a, b) => math.equal(a, b),
  notEqual: (math) => (a, b) => !math.equal(a, b),
  less: (math) => (a, b) => math.less(a, b),
  lessEqual: (math) => (a, b) => lessEqual(math, a, b),
  within: onReals((math, { type }) => (a, b, tolerance) => {
    const exact = absolute(math, math.subtract(a, b));
    // The addon has a kernel in float32, where the difference is rounded, as it is in NumPy.
    const distance = type.id === 'float32' ? Math.fround(exact as number) : exact;
    return math.equal(a, b) || (math.isFinite(b) && lessEqual(math, distance, tolerance));
  }),

  logicalAnd: () => (a, b) => isNonzero(a) && isNonzero(b),
  logicalOr: () => (a, b) => isNonzero(a) || isNonzero(b),
  logicalXor: () => (a, b) => isNonzero(a) !== isNonzero(b),
  logicalNot: () => (a) => !isNonzero(a),

  isnan: (math) => (a) => math.isNaN(a),
  isinf: (math) => (a) => isInfinite(math, a),
  isfinite: (math) => (a) => math.isFinite(a),
  notFinite: (math) => (a) => !math.isFinite(a),
  signbit: onReals((math) => (a) => math.signbit(a)),
  copysign: onReals(
    (math) => (a, b) => (math.signbit(a) === math.signbit(b) ? a : math.negative(a)),
  ),
  nextafter: onRatios((a, b, format) => nextAfter(format, ratioOf(a), ratioOf(b))),
  spacing: onRatios((a, _, format) => spacing(format, ratioOf(a))),
  frexpMantissa: onRatios((a) => ldexp(ratioOf(a), -frexpExponent(ratioOf(a)))),
  frexpExponent: onRatios((a) => ratioOfInteger(BigInt(frexpExponent(ratioOf(a))))),
  ldexp: onRatios((a, b) => ldexp(ratioOf(a), Number(b))),
};
