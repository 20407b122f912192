/** hypot and what follows from it, in the steps of cpp/kernels/simd/magnitudes.h. */
import { Complex, type Real } from '../../../scalar/complex.js';
import { ratioOfInteger, scaled } from '../../../scalar/exact.js';
import { LongDouble } from '../../../scalar/long-double.js';
import { isNonzero } from '../../../scalar/numeric-cast.js';
import { absolute, formatOf, isInfinite, type RealArithmetic, withSignOf } from '../arithmetic.js';

type ComplexFunction = (z: Complex<Real>) => Complex<Real>;

function twoTo(real: RealArithmetic, exponent: number): Real {
  const power = LongDouble.nearestTo(scaled(ratioOfInteger(1n), exponent));
  return real.dtype.type.id === 'longdouble' ? power : Number(power);
}

/** Dekker's product of x with itself: the rounded square, and its error. */
function exactSquares(real: RealArithmetic): (x: Real) => [Real, Real] {
  const halfDigits = Math.floor(formatOf(real.dtype).mantissaBits / 2) + 1;
  const splitter = real.add(twoTo(real, halfDigits), real.of(1));
  return (x) => {
    const [square, spread] = [real.multiply(x, x), real.multiply(x, splitter)];
    const high = real.subtract(spread, real.subtract(spread, x));
    const low = real.subtract(x, high);
    const cross = real.multiply(high, low);
    const leading = real.add(real.subtract(real.multiply(high, high), square), cross);
    return [square, real.add(real.add(leading, cross), real.multiply(low, low))];
  };
}

/** The root of the rounded squares, corrected by one Newton step on their exact values. */
export function hypotenuses(real: RealArithmetic): (a: Real, b: Real) => Real {
  const range = 2 - formatOf(real.dtype).minExponent;
  const [huge, tiny, up, down, one] = [3, -3, 5, -5, 0].map((n) => twoTo(real, (range * n) / 8));
  const squared = exactSquares(real);
  return (a, b) => {
    if (isInfinite(real, a) || isInfinite(real, b)) return real.of(Infinity);
    const [first, second] = [absolute(real, a), absolute(real, b)];
    const large = real.greater(first, second);
    if (!isNonzero(large)) return large;
    const scale = real.less(huge, large) ? down : real.less(large, tiny) ? up : one;
    const x = squared(real.multiply(large, scale));
    const y = squared(real.multiply(real.lesser(first, second), scale));
    const root = real.sqrt(real.add(x[0], y[0]));
    const [high, low] = squared(root).map((part, i) => real.add(real.subtract(x[i], part), y[i]));
    const step = real.divide(real.add(high, low), real.add(root, root));
    return real.divide(real.add(root, step), scale);
  };
}

function exceedsOne(real: RealArithmetic, { re, im }: Complex<Real>): boolean {
  return [re, im].some((part) => real.less(real.of(1), absolute(real, part)));
}

/** z / |z|. */
export function directions(real: RealArithmetic): ComplexFunction {
  const [hypot, zero, half, one] = [hypotenuses(real), real.of(0), real.of(0.5), real.of(1)];
  return (z) => {
    const isReal = isInfinite(real, z.re);
    if (isReal !== isInfinite(real, z.im)) {
      const unit = withSignOf(real, one, isReal ? z.re : z.im);
      return isReal ? new Complex(unit, zero) : new Complex(zero, unit);
    }
    if (!isNonzero(z)) return new Complex(zero);
    const scale = exceedsOne(real, z) ? half : one;
    const [re, im] = [real.multiply(z.re, scale), real.multiply(z.im, scale)];
    const length = hypot(re, im);
    return new Complex(real.divide(re, length), real.divide(im, length));
  };
}

/** The root whose real part is not negative, with the special values of C. */
export function principalRoots(real: RealArithmetic): ComplexFunction {
  const [hypot, zero, half] = [hypotenuses(real), real.of(0), real.of(0.5)];
  const up = twoTo(real, formatOf(real.dtype).mantissaBits + 1);
  return (z) => {
    if (isInfinite(real, z.im) || !isNonzero(z)) return new Complex(absolute(real, z.im), z.im);
    const scale = exceedsOne(real, z) ? half : up;
    const [re, im] = [absolute(real, z.re), z.im].map((part) =>
      real.multiply(real.multiply(part, scale), scale),
    );
    const large = real.divide(real.sqrt(real.multiply(real.add(re, hypot(re, im)), half)), scale);
    const small = real.divide(absolute(real, z.im), real.add(large, large));
    return real.less(z.re, zero)
      ? new Complex(small, withSignOf(real, large, z.im))
      : new Complex(large, withSignOf(real, small, z.im));
  };
}
