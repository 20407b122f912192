/** Comparisons, tests and operations on bits. */
import { Complex, type Real } from '../../../scalar/complex.js';
import { isNonzero } from '../../../scalar/numeric-cast.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import {
  absolute,
  type Arithmetic,
  isAtMost,
  isInfinite,
  type RealArithmetic,
} from '../arithmetic.js';
import { type Kernel, onIntegers, onReals } from './kernel.js';
import { hypotenuses } from './magnitudes.js';
import { binary, REAL, step, unary, WHOLE } from './rows.js';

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

export const LOGIC_ROWS = {
  equal: binary('compared', (math) => (a, b) => math.equal(a, b)),
  notEqual: binary('compared', (math) => (a, b) => !math.equal(a, b)),
  less: binary('compared', (math) => (a, b) => math.less(a, b)),
  lessEqual: binary('compared', (math) => (a, b) => isAtMost(math, a, b)),
  greater: binary('compared', 'less', { swapsInputs: true }),
  greaterEqual: binary('compared', 'lessEqual', { swapsInputs: true }),
  // Whether the first is within the third of the second.
  within: step(
    3,
    onReals((math, { type }) => (a, b, tolerance) => {
      const exact = absolute(math, math.subtract(a, b));
      // The addon has a kernel in float32, where the difference is rounded, as it is in NumPy.
      const distance = type.id === 'float32' ? Math.fround(exact as number) : exact;
      return math.equal(a, b) || (math.isFinite(b) && isAtMost(math, distance, tolerance));
    }),
  ),
  // As `within`, with a relative and then an absolute tolerance.
  close: step(4, closeness),
  closeOrNaN: step(4, (math) => {
    const isClose = closeness(math);
    return (a, b, rtol, atol) => (math.isNaN(a) && math.isNaN(b)) || isClose(a, b, rtol, atol);
  }),

  logicalAnd: binary('logical', () => (a, b) => isNonzero(a) && isNonzero(b)),
  logicalOr: binary('logical', () => (a, b) => isNonzero(a) || isNonzero(b)),
  logicalXor: binary('logical', () => (a, b) => isNonzero(a) !== isNonzero(b)),
  logicalNot: unary('logical', () => (a) => !isNonzero(a)),

  isnan: unary('classified', (math) => (a) => math.isNaN(a)),
  isinf: unary('classified', (math) => (a) => isInfinite(math, a)),
  isfinite: unary('classified', (math) => (a) => math.isFinite(a)),
  notFinite: step(1, (math) => (a) => !math.isFinite(a)),
  signbit: unary(
    'classified',
    onReals((math) => (a) => math.signbit(a)),
    REAL,
  ),
};

/** A count that is negative, or as large as the type, shifts every bit out. */
const bounded = (count: bigint): bigint => (count < 0n || count > 64n ? 64n : count);

export const BIT_ROWS = {
  bitwiseAnd: binary(
    'same',
    onIntegers((a, b) => a & b),
    { ...WHOLE, instead: { b: 'logicalAnd' } },
  ),
  bitwiseOr: binary(
    'same',
    onIntegers((a, b) => a | b),
    { ...WHOLE, instead: { b: 'logicalOr' } },
  ),
  bitwiseXor: binary(
    'same',
    onIntegers((a, b) => a ^ b),
    { ...WHOLE, instead: { b: 'logicalXor' } },
  ),
  invert: unary(
    'same',
    onIntegers((a) => ~a),
    { ...WHOLE, instead: { b: 'logicalNot' } },
  ),
  leftShift: binary(
    'numeric',
    onIntegers((a, count) => a << bounded(count)),
    WHOLE,
  ),
  rightShift: binary(
    'numeric',
    onIntegers((a, count) => a >> bounded(count)),
    WHOLE,
  ),
};
