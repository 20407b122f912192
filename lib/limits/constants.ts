import type { DTypeTag, FloatName } from '../dtype/names.js';
import type { ScalarOf } from '../scalar/element.js';
import { ratioOf } from '../scalar/long-double.js';
import { refuseOptions } from '../support/options.js';
import { type FloatOf, floatTypeOf, nearestElement } from './float-type.js';
import { cached } from './info.js';
import type { SpelledSubject, Subject, TagOfSubject, Typed } from './subject.js';

/** 50 digits: 14 more than binary128, the widest long double, can tell apart. */
const DECIMALS = {
  /** NaN. */
  nan: 'nan',
  /** Infinity, or NaN in a format that has none. */
  inf: 'inf',
  /** Minus infinity, or NaN in a format that has none. */
  negativeInf: '-inf',
  /** 0. */
  zero: '0',
  /** -0, or 0 in a format that has only one zero. */
  negativeZero: '-0',
  /** The base of natural logarithms. */
  e: '2.7182818284590452353602874713526624977572470937',
  /** log2(e). */
  log2e: '1.442695040888963407359924681001892137426645954153',
  /** log10(e). */
  log10e: '0.43429448190325182765112891891660508229439700580367',
  /** ln(2). */
  ln2: '0.69314718055994530941723212145817656807550013436026',
  /** ln(10). */
  ln10: '2.3025850929940456840179914546843642076011014886288',
  /** π. */
  pi: '3.1415926535897932384626433832795028841971693993751',
  /** π / 2. */
  halfPi: '1.5707963267948966192313216916397514420985846996876',
  /** π / 4. */
  quarterPi: '0.78539816339744830961566084581987572104929234984378',
  /** 1 / π. */
  oneOverPi: '0.31830988618379067153776752674502872406891929148091',
  /** 2 / π. */
  twoOverPi: '0.63661977236758134307553505349005744813783858296183',
  /** The Euler-Mascheroni constant, γ. */
  eulerGamma: '0.57721566490153286060651209008240243104215933593992',
};

/** Mathematical constants, each the nearest value of the format `D`. */
export type Constants<D extends FloatName = FloatName> = {
  readonly [Name in keyof typeof DECIMALS]: ScalarOf<D>;
};

const tables = new Map<string, Constants>();

/** The constants, each rounded to the nearest value of a float dtype. */
function constantsOf<D extends DTypeTag>(dtype: Typed<D>): Constants<FloatOf<D>>;
function constantsOf<const S extends Subject>(
  dtype: SpelledSubject<S>,
): Constants<FloatOf<TagOfSubject<S>>>;
function constantsOf(dtype: unknown): Constants {
  refuseOptions('constants', arguments[1]);
  const type = floatTypeOf('constants', dtype);
  return cached(tables, type.dtype.type.id, () => {
    const entries = Object.entries(DECIMALS).map(([name, decimal]) => [
      name,
      nearestElement(type, ratioOf(decimal)),
    ]);
    return Object.freeze(Object.fromEntries(entries) as Constants);
  });
}

/**
 * Mathematical constants in float64. Call it to get them correctly rounded for another dtype.
 *
 * @example
 * constants.pi; // => 3.141592653589793
 * constants('float16').pi; // => 3.140625
 */
export const constants: typeof constantsOf & Constants<'float64'> = Object.assign(
  constantsOf,
  // Number rounds correctly too, and spares every import the exact arithmetic.
  Object.fromEntries(
    Object.entries(DECIMALS).map(([name, decimal]) => [
      name,
      Number(decimal.replace('inf', 'Infinity')),
    ]),
  ) as Constants<'float64'>,
);
Object.freeze(constants);
