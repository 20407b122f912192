/** What a cast does to one number. This is the reference for the addon's cast kernels. */
import { integerRange } from '../dtype/casting.js';
import { type DType, isInexact, partOf } from '../dtype/dtype.js';
import { BINARY32, BINARY64, type FloatFormat } from '../dtype/formats.js';
import { Complex, type Real } from './complex.js';
import { decode, isFiniteRatio, isNaNRatio, numberOfRatio, rounded, truncated } from './exact.js';
import { LongDouble, ratioOf } from './long-double.js';
import { MiniFloatCodec } from './mini-float.js';
import type { Numeric } from './numeric-codec.js';

/** What a value beyond the target's range becomes. Floats to integers always saturate. */
export type Overflow =
  /** As 'spill', but float8_e4m3fn saturates, as it does in PyTorch. */
  | 'default'
  /** The nearest finite value. */
  | 'saturate'
  /** Floats give infinity, or NaN if they have none. Integers wrap. */
  | 'spill';

export type Cast = (value: Numeric) => Numeric;
type RealCast = (value: Real | bigint) => Real | bigint;

export function isNonzero(x: Numeric): boolean {
  if (typeof x !== 'object') return x !== 0 && x !== 0n;
  if (x instanceof LongDouble) return x.ratio.numerator !== 0n || isNaNRatio(x.ratio);
  return isNonzero(x.re) || isNonzero(x.im);
}

function roundsNumbersTo(format: FloatFormat, saturate: boolean): (x: number) => number {
  if (format !== BINARY32 && format !== BINARY64) {
    const codec = MiniFloatCodec.of(format);
    return (x) => codec.decode(codec.encode(x, saturate));
  }
  const round = format === BINARY32 ? Math.fround : (x: number): number => x;
  if (!saturate) return round;
  const max = numberOfRatio(decode(format, format.maxFinite));
  return (x) => (Math.abs(x) > max ? Math.sign(x) * max : round(x));
}

function toFloat(to: DType, format: FloatFormat, saturate: boolean): RealCast {
  if (to.type.id === 'longdouble')
    return (x) => LongDouble.nearestTo(rounded(format, ratioOf(x), saturate));
  const round = roundsNumbersTo(format, saturate);
  return (x) => {
    if (typeof x === 'number') return round(x);
    // Number(x) rounds, so it may come first only where it is exact or the last step.
    if (typeof x === 'bigint' && (format === BINARY64 || Number.isSafeInteger(Number(x))))
      return round(Number(x));
    return numberOfRatio(rounded(format, ratioOf(x), saturate));
  };
}

function toSaturatedInteger(to: DType): RealCast {
  const [min, max] = integerRange(to);
  const exactly = (x: Real | bigint): bigint => {
    const ratio = ratioOf(x);
    if (!isFiniteRatio(ratio)) return isNaNRatio(ratio) ? 0n : ratio.negative ? min : max;
    const whole = truncated(ratio);
    return whole < min ? min : whole > max ? max : whole;
  };
  const [low, high] = [Number(min), Number(max)];
  if (to.itemsize === 8) {
    return (x) =>
      typeof x === 'number' && x > low && x < high ? BigInt(Math.trunc(x)) : exactly(x);
  }
  return (x) =>
    typeof x === 'number' ? Math.trunc(Math.min(Math.max(x, low), high)) || 0 : Number(exactly(x));
}

function toWrappedInteger(to: DType): RealCast {
  const bits = 8 * to.itemsize;
  const isSigned = to.kind === 'i';
  const wrap = (x: bigint): bigint => (isSigned ? BigInt.asIntN(bits, x) : BigInt.asUintN(bits, x));
  if (bits === 64) return (x) => wrap(BigInt(x as number | bigint));
  const shift = 32 - bits;
  return (x) => {
    if (typeof x !== 'number') return Number(wrap(x as bigint));
    return isSigned ? (x << shift) >> shift : (x << shift) >>> shift;
  };
}

function realCast(from: DType, to: DType, overflow: Overflow): RealCast {
  const saturate =
    overflow === 'saturate' || (overflow === 'default' && to.type.id === 'float8_e4m3fn');
  if (to.type.format) return toFloat(to, to.type.format, saturate);
  return saturate || isInexact(from) ? toSaturatedInteger(to) : toWrappedInteger(to);
}

/** A function from the values of `from` to those of `to`. It rounds once, to nearest even. */
export function numericCast(from: DType, to: DType, overflow: Overflow = 'default'): Cast {
  if (to.kind === 'b') return (x) => (isNonzero(x) ? 1 : 0);
  const cast = realCast(from, partOf(to), overflow);
  if (to.kind !== 'c')
    return from.kind === 'c' ? (x) => cast((x as Complex<Real>).re) : (cast as Cast);
  return (x) => {
    const [re, im] = x instanceof Complex ? [x.re, x.im] : [x, 0];
    return new Complex(cast(re) as Real, cast(im) as Real);
  };
}
