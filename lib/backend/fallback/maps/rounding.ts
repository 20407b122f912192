/** Rounding, and division with a remainder. */
import type { DType } from '../../../dtype/dtype.js';
import { Complex, type Real } from '../../../scalar/complex.js';
import { decode, numberOfRatio } from '../../../scalar/exact.js';
import { isNonzero } from '../../../scalar/numeric-cast.js';
import { absolute, formatOf, type RealArithmetic, withSignOf } from '../arithmetic.js';
import { byKind, type Kernel, onComplexes, onIntegers, onReals } from './kernel.js';
import { binary, DIVIDES, REAL, step, type Traits, unary } from './rows.js';

function floor(math: RealArithmetic, x: Real): Real {
  const whole = math.trunc(x);
  return math.less(x, whole) ? math.subtract(whole, math.of(1)) : whole;
}

/** To the nearest integer, with ties to even. */
function rint(math: RealArithmetic, x: Real): Real {
  const [size, half] = [absolute(math, x), math.of(0.5)];
  const whole = math.trunc(size);
  const fraction = math.subtract(size, whole);
  const isUp = math.equal(fraction, half)
    ? isNonzero(math.fmod(whole, math.of(2)))
    : math.less(half, fraction);
  return withSignOf(math, isUp ? math.add(whole, math.of(1)) : whole, x);
}

const DOUBLE_DIGITS = 53;
const doubleBits = new DataView(new ArrayBuffer(8));

/** x with its significand rounded to `digits` bits, as arithmetic in a narrower format leaves it. */
function toDigits(x: Real, digits: number): Real {
  if (typeof x !== 'number' || digits >= DOUBLE_DIGITS || x === 0) return x;
  doubleBits.setFloat64(0, x);
  doubleBits.setUint32(0, doubleBits.getUint32(0) & 0xff_f0_00_00);
  doubleBits.setUint32(4, 0);
  const shifter = doubleBits.getFloat64(0) * 2 ** (DOUBLE_DIGITS - digits);
  return Number.isFinite(shifter) ? x + shifter - shifter : x;
}

const digitsOf = (dtype: DType): number => formatOf(dtype).mantissaBits + 1;

/** Whether truncation rounded a negative quotient up. */
function isRoundedUp(math: RealArithmetic, rest: Real, divisor: Real): boolean {
  return isNonzero(rest) && math.signbit(rest) !== math.signbit(divisor);
}

/** As in NumPy, each step is rounded to the caller's format, or to float32 if that is narrower. */
function flooredQuotients(math: RealArithmetic, dtype: DType): Kernel<Real> {
  const [half, one] = [math.of(0.5), math.of(1)];
  const narrow = (x: Real): Real => toDigits(x, Math.max(digitsOf(dtype), 24));
  return (a, b) => {
    if (!isNonzero(b)) return math.divide(a, b);
    const rest = math.fmod(a, b);
    const truncated = narrow(math.divide(narrow(math.subtract(a, rest)), b));
    const near = isRoundedUp(math, rest, b) ? narrow(math.subtract(truncated, one)) : truncated;
    const below = floor(math, near);
    const whole = math.less(half, math.subtract(near, below)) ? math.add(below, one) : below;
    return withSignOf(math, whole, math.divide(a, b));
  };
}

function flooredRemainder(a: bigint, b: bigint): bigint {
  return b === 0n ? 0n : ((a % b) + b) % b;
}

function flooredQuotient(a: bigint, b: bigint): bigint {
  return b === 0n ? 0n : (a - flooredRemainder(a, b)) / b;
}

const WHOLE_ALREADY: Traits = { ...REAL, instead: { biu: 'positive' } };

export const ROUNDING_ROWS = {
  floor: unary(
    'same',
    onReals((math) => (a) => floor(math, a)),
    WHOLE_ALREADY,
  ),
  ceil: unary(
    'same',
    onReals((math) => (a) => math.negative(floor(math, math.negative(a)))),
    WHOLE_ALREADY,
  ),
  trunc: unary(
    'same',
    onReals((math) => (a) => math.trunc(a)),
    WHOLE_ALREADY,
  ),
  rint: unary(
    'floated',
    byKind({
      real: onReals((math) => (a) => rint(math, a)),
      complex: onComplexes((real) => (z) => new Complex(rint(real, z.re), rint(real, z.im))),
    }),
  ),
  // The first, to the nearest multiple of the reciprocal of the second.
  roundToFraction: step(
    2,
    onReals((math, dtype) => {
      const format = formatOf(dtype);
      const largest = numberOfRatio(decode(format, format.maxFinite));
      return (a, scale) => {
        const scaled = toDigits(math.multiply(a, scale), digitsOf(dtype));
        const fits = math.isFinite(scaled) && Math.abs(Number(scaled)) <= largest;
        return fits ? math.divide(rint(math, scaled), scale) : a;
      };
    }),
  ),
  // The first, to the nearest multiple of the second.
  roundToMultiple: step(
    2,
    byKind({
      integer: onIntegers((a, step) => {
        const [steps, rest] = [flooredQuotient(a, step), flooredRemainder(a, step)];
        return step * (step - rest < rest + (steps & 1n) ? steps + 1n : steps);
      }),
      real: onReals((math, dtype) => (a, step) => {
        if (!math.isFinite(a)) return a;
        const steps = rint(math, toDigits(math.divide(a, step), digitsOf(dtype)));
        return isNonzero(steps) ? math.multiply(steps, step) : steps;
      }),
    }),
  ),
  floorDivide: binary(
    'floored',
    byKind({ integer: onIntegers(flooredQuotient), real: onReals(flooredQuotients) }),
    { ...DIVIDES, ...REAL, unbounded: (a, b) => (b ? a / b : b) },
  ),
  remainder: binary(
    'numeric',
    byKind({
      integer: onIntegers(flooredRemainder),
      real: onReals((math) => (a, b) => {
        const rest = math.fmod(a, b);
        return withSignOf(math, isRoundedUp(math, rest, b) ? math.add(rest, b) : rest, b);
      }),
    }),
    { ...DIVIDES, ...REAL },
  ),
  fmod: binary(
    'numeric',
    byKind({
      integer: onIntegers((a, b) => (b === 0n ? 0n : a % b)),
      real: onReals((math) => (a, b) => math.fmod(a, b)),
    }),
    { ...DIVIDES, ...REAL },
  ),
};
