/** Transcendental functions of complex doubles, with the branch cuts and special values of C. */
import { NUMERIC } from '../../../dtype/dtype.js';
import { Complex } from '../../../scalar/complex.js';
import { hasSignBit } from '../../../scalar/mini-float.js';
import { type Arithmetic, arithmeticFor, type RealArithmetic } from '../arithmetic.js';
import { principalRoots } from './magnitudes.js';

type Unary = (z: Complex) => Complex;

const math = arithmeticFor(NUMERIC.complex128) as Arithmetic<Complex>;
const sqrt = principalRoots(math.parts as RealArithmetic) as Unary;

/** Beside a number above this, 1 is lost in the square. */
const HUGE = 2 ** 30;
/** exp of anything larger is about to overflow. */
const EXP_REACH = 700;

const withSign = (x: number, sign: number): number => (hasSignBit(sign) ? -1 : 1) * Math.abs(x);
const isHuge = ({ re, im }: Complex): boolean => Math.abs(re) > HUGE || Math.abs(im) > HUGE;

export function scaled({ re, im }: Complex, factor: number): Complex {
  return new Complex(re * factor, im * factor);
}

/** Swapping the parts before and after turns sinh into sin, asin into asinh, and so on. */
export function mirrored(apply: Unary): Unary {
  return (z) => {
    const { re, im } = apply(new Complex(z.im, z.re));
    return new Complex(im, re);
  };
}

/** A product in which a factor of 0 wins over an infinity or NaN. */
function times(a: number, b: number): number {
  return a === 0 || b === 0 ? withSign(0, a) * withSign(0, b) : a * b;
}

/** e^x (cos y + i sin y) times a factor for each part, without overflowing before the result does. */
function grown(x: number, y: number, forRe: number, forIm: number): Complex {
  if (Math.abs(x) === Infinity && !Number.isFinite(y))
    return x > 0 ? new Complex(x, Number.NaN) : new Complex(0, withSign(0, y));
  const first = Math.exp(Math.min(x, EXP_REACH));
  const rest = Math.exp(Math.max(x - EXP_REACH, 0) / 2);
  const grow = (part: number, factor: number): number =>
    part === 0 ? part * factor : part * first * factor * rest * rest;
  return new Complex(grow(Math.cos(y), forRe), grow(Math.sin(y), forIm));
}

export function exp({ re, im }: Complex): Complex {
  return grown(re, im, 1, 1);
}

export function expm1(z: Complex): Complex {
  const { re, im } = exp(z);
  if (!(Math.abs(z.re) < 1)) return new Complex(re - 1, im);
  return new Complex(Math.expm1(z.re) * Math.cos(z.im) - 2 * Math.sin(z.im / 2) ** 2, im);
}

function logOfSize({ re, im }: Complex): number {
  const [large, small] = [Math.max, Math.min].map((pick) => pick(Math.abs(re), Math.abs(im)));
  if (Math.abs(re) === Infinity || Math.abs(im) === Infinity) return Infinity;
  if (large > 0.5 && large < 2) return Math.log1p((large - 1) * (large + 1) + small * small) / 2;
  return Math.log(large) + (small === 0 ? 0 : Math.log1p((small / large) ** 2) / 2);
}

export function log(z: Complex): Complex {
  return new Complex(logOfSize(z), Math.atan2(z.im, z.re));
}

export function log1p({ re, im }: Complex): Complex {
  if (!(Math.abs(re) + Math.abs(im) < 0.5)) return log(new Complex(re + 1, im));
  return new Complex(Math.log1p(re * (re + 2) + im * im) / 2, Math.atan2(im, re + 1));
}

/** As in NumPy, small integer exponents multiply, which keeps results such as i^2 exact. */
export function power(base: Complex, exponent: Complex): Complex {
  const [zero, one] = [math.of(0), math.of(1)];
  if (math.equal(exponent, zero)) return one;
  if (math.equal(base, zero)) return exponent.re > 0 ? zero : new Complex(Number.NaN, Number.NaN);
  const count = Math.abs(exponent.re);
  if (exponent.im !== 0 || count >= 100 || !Number.isInteger(count))
    return exp(math.multiply(exponent, log(base)));
  let product = base;
  for (const bit of count.toString(2).slice(1)) {
    product = math.multiply(product, product);
    if (bit === '1') product = math.multiply(product, base);
  }
  return exponent.re > 0 ? product : math.divide(one, product);
}

export function sinh({ re, im }: Complex): Complex {
  if (Math.abs(re) > EXP_REACH) return grown(Math.abs(re), im, Math.sign(re) / 2, 0.5);
  return new Complex(times(Math.sinh(re), Math.cos(im)), times(Math.cosh(re), Math.sin(im)));
}

export function cosh({ re, im }: Complex): Complex {
  if (Math.abs(re) > EXP_REACH) return grown(Math.abs(re), im, 0.5, Math.sign(re) / 2);
  return new Complex(Math.cosh(re) * Math.cos(im), times(Math.sinh(re), Math.sin(im)));
}

export function cos({ re, im }: Complex): Complex {
  return cosh(new Complex(-im, re));
}

export function tanh({ re, im }: Complex): Complex {
  if (re === 0 || im === 0) return new Complex(Math.tanh(re), Math.tan(im));
  if (Math.abs(re) === Infinity && !Number.isFinite(im)) return new Complex(Math.sign(re), 0);
  const [sine, cosine] = [Math.sin(im), Math.cos(im)];
  if (Math.abs(re) > 20 && Number.isFinite(im))
    return new Complex(Math.sign(re), 4 * sine * cosine * Math.exp(-2 * Math.abs(re)));
  const size = Math.sinh(re) ** 2 + cosine ** 2;
  return new Complex((Math.sinh(re) * Math.cosh(re)) / size, (sine * cosine) / size);
}

/** Kahan's roots of 1 - z and 1 + z, and the imaginary part of asin z that they give. */
function arcRoots(z: Complex): [below: Complex, above: Complex, height: number] {
  const [below, above] = [sqrt(new Complex(1 - z.re, -z.im)), sqrt(new Complex(1 + z.re, z.im))];
  const height = isHuge(z)
    ? logOfSize(z) + Math.LN2
    : Math.asinh(below.re * above.im - below.im * above.re);
  return [below, above, withSign(height, z.im)];
}

export function asin(z: Complex): Complex {
  const [below, above, height] = arcRoots(z);
  const run = isHuge(z) ? Math.abs(z.im) : below.re * above.re - below.im * above.im;
  return new Complex(z.re === 0 ? z.re : Math.atan2(z.re, run), height);
}

export function acos(z: Complex): Complex {
  const [below, above, height] = arcRoots(z);
  if (z.re === 0) return new Complex(Math.PI / 2, -height);
  const angle = isHuge(z) ? Math.atan2(Math.abs(z.im), z.re) : 2 * Math.atan2(below.re, above.re);
  return new Complex(angle, -height);
}

export function acosh(z: Complex): Complex {
  const { re, im } = acos(z);
  return new Complex(Math.abs(im), withSign(re, z.im));
}

export function atanh(z: Complex): Complex {
  const [x, y] = [Math.abs(z.re), z.im];
  if (isHuge(z)) {
    // It is i pi / 2 + 1 / z, whose second term is 0 if either part is infinite.
    const size = Math.hypot(x, y);
    const [re, im] = [x, Math.abs(y)].map((part) => (size === Infinity ? 0 : part / size / size));
    return new Complex(withSign(re, z.re), Number.isNaN(y) ? y : withSign(Math.PI / 2 - im, y));
  }
  const gap = 1 - x;
  const re =
    gap === 0
      ? (Math.log(Math.hypot(2, y)) - Math.log(Math.abs(y))) / 2
      : Math.log1p((4 * x) / (gap * gap + y * y)) / 4;
  return new Complex(
    x === 0 ? z.re : withSign(re, z.re),
    Math.atan2(2 * y, gap * (1 + x) - y * y) / 2,
  );
}
