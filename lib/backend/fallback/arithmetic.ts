/** Each kind of number behind one interface, so that every kernel is written once. */
import { type DType, isInexact, NUMERIC } from '../../dtype/dtype.js';
import { BINARY64, type FloatFormat } from '../../dtype/formats.js';
import { Complex, type Real } from '../../scalar/complex.js';
import { isFiniteRatio, isNaNRatio, negated, squareRoot } from '../../scalar/exact.js';
import { LongDouble } from '../../scalar/long-double.js';
import { hasSignBit } from '../../scalar/mini-float.js';
import type { Numeric } from '../../scalar/numeric-codec.js';

export interface Arithmetic<T = Numeric> {
  /** The dtype whose values these are. */
  readonly dtype: DType;
  /** For complex numbers, the arithmetic of their parts. */
  readonly parts?: RealArithmetic;
  of(n: number): T;
  add(a: T, b: T): T;
  subtract(a: T, b: T): T;
  multiply(a: T, b: T): T;
  divide(a: T, b: T): T;
  negative(a: T): T;
  equal(a: T, b: T): boolean;
  less(a: T, b: T): boolean;
  /** The smaller of the two, with NaN winning and -0 below +0. */
  lesser(a: T, b: T): T;
  greater(a: T, b: T): T;
  isNaN(a: T): boolean;
  isFinite(a: T): boolean;
}

export interface RealArithmetic<T = Real> extends Arithmetic<T> {
  sqrt(a: T): T;
  trunc(a: T): T;
  /** C's fmod: exact, and with the sign of a. */
  fmod(a: T, b: T): T;
  signbit(a: T): boolean;
}

const doubles: RealArithmetic<number> = {
  dtype: NUMERIC.float64,
  of: (n) => n,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negative: (a) => -a,
  equal: (a, b) => a === b,
  less: (a, b) => a < b,
  lesser: Math.min,
  greater: Math.max,
  isNaN: Number.isNaN,
  isFinite: Number.isFinite,
  sqrt: Math.sqrt,
  trunc: Math.trunc,
  fmod: (a, b) => a % b,
  signbit: hasSignBit,
};

function integers(dtype: DType, wrap: (n: bigint) => bigint): Arithmetic<bigint> {
  return {
    dtype,
    of: BigInt,
    add: (a, b) => wrap(a + b),
    subtract: (a, b) => wrap(a - b),
    multiply: (a, b) => wrap(a * b),
    divide: (a, b) => (b === 0n ? 0n : wrap(a / b)),
    negative: (a) => wrap(-a),
    equal: (a, b) => a === b,
    less: (a, b) => a < b,
    lesser: (a, b) => (b < a ? b : a),
    greater: (a, b) => (b > a ? b : a),
    isNaN: () => false,
    isFinite: () => true,
  };
}

const longDoubles: RealArithmetic<LongDouble> = {
  dtype: NUMERIC.longdouble,
  of: (n) => new LongDouble(n),
  add: (a, b) => a.add(b),
  subtract: (a, b) => a.subtract(b),
  multiply: (a, b) => a.multiply(b),
  divide: (a, b) => a.divide(b),
  negative: (a) => LongDouble.nearestTo(negated(a.ratio)),
  equal: (a, b) => a.equals(b),
  less: (a, b) => a.compare(b) < 0,
  lesser: (a, b) =>
    isNaNRatio(a.ratio) || a.compare(b) < 0 || (a.equals(b) && a.ratio.negative) ? a : b,
  greater: (a, b) =>
    isNaNRatio(a.ratio) || a.compare(b) > 0 || (a.equals(b) && !a.ratio.negative) ? a : b,
  isNaN: (a) => isNaNRatio(a.ratio),
  isFinite: (a) => isFiniteRatio(a.ratio),
  sqrt: (a) => LongDouble.nearestTo(squareRoot(a.ratio)),
  trunc(a) {
    const { negative, numerator, denominator } = a.ratio;
    if (denominator === 0n) return a;
    return LongDouble.nearestTo({ negative, numerator: numerator / denominator, denominator: 1n });
  },
  fmod(a, { ratio: y }) {
    const x = a.ratio;
    if (!isFiniteRatio(x) || y.numerator === 0n) return new LongDouble(Number.NaN);
    if (!isFiniteRatio(y)) return a;
    const numerator = (x.numerator * y.denominator) % (y.numerator * x.denominator);
    return LongDouble.nearestTo({ ...x, numerator, denominator: x.denominator * y.denominator });
  },
  signbit: (a) => a.ratio.negative,
};

export function absolute(real: RealArithmetic, x: Real): Real {
  return real.signbit(x) ? real.negative(x) : x;
}

export function withSignOf(real: RealArithmetic, x: Real, sign: Real): Real {
  return real.signbit(x) === real.signbit(sign) ? x : real.negative(x);
}

export function isInfinite(math: Arithmetic, x: Numeric): boolean {
  if (math.parts && x instanceof Complex)
    return isInfinite(math.parts, x.re) || isInfinite(math.parts, x.im);
  return !math.isFinite(x) && !math.isNaN(x);
}

export function isAtMost(math: Arithmetic, a: Numeric, b: Numeric): boolean {
  return math.less(a, b) || math.equal(a, b);
}

export function formatOf(dtype: DType): FloatFormat {
  const { type } = dtype;
  return type.format ?? BINARY64;
}

/** Smith's method: scaling by the larger part of b keeps the intermediate values in range. */
function complexQuotient(real: RealArithmetic, a: Complex<Real>, b: Complex<Real>): Complex<Real> {
  const [zero, reSize, imSize] = [real.of(0), absolute(real, b.re), absolute(real, b.im)];
  if (real.equal(reSize, zero) && real.equal(imSize, zero))
    return new Complex(real.divide(a.re, zero), real.divide(a.im, zero));
  const isMostlyReal = !real.less(reSize, imSize);
  const [large, small] = isMostlyReal ? [b.re, b.im] : [b.im, b.re];
  const ratio = real.divide(small, large);
  const scale = real.divide(real.of(1), real.add(large, real.multiply(small, ratio)));
  const [re, im] = [real.multiply(a.re, ratio), real.multiply(a.im, ratio)];
  const parts = isMostlyReal
    ? [real.add(a.re, im), real.subtract(a.im, re)]
    : [real.add(re, a.im), real.subtract(im, a.re)];
  return new Complex(real.multiply(parts[0], scale), real.multiply(parts[1], scale));
}

function complexes(dtype: DType, real: RealArithmetic): Arithmetic<Complex<Real>> {
  type C = Complex<Real>;
  const isNaN = (a: C): boolean => real.isNaN(a.re) || real.isNaN(a.im);
  const equal = (a: C, b: C): boolean => real.equal(a.re, b.re) && real.equal(a.im, b.im);
  // NumPy orders complex numbers by real part, then by imaginary part.
  const less = (a: C, b: C): boolean =>
    !isNaN(a) &&
    !isNaN(b) &&
    (real.less(a.re, b.re) || (real.equal(a.re, b.re) && real.less(a.im, b.im)));
  return {
    dtype,
    parts: real,
    of: (n) => new Complex(real.of(n)),
    add: (a, b) => new Complex(real.add(a.re, b.re), real.add(a.im, b.im)),
    subtract: (a, b) => new Complex(real.subtract(a.re, b.re), real.subtract(a.im, b.im)),
    multiply: (a, b) =>
      new Complex(
        real.subtract(real.multiply(a.re, b.re), real.multiply(a.im, b.im)),
        real.add(real.multiply(a.re, b.im), real.multiply(a.im, b.re)),
      ),
    divide: (a, b) => complexQuotient(real, a, b),
    negative: (a) => new Complex(real.negative(a.re), real.negative(a.im)),
    equal,
    less,
    lesser: (a, b) => (isNaN(a) || less(a, b) || equal(a, b) ? a : b),
    greater: (a, b) => (isNaN(a) || less(b, a) || equal(a, b) ? a : b),
    isNaN,
    isFinite: (a) => real.isFinite(a.re) && real.isFinite(a.im),
  };
}

const signed = integers(NUMERIC.int64, (n) => BigInt.asIntN(64, n));
const complexDoubles = complexes(NUMERIC.complex128, doubles);

const WIDEST: Readonly<Partial<Record<string, Arithmetic>>> = {
  uint64: integers(NUMERIC.uint64, (n) => BigInt.asUintN(64, n)),
  longdouble: longDoubles,
  clongdouble: complexes(NUMERIC.clongdouble, longDoubles),
};

/** The one arithmetic of its kind that holds every value of `dtype`, as `widened` in cpp/ does. */
export function arithmeticFor(dtype: DType): Arithmetic {
  return (
    WIDEST[dtype.type.id] ??
    (dtype.kind === 'c' ? complexDoubles : isInexact(dtype) ? doubles : signed)
  );
}
