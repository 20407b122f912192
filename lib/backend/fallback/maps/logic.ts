/** Comparisons, tests and operations on bits. */
import { Complex, type Real } from '../../../scalar/complex.js';
import { isNonzero } from '../../../scalar/numeric-cast.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import type { BitKernel, LogicKernel } from '../../map-kernel.js';
import {
  absolute,
  type Arithmetic,
  isAtMost,
  isInfinite,
  type RealArithmetic,
} from '../arithmetic.js';
import { type Kernel, type KernelTable, onIntegers, onReals } from './kernel.js';
import { hypotenuses } from './magnitudes.js';

function closeness(math: Arithmetic): Kernel {
  const real = math.parts ?? (math as RealArithmetic);
  const hypot = hypotenuses(real);
  const sizeOf = (x: Numeric): Real =>
    x instanceof Complex ? hypot(x.re, x.im) : absolute(real, x as Real);
  const realPart = (x: Numeric): Real => (x instanceof Complex ? x.re : (x as Real));
  return (a, b, rtol, atol) => {
    const tolerance = real.add(realPart(atol), real.multiply(realPart(rtol), sizeOf(b)));
    const distance = sizeOf(math.subtract(a, b));
    return math.equal(a, b) || (math.isFinite(b) && isAtMost(real, distance, tolerance));
  };
}

export const LOGIC_KERNELS: KernelTable<LogicKernel> = {
  equal: (math) => (a, b) => math.equal(a, b),
  notEqual: (math) => (a, b) => !math.equal(a, b),
  less: (math) => (a, b) => math.less(a, b),
  lessEqual: (math) => (a, b) => isAtMost(math, a, b),
  within: onReals((math, { type }) => (a, b, tolerance) => {
    const exact = absolute(math, math.subtract(a, b));
    // The addon has a kernel in float32, where the difference is rounded, as it is in NumPy.
    const distance = type.id === 'float32' ? Math.fround(exact as number) : exact;
    return math.equal(a, b) || (math.isFinite(b) && isAtMost(math, distance, tolerance));
  }),
  close: closeness,
  closeOrNaN(math) {
    const isClose = closeness(math);
    return (a, b, rtol, atol) => (math.isNaN(a) && math.isNaN(b)) || isClose(a, b, rtol, atol);
  },

  logicalAnd: () => (a, b) => isNonzero(a) && isNonzero(b),
  logicalOr: () => (a, b) => isNonzero(a) || isNonzero(b),
  logicalXor: () => (a, b) => isNonzero(a) !== isNonzero(b),
  logicalNot: () => (a) => !isNonzero(a),

  isnan: (math) => (a) => math.isNaN(a),
  isinf: (math) => (a) => isInfinite(math, a),
  isfinite: (math) => (a) => math.isFinite(a),
  notFinite: (math) => (a) => !math.isFinite(a),
  signbit: onReals((math) => (a) => math.signbit(a)),
};

/** A count that is negative, or as large as the type, shifts every bit out. */
const bounded = (count: bigint): bigint => (count < 0n || count > 64n ? 64n : count);

export const BIT_KERNELS: KernelTable<BitKernel> = {
  bitwiseAnd: onIntegers((a, b) => a & b),
  bitwiseOr: onIntegers((a, b) => a | b),
  bitwiseXor: onIntegers((a, b) => a ^ b),
  invert: onIntegers((a) => ~a),
  leftShift: onIntegers((a, count) => a << bounded(count)),
  rightShift: onIntegers((a, count) => a >> bounded(count)),
};
