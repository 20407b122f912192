/** The elementwise functions. They broadcast, honour masks, and give an element for scalars. */
import { isScalarInput, toArgument, toArray, toOperand } from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import { floored } from '../../array/floored.js';
import type { ArrayOf, Kind } from '../../array/kinds.js';
import { MAPS, type UfuncName } from '../../backend/fallback/maps/table.js';
import type { DTypeTag } from '../../dtype/names.js';
import { named } from '../../support/named.js';
import { checkBoolean, checkOptions, refuseOptions } from '../../support/options.js';
import { angleOf } from './angle.js';
import {
  argumentsOf,
  callClip,
  callPair,
  callRound,
  callUfunc,
  elementwiseResult,
} from './calls.js';
import * as closeness from './closeness.js';
import * as pairs from './pairs.js';
import type {
  AngleOptions,
  CloseOptions,
  OtherFunctions,
  PairOptions,
  RoundOptions,
  UfuncFunction,
  UfuncOptions,
} from './types.js';

// Left to inference, these types are spelled out in the declarations, with `any` where they recur.
type Other = OtherFunctions<'plain'>;

function ufunc<Name extends UfuncName>(name: Name): UfuncFunction<Name> {
  return floored(name, (floor) =>
    MAPS[name].arity === 1
      ? (x: unknown, options?: UfuncOptions) => callUfunc(name, [x], options, floor)
      : (x1: unknown, x2: unknown, options?: UfuncOptions) =>
          callUfunc(name, [x1, x2], options, floor),
  );
}

const CLOSE_OPTIONS = ['rtol', 'atol', 'equalNan'] as const;

function toleranceFrom({ rtol, atol, equalNan }: CloseOptions): closeness.Tolerance {
  return {
    rtol: toArgument(rtol ?? 1e-5),
    atol: toArgument(atol ?? 1e-8),
    equalNan: checkBoolean('equalNan', equalNan, false),
  };
}

function part(name: 'real' | 'imag', z: unknown, extra: unknown): unknown {
  refuseOptions(name, extra);
  const array = toArray(z);
  const parts = array.derive<ArrayOf<Kind, DTypeTag>>(array.operand)[name];
  return isScalarInput(z) ? scalarAt(parts.operand) : parts;
}

/** x1 + x2. */
export const add = ufunc('add');
/** x1 - x2. */
export const subtract = ufunc('subtract');
/** x1 * x2. */
export const multiply = ufunc('multiply');
/** x1 / x2. A masked array masks quotients that are not finite. */
export const divide = ufunc('divide');
/** Another name for `divide`. */
export const trueDivide = divide;
/** x1 / x2, rounded down. An integer over 0 gives 0, which a masked array masks. */
export const floorDivide = ufunc('floorDivide');
/**
 * What `floorDivide` leaves. It has the sign of x2, unlike JavaScript's `%`.
 *
 * @example
 * remainder([-1, 4], 3).tolist(); // => [ 2, 1 ]
 */
export const remainder = ufunc('remainder');
/** Another name for `remainder`. */
export const mod = remainder;
/** The remainder with the sign of x1, as JavaScript's `%` gives it. */
export const fmod = ufunc('fmod');
/** The results of `floorDivide` and `remainder`, as a pair. */
export const divmod: Other['divmod'] = floored(
  'divmod',
  (floor) => (x1: unknown, x2: unknown, options?: PairOptions) =>
    callPair(pairs.divmod, [x1, x2], options, floor),
);
/** x1 ** x2. An integer to a negative integer power throws, unless it is masked. */
export const power = ufunc('power');
/** -x. */
export const negative = ufunc('negative');
/** +x, which is a copy. */
export const positive = ufunc('positive');
/** |x|, which is real for a complex x. */
export const absolute = ufunc('absolute');
/** Another name for `absolute`. */
export const abs = absolute;
/** |x| of a real number, as a float. */
export const fabs = ufunc('fabs');
/** -1, 0, 1 or NaN. For a complex number, x / |x|. */
export const sign = ufunc('sign');
/** The square root. That of a negative real number is NaN, or masked. */
export const sqrt = ufunc('sqrt');
/** The cube root of a real number. */
export const cbrt = ufunc('cbrt');
/** x * x. */
export const square = ufunc('square');
/** 1 / x, which for integers is truncated. */
export const reciprocal = ufunc('reciprocal');
/** sqrt(x1 * x1 + x2 * x2), with no overflow on the way. */
export const hypot = ufunc('hypot');
/** e to the power x. */
export const exp = ufunc('exp');
/** exp(x) - 1, without loss near 0. */
export const expm1 = ufunc('expm1');
/** The natural logarithm. */
export const log = ufunc('log');
/** log(1 + x), without loss near 0. */
export const log1p = ufunc('log1p');
/** The logarithm in base 2. */
export const log2 = ufunc('log2');
/** The logarithm in base 10. */
export const log10 = ufunc('log10');
/** The sine of radians. */
export const sin = ufunc('sin');
/** The cosine of radians. */
export const cos = ufunc('cos');
/** The tangent of radians. */
export const tan = ufunc('tan');
/** The inverse sine, from -pi / 2 to pi / 2. */
export const arcsin = ufunc('arcsin');
/** The inverse cosine, from 0 to pi. */
export const arccos = ufunc('arccos');
/** The inverse tangent, from -pi / 2 to pi / 2. */
export const arctan = ufunc('arctan');
/** The angle of the point (x2, x1), from -pi to pi. */
export const arctan2 = ufunc('arctan2');
/** The hyperbolic sine. */
export const sinh = ufunc('sinh');
/** The hyperbolic cosine. */
export const cosh = ufunc('cosh');
/** The hyperbolic tangent. */
export const tanh = ufunc('tanh');
/** The inverse hyperbolic sine. */
export const arcsinh = ufunc('arcsinh');
/** The inverse hyperbolic cosine. */
export const arccosh = ufunc('arccosh');
/** The inverse hyperbolic tangent. */
export const arctanh = ufunc('arctanh');
/** x, rounded down. */
export const floor = ufunc('floor');
/** x, rounded up. */
export const ceil = ufunc('ceil');
/** x, rounded toward 0. */
export const trunc = ufunc('trunc');
/** The nearest integer, with ties to even, as a float. */
export const rint = ufunc('rint');
/**
 * x to so many decimals, with ties to even. Negative ones round to tens, hundreds and so on.
 *
 * @example
 * round([0.5, 1.5, 2.5]).tolist(); // => [ 0, 2, 2 ]
 * round([1234], -2).tolist(); // => [ 1200 ]
 */
export const round: Other['round'] = floored(
  'round',
  (floor) => (x: unknown, decimals: unknown, options?: RoundOptions) =>
    callRound(x, decimals, options, floor),
);
/** The larger of each pair, or NaN if either is. */
export const maximum = ufunc('maximum');
/** The smaller of each pair, or NaN if either is. */
export const minimum = ufunc('minimum');
/** x, limited to the range from `min` to `max`. Either may be null. */
export const clip: Other['clip'] = floored(
  'clip',
  (floor) => (x: unknown, min: unknown, max: unknown, options?: UfuncOptions) =>
    callClip(x, [min, max], options, floor),
);
/** The complex conjugate. */
export const conjugate = ufunc('conjugate');
/** Another name for `conjugate`. */
export const conj = conjugate;
/** The real parts, as a view. */
export const real: Other['real'] = named('real', (z: unknown, extra?: unknown) =>
  part('real', z, extra),
) as Other['real'];
/** The imaginary parts, as a view. For real numbers, read-only zeros. */
export const imag: Other['imag'] = named('imag', (z: unknown, extra?: unknown) =>
  part('imag', z, extra),
) as Other['imag'];
/** The argument of a complex number, from -pi to pi. */
export const angle: Other['angle'] = floored(
  'angle',
  (floor) => (z: unknown, options?: AngleOptions) => {
    const inDegrees = checkBoolean('deg', checkOptions('angle', options, ['deg']).deg, false);
    const operand = toOperand(z);
    return elementwiseResult(
      angleOf(floor === 'masked' ? operand.withMask() : operand, inDegrees),
      [z],
    );
  },
);
/** x1 & x2. */
export const bitwiseAnd = ufunc('bitwiseAnd');
/** x1 | x2. */
export const bitwiseOr = ufunc('bitwiseOr');
/** x1 ^ x2. */
export const bitwiseXor = ufunc('bitwiseXor');
/** ~x, or for bools !x. */
export const invert = ufunc('invert');
/** x1 << x2. A count beyond the width of the dtype gives 0. */
export const leftShift = ufunc('leftShift');
/** x1 >> x2, which keeps the sign of a signed integer. */
export const rightShift = ufunc('rightShift');
/** x1 == x2. */
export const equal = ufunc('equal');
/** x1 != x2. */
export const notEqual = ufunc('notEqual');
/** x1 < x2. */
export const less = ufunc('less');
/** x1 <= x2. */
export const lessEqual = ufunc('lessEqual');
/** x1 > x2. */
export const greater = ufunc('greater');
/** x1 >= x2. */
export const greaterEqual = ufunc('greaterEqual');
/** Whether |a - b| <= atol + rtol * |b|. An infinity is close to itself alone. */
export const isclose: Other['isclose'] = floored(
  'isclose',
  (floor) => (a: unknown, b: unknown, given?: CloseOptions) => {
    const tolerance = toleranceFrom(checkOptions('isclose', given, CLOSE_OPTIONS));
    const [x, y] = argumentsOf('isclose', [a, b], null, floor);
    return elementwiseResult(closeness.isclose(x, y, tolerance), [a, b]);
  },
);
/** Whether `isclose` holds for every element that is not masked. */
export const allclose: Other['allclose'] = (a, b, given) => {
  const options = checkOptions('allclose', given, [...CLOSE_OPTIONS, 'maskedEqual']);
  const [x, y] = argumentsOf('allclose', [a, b]);
  return closeness.allclose(
    x,
    y,
    toleranceFrom(options),
    checkBoolean('maskedEqual', options.maskedEqual, true),
  );
};
/** Whether the shapes agree, the same elements are masked, and the others are equal. */
export const arrayEqual: Other['arrayEqual'] = (a, b, given) => {
  const { equalNan } = checkOptions('arrayEqual', given, ['equalNan']);
  return closeness.arrayEqual(
    toOperand(a),
    toOperand(b),
    checkBoolean('equalNan', equalNan, false),
  );
};
/** Whether both are true. */
export const logicalAnd = ufunc('logicalAnd');
/** Whether either is true. */
export const logicalOr = ufunc('logicalOr');
/** Whether exactly one is true. */
export const logicalXor = ufunc('logicalXor');
/** Whether x is false. */
export const logicalNot = ufunc('logicalNot');
/** Whether x, or either part of it, is NaN. */
export const isnan = ufunc('isnan');
/** Whether x, or either part of it, is infinite. */
export const isinf = ufunc('isinf');
/** Whether x is neither infinite nor NaN. */
export const isfinite = ufunc('isfinite');
/** Whether the sign bit is set, as it is in -0. */
export const signbit = ufunc('signbit');
/** The magnitude of x1 with the sign of x2. */
export const copysign = ufunc('copysign');
/** The next value of the format after x1, in the direction of x2. */
export const nextafter = ufunc('nextafter');
/**
 * The distance from x to its neighbour in the format.
 *
 * @example
 * spacing(1, { dtype: 'float16' }); // => 0.0009765625
 */
export const spacing = ufunc('spacing');
