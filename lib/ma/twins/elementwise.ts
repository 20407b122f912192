/** The elementwise functions, with every input treated as a masked array. */
import { elementwiseFunctions } from '../../compute/elementwise/make.js';
import type { OtherFunctions } from '../../compute/elementwise/signatures.js';
import { creating } from './wrap.js';

const masked = elementwiseFunctions('masked');

type Other = OtherFunctions<'masked'>;

/** x1 + x2. */
export const add = masked.add;
/** x1 - x2. */
export const subtract = masked.subtract;
/** x1 * x2. */
export const multiply = masked.multiply;
/**
 * x1 / x2, masked where that is not finite.
 *
 * @example
 * ma.divide([1, 1], [2, 0]).tolist(); // => [ 0.5, null ]
 */
export const divide = masked.divide;
/** x1 / x2, rounded down, and masked where x2 is 0. */
export const floorDivide = masked.floorDivide;
/** The remainder with the sign of x2, masked where x2 is 0. */
export const remainder = masked.remainder;
/** The remainder with the sign of x1, masked where x2 is 0. */
export const fmod = masked.fmod;
/** x1 ** x2, masked where that is not finite. */
export const power = masked.power;
/** -x. */
export const negative = masked.negative;
/** |x|, which is real for a complex x. */
export const absolute = masked.absolute;
/** |x| of a real number, as a float. */
export const fabs = masked.fabs;
/** The square root, masked for a real number below 0. */
export const sqrt = masked.sqrt;
/** e to the power x. */
export const exp = masked.exp;
/** The natural logarithm, masked for a real number that is not above 0. */
export const log = masked.log;
/** As `log`, in base 2. */
export const log2 = masked.log2;
/** As `log`, in base 10. */
export const log10 = masked.log10;
/** sqrt(x1 * x1 + x2 * x2), with no overflow on the way. */
export const hypot = masked.hypot;
/** x, rounded down. */
export const floor = masked.floor;
/** x, rounded up. */
export const ceil = masked.ceil;
/** x to so many decimals, with ties to even. Negative ones round to tens, hundreds and so on. */
export const round: Other['round'] = masked.round;
/** x, limited to the range from `min` to `max`. It also takes `fillValue` and `hardmask`. */
export const clip: Other['clip'] = creating(masked.clip);
/** The complex conjugate. */
export const conjugate = masked.conjugate;
/** The argument of a complex number, from -pi to pi. */
export const angle: Other['angle'] = masked.angle;
/** The larger of each pair, or NaN if either is. */
export const maximum = masked.maximum;
/** The smaller of each pair, or NaN if either is. */
export const minimum = masked.minimum;
/** The sine of radians. */
export const sin = masked.sin;
/** The cosine of radians. */
export const cos = masked.cos;
/** The tangent of radians, masked where it is not finite. */
export const tan = masked.tan;
/** The inverse sine, masked for a real number outside [-1, 1]. */
export const arcsin = masked.arcsin;
/** The inverse cosine, masked for a real number outside [-1, 1]. */
export const arccos = masked.arccos;
/** The inverse tangent, from -pi / 2 to pi / 2. */
export const arctan = masked.arctan;
/** The angle of the point (x2, x1), from -pi to pi. */
export const arctan2 = masked.arctan2;
/** The hyperbolic sine. */
export const sinh = masked.sinh;
/** The hyperbolic cosine. */
export const cosh = masked.cosh;
/** The hyperbolic tangent. */
export const tanh = masked.tanh;
/** The inverse hyperbolic sine. */
export const arcsinh = masked.arcsinh;
/** The inverse hyperbolic cosine, masked for a real number below 1. */
export const arccosh = masked.arccosh;
/** The inverse hyperbolic tangent, masked for a real number outside (-1, 1). */
export const arctanh = masked.arctanh;
/** x1 == x2. */
export const equal = masked.equal;
/** x1 != x2. */
export const notEqual = masked.notEqual;
/** x1 < x2. */
export const less = masked.less;
/** x1 <= x2. */
export const lessEqual = masked.lessEqual;
/** x1 > x2. */
export const greater = masked.greater;
/** x1 >= x2. */
export const greaterEqual = masked.greaterEqual;
/** Whether `isclose` holds for every element that is not masked. */
export const allclose = masked.allclose;
/** Whether both are true. */
export const logicalAnd = masked.logicalAnd;
/** Whether either is true. */
export const logicalOr = masked.logicalOr;
/** Whether exactly one is true. */
export const logicalXor = masked.logicalXor;
/** Whether x is false. */
export const logicalNot = masked.logicalNot;
/** x1 & x2. */
export const bitwiseAnd = masked.bitwiseAnd;
/** x1 | x2. */
export const bitwiseOr = masked.bitwiseOr;
/** x1 ^ x2. */
export const bitwiseXor = masked.bitwiseXor;
/** x1 << x2. A count beyond the width of the dtype gives 0. */
export const leftShift = masked.leftShift;
/** x1 >> x2, which keeps the sign of a signed integer. */
export const rightShift = masked.rightShift;

export { absolute as abs, round as around, remainder as mod, divide as trueDivide };
