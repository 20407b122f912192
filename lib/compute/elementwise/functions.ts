/** The elementwise functions. They broadcast, honour masks, and give an element for scalars. */
import { elementwiseFunctions } from './make.js';
import type { OtherFunctions } from './signatures.js';

const plain = elementwiseFunctions('plain');

// Left to inference, these types are spelled out in the declarations, with `any` where they recur.
type Other = OtherFunctions<'plain'>;

/** x1 + x2. */
export const add = plain.add;
/** x1 - x2. */
export const subtract = plain.subtract;
/** x1 * x2. */
export const multiply = plain.multiply;
/** x1 / x2. A masked array masks quotients that are not finite. */
export const divide = plain.divide;
/** Another name for `divide`. */
export const trueDivide = plain.trueDivide;
/** x1 / x2, rounded down. An integer over 0 gives 0, which a masked array masks. */
export const floorDivide = plain.floorDivide;
/**
 * What `floorDivide` leaves. It has the sign of x2, unlike JavaScript's `%`.
 *
 * @example
 * remainder([-1, 4], 3).tolist(); // => [ 2, 1 ]
 */
export const remainder = plain.remainder;
/** Another name for `remainder`. */
export const mod = plain.mod;
/** The remainder with the sign of x1, as JavaScript's `%` gives it. */
export const fmod = plain.fmod;
/** The results of `floorDivide` and `remainder`, as a pair. */
export const divmod: Other['divmod'] = plain.divmod;
/** x1 ** x2. An integer to a negative integer power throws, unless it is masked. */
export const power = plain.power;
/** -x. */
export const negative = plain.negative;
/** +x, which is a copy. */
export const positive = plain.positive;
/** |x|, which is real for a complex x. */
export const absolute = plain.absolute;
/** Another name for `absolute`. */
export const abs = plain.abs;
/** |x| of a real number, as a float. */
export const fabs = plain.fabs;
/** -1, 0, 1 or NaN. For a complex number, x / |x|. */
export const sign = plain.sign;
/** The square root. That of a negative real number is NaN, or masked. */
export const sqrt = plain.sqrt;
/** x * x. */
export const square = plain.square;
/** 1 / x, which for integers is truncated. */
export const reciprocal = plain.reciprocal;
/** sqrt(x1 * x1 + x2 * x2), with no overflow on the way. */
export const hypot = plain.hypot;
/** e to the power x. */
export const exp = plain.exp;
/** exp(x) - 1, without loss near 0. */
export const expm1 = plain.expm1;
/** The natural logarithm. */
export const log = plain.log;
/** log(1 + x), without loss near 0. */
export const log1p = plain.log1p;
/** The logarithm in base 2. */
export const log2 = plain.log2;
/** The logarithm in base 10. */
export const log10 = plain.log10;
/** The sine of radians. */
export const sin = plain.sin;
/** The cosine of radians. */
export const cos = plain.cos;
/** The tangent of radians. */
export const tan = plain.tan;
/** The inverse sine, from -pi / 2 to pi / 2. */
export const arcsin = plain.arcsin;
/** The inverse cosine, from 0 to pi. */
export const arccos = plain.arccos;
/** The inverse tangent, from -pi / 2 to pi / 2. */
export const arctan = plain.arctan;
/** The angle of the point (x2, x1), from -pi to pi. */
export const arctan2 = plain.arctan2;
/** The hyperbolic sine. */
export const sinh = plain.sinh;
/** The hyperbolic cosine. */
export const cosh = plain.cosh;
/** The hyperbolic tangent. */
export const tanh = plain.tanh;
/** The inverse hyperbolic sine. */
export const arcsinh = plain.arcsinh;
/** The inverse hyperbolic cosine. */
export const arccosh = plain.arccosh;
/** The inverse hyperbolic tangent. */
export const arctanh = plain.arctanh;
/** x, rounded down. */
export const floor = plain.floor;
/** x, rounded up. */
export const ceil = plain.ceil;
/** x, rounded toward 0. */
export const trunc = plain.trunc;
/** The nearest integer, with ties to even, as a float. */
export const rint = plain.rint;
/**
 * x to so many decimals, with ties to even. Negative ones round to tens, hundreds and so on.
 *
 * @example
 * round([0.5, 1.5, 2.5]).tolist(); // => [ 0, 2, 2 ]
 * round([1234], -2).tolist(); // => [ 1200 ]
 */
export const round: Other['round'] = plain.round;
/** The larger of each pair, or NaN if either is. */
export const maximum = plain.maximum;
/** The smaller of each pair, or NaN if either is. */
export const minimum = plain.minimum;
/** x, limited to the range from `min` to `max`. Either may be null. */
export const clip: Other['clip'] = plain.clip;
/** The complex conjugate. */
export const conjugate = plain.conjugate;
/** Another name for `conjugate`. */
export const conj = plain.conj;
/** The real parts, as a view. */
export const real: Other['real'] = plain.real;
/** The imaginary parts, as a view. For real numbers, read-only zeros. */
export const imag: Other['imag'] = plain.imag;
/** The argument of a complex number, from -pi to pi. */
export const angle: Other['angle'] = plain.angle;
/** x1 & x2. */
export const bitwiseAnd = plain.bitwiseAnd;
/** x1 | x2. */
export const bitwiseOr = plain.bitwiseOr;
/** x1 ^ x2. */
export const bitwiseXor = plain.bitwiseXor;
/** ~x, or for bools !x. */
export const invert = plain.invert;
/** x1 << x2. A count beyond the width of the dtype gives 0. */
export const leftShift = plain.leftShift;
/** x1 >> x2, which keeps the sign of a signed integer. */
export const rightShift = plain.rightShift;
/** x1 == x2. */
export const equal = plain.equal;
/** x1 != x2. */
export const notEqual = plain.notEqual;
/** x1 < x2. */
export const less = plain.less;
/** x1 <= x2. */
export const lessEqual = plain.lessEqual;
/** x1 > x2. */
export const greater = plain.greater;
/** x1 >= x2. */
export const greaterEqual = plain.greaterEqual;
/** Whether |a - b| <= atol + rtol * |b|. An infinity is close to itself alone. */
export const isclose: Other['isclose'] = plain.isclose;
/** Whether `isclose` holds for every element that is not masked. */
export const allclose = plain.allclose;
/** Whether the shapes agree, the same elements are masked, and the others are equal. */
export const arrayEqual = plain.arrayEqual;
/** Whether both are true. */
export const logicalAnd = plain.logicalAnd;
/** Whether either is true. */
export const logicalOr = plain.logicalOr;
/** Whether exactly one is true. */
export const logicalXor = plain.logicalXor;
/** Whether x is false. */
export const logicalNot = plain.logicalNot;
/** Whether x, or either part of it, is NaN. */
export const isnan = plain.isnan;
/** Whether x, or either part of it, is infinite. */
export const isinf = plain.isinf;
/** Whether x is neither infinite nor NaN. */
export const isfinite = plain.isfinite;
/** Whether the sign bit is set, as it is in -0. */
export const signbit = plain.signbit;
/** The magnitude of x1 with the sign of x2. */
export const copysign = plain.copysign;
/** The next value of the format after x1, in the direction of x2. */
export const nextafter = plain.nextafter;
/**
 * The distance from x to its neighbour in the format.
 *
 * @example
 * spacing(1, { dtype: 'float16' }); // => 0.0009765625
 */
export const spacing = plain.spacing;
