import { currentBackend } from '../backend/current.js';
import type { DTypeTag, FloatName } from '../dtype/names.js';
import type { Real } from '../scalar/complex.js';
import type { ScalarOf } from '../scalar/element.js';
import { scaled } from '../scalar/exact.js';
import { ratioOf } from '../scalar/long-double.js';
import { type FloatOf, type FloatType, floatTypeOf, nearestElement } from './float-type.js';
import {
  cached,
  checkConvention,
  type Convention,
  frozenInfo,
  type LimitsOptions,
} from './info.js';
import type { SpelledSubject, Subject, TagOfSubject, Typed } from './subject.js';
import { numpyFloatTexts, torchFloatTexts } from './texts.js';

/** The limits of the floating-point format `D`. */
export interface FloatInfo<D extends FloatName = FloatName, C extends Convention = Convention> {
  /** The name of the dtype, or of its parts if it is complex. longdouble goes by its size. */
  readonly dtype: D extends 'longdouble' ? string : D;
  /** The size of one number in memory, with any padding. */
  readonly bits: number;
  /** The gap between 1 and the next number above it. */
  readonly eps: ScalarOf<D>;
  /** The gap between 1 and the next number below it. */
  readonly epsneg: ScalarOf<D>;
  /** The largest finite number. */
  readonly max: ScalarOf<D>;
  /** The lowest finite number: `-max`, if the format has a sign. */
  readonly min: ScalarOf<D>;
  /** The smallest positive number that has all of its digits. */
  readonly smallestNormal: ScalarOf<D>;
  /** The same as `smallestNormal`. */
  readonly tiny: ScalarOf<D>;
  /** The smallest positive number. */
  readonly smallestSubnormal: ScalarOf<D>;
  /** 10^-precision: the nearest double, or under NumPy's convention the nearest element. */
  readonly resolution: C extends 'numpy' ? ScalarOf<D> : number;
  /** `digits10`, but under NumPy's convention at least 1. */
  readonly precision: number;
  /** Bits of the significand, with the leading one. */
  readonly digits: number;
  /** A decimal with this many digits is unchanged by a trip through the format. */
  readonly digits10: number;
  /** This many decimal digits tell any two numbers apart. */
  readonly maxDigits10: number;
  /** Bits of the significand, without the leading one. */
  readonly nmant: number;
  /** Bits of the exponent. */
  readonly nexp: number;
  /** The same as `nexp`. */
  readonly iexp: number;
  /** log2 of `eps`. */
  readonly machep: number;
  /** log2 of `epsneg`. */
  readonly negep: number;
  /** log2 of `smallestNormal`. */
  readonly minexp: number;
  /** The exponent of the first power of 2 above `max`. */
  readonly maxexp: number;
  /** PyTorch's repr, or under NumPy's convention its table. */
  toString(): string;
}

function describe(type: FloatType, convention: Convention): FloatInfo {
  const { dtype, format } = type;
  const limits = currentBackend().limits(dtype);
  const { digits, digits10, maxDigits10 } = limits;
  const isNumPy = convention === 'numpy';
  // ml_dtypes credits the 8-bit floats with one digit, where C's formula gives none.
  const precision = isNumPy ? Math.max(digits10, 1) : digits10;
  // Read from text, because `10 ** -n` is not always the nearest double.
  const resolution = `1e-${precision}`;
  const info: FloatInfo = {
    dtype: dtype.name,
    bits: 8 * dtype.itemsize,
    eps: limits.epsilon as Real,
    epsneg: nearestElement(type, scaled(ratioOf(1), -digits)),
    max: limits.max as Real,
    min: limits.lowest as Real,
    smallestNormal: limits.min as Real,
    tiny: limits.min as Real,
    smallestSubnormal: limits.denormMin as Real,
    resolution: isNumPy ? nearestElement(type, ratioOf(resolution)) : Number(resolution),
    precision,
    digits,
    digits10,
    maxDigits10,
    nmant: digits - 1,
    nexp: format.exponentBits,
    iexp: format.exponentBits,
    machep: 1 - digits,
    negep: -digits,
    minexp: limits.minExponent - 1,
    maxexp: limits.maxExponent,
  };
  return frozenInfo(info, () =>
    isNumPy ? numpyFloatTexts(info, dtype.type) : torchFloatTexts(info),
  );
}

const infos = new Map<string, FloatInfo>();

/**
 * The limits of a float or complex dtype, which may also be given by an array or a scalar. Without
 * one it describes float32, as in PyTorch. Equal limits are the same frozen object.
 *
 * @example
 * finfo('bfloat16').eps; // => 0.0078125
 * finfo('float8_e4m3fn').max; // => 448
 */
export function finfo<D extends DTypeTag = 'float32', C extends Convention = 'torch'>(
  dtype?: Typed<D>,
  options?: LimitsOptions<C>,
): FloatInfo<FloatOf<D>, C>;
export function finfo<const S extends Subject, C extends Convention = 'torch'>(
  dtype: SpelledSubject<S>,
  options?: LimitsOptions<C>,
): FloatInfo<FloatOf<TagOfSubject<S>>, C>;
export function finfo(dtype: unknown = 'float32', options?: LimitsOptions): FloatInfo {
  const convention = checkConvention('finfo', options);
  const type = floatTypeOf('finfo', dtype, 'use iinfo for integers');
  return cached(infos, `${convention} ${type.dtype.type.id}`, () => describe(type, convention));
}
