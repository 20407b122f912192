/** The elementwise functions, with every input treated as a masked array. */
import type { UfuncName } from '../../backend/fallback/maps/table.js';
import * as plain from '../../compute/elementwise/functions.js';
import type { OtherFunctions, UfuncFunction } from '../../compute/elementwise/types.js';
import {
  evaluate as plainEvaluate,
  type EvaluateFunction,
} from '../../compute/formulas/evaluate.js';
import { CREATING, lift } from './lift.js';

type Other = OtherFunctions<'masked'>;

const twin = <Name extends UfuncName>(name: Name): UfuncFunction<Name, 'masked'> =>
  lift(plain[name]);

/** x1 + x2. */
export const add = twin('add');
/** x1 - x2. */
export const subtract = twin('subtract');
/** x1 * x2. */
export const multiply = twin('multiply');
/**
 * x1 / x2, masked where that is not finite.
 *
 * @example
 * ma.divide([1, 1], [2, 0]).tolist(); // => [ 0.5, null ]
 */
export const divide = twin('divide');
/** x1 / x2, rounded down, and masked where x2 is 0. */
export const floorDivide = twin('floorDivide');
/** The remainder with the sign of x2, masked where x2 is 0. */
export const remainder = twin('remainder');
/** The remainder with the sign of x1, masked where x2 is 0. */
export const fmod = twin('fmod');
/** x1 ** x2, masked where that is not finite. */
export const power = twin('power');
/** -x. */
export const negative = twin('negative');
/** |x|, which is real for a complex x. */
export const absolute = twin('absolute');
/** |x| of a real number, as a float. */
export const fabs = twin('fabs');
/** The square root, masked for a real number below 0. */
export const sqrt = twin('sqrt');
/** e to the power x. */
export const exp = twin('exp');
/** The natural logarithm, masked for a real number that is not above 0. */
export const log = twin('log');
/** As `log`, in base 2. */
export const log2 = twin('log2');
/** As `log`, in base 10. */
export const log10 = twin('log10');
/** sqrt(x1 * x1 + x2 * x2), with no overflow on the way. */
export const hypot = twin('hypot');
/** x, rounded down. */
export const floor = twin('floor');
/** x, rounded up. */
export const ceil = twin('ceil');
/** x to so many decimals, with ties to even. Negative ones round to tens, hundreds and so on. */
export const round: Other['round'] = lift(plain.round);
/** x, limited to the range from `min` to `max`. It also takes `fillValue` and `hardmask`. */
export const clip: Other['clip'] = lift(plain.clip, CREATING);
/** The complex conjugate. */
export const conjugate = twin('conjugate');
/** The argument of a complex number, from -pi to pi. */
export const angle: Other['angle'] = lift(plain.angle);
/** The larger of each pair, or NaN if either is. */
export const maximum = twin('maximum');
/** The smaller of each pair, or NaN if either is. */
export const minimum = twin('minimum');
/** The sine of radians. */
export const sin = twin('sin');
/** The cosine of radians. */
export const cos = twin('cos');
/** The tangent of radians, masked where it is not finite. */
export const tan = twin('tan');
/** The inverse sine, masked for a real number outside [-1, 1]. */
export const arcsin = twin('arcsin');
/** The inverse cosine, masked for a real number outside [-1, 1]. */
export const arccos = twin('arccos');
/** The inverse tangent, from -pi / 2 to pi / 2. */
export const arctan = twin('arctan');
/** The angle of the point (x2, x1), from -pi to pi. */
export const arctan2 = twin('arctan2');
/** The hyperbolic sine. */
export const sinh = twin('sinh');
/** The hyperbolic cosine. */
export const cosh = twin('cosh');
/** The hyperbolic tangent. */
export const tanh = twin('tanh');
/** The inverse hyperbolic sine. */
export const arcsinh = twin('arcsinh');
/** The inverse hyperbolic cosine, masked for a real number below 1. */
export const arccosh = twin('arccosh');
/** The inverse hyperbolic tangent, masked for a real number outside (-1, 1). */
export const arctanh = twin('arctanh');
/** x1 == x2. */
export const equal = twin('equal');
/** x1 != x2. */
export const notEqual = twin('notEqual');
/** x1 < x2. */
export const less = twin('less');
/** x1 <= x2. */
export const lessEqual = twin('lessEqual');
/** x1 > x2. */
export const greater = twin('greater');
/** x1 >= x2. */
export const greaterEqual = twin('greaterEqual');
/** Whether `isclose` holds for every element that is not masked. */
export const allclose: Other['allclose'] = plain.allclose;
/** Whether both are true. */
export const logicalAnd = twin('logicalAnd');
/** Whether either is true. */
export const logicalOr = twin('logicalOr');
/** Whether exactly one is true. */
export const logicalXor = twin('logicalXor');
/** Whether x is false. */
export const logicalNot = twin('logicalNot');
/** x1 & x2. */
export const bitwiseAnd = twin('bitwiseAnd');
/** x1 | x2. */
export const bitwiseOr = twin('bitwiseOr');
/** x1 ^ x2. */
export const bitwiseXor = twin('bitwiseXor');
/** x1 << x2. A count beyond the width of the dtype gives 0. */
export const leftShift = twin('leftShift');
/** x1 >> x2, which keeps the sign of a signed integer. */
export const rightShift = twin('rightShift');

export { absolute as abs, round as around, remainder as mod, divide as trueDivide };

/**
 * As the `evaluate` of the top level, with every variable as a masked array. It also knows
 * `maskedWhere` and `maskedInvalid`.
 *
 * @example
 * ma.evaluate('maskedWhere(x < 0, x) + 1', { x: [-1, 1] }).tolist(); // => [ null, 2 ]
 */
export const evaluate: EvaluateFunction<'masked'> = lift(plainEvaluate);
