import { NUMERIC } from '../dtype/dtype.js';
import { hasDType, optionalDType } from '../dtype/parse.js';
import type { DTypeLike, Spelled } from '../dtype/spec.js';
import type { Real } from '../scalar/complex.js';
import { isFiniteRatio, type Ratio } from '../scalar/exact.js';
import { LongDouble, ratioOf } from '../scalar/long-double.js';
import { masked } from '../scalar/masked.js';
import { numericCast } from '../scalar/numeric-cast.js';
import { rangeError, show, typeError } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { wrongKind } from './info.js';

/** The options of `asIntegerRatio`. */
export interface IntegerRatioOptions<S extends DTypeLike = DTypeLike> {
  /** Round the value to this float dtype first. */
  readonly dtype?: Spelled<S> | null;
}

interface OneElementArray {
  readonly size: number;
  item(): unknown;
}

function onlyElement(array: OneElementArray): unknown {
  if (array.size === 1) return array.item();
  throw rangeError('SHAPE', `asIntegerRatio: x must have one element, got ${array.size}`);
}

function realOf(x: unknown): Real | bigint {
  const value = hasDType(x) && 'item' in x ? onlyElement(x as unknown as OneElementArray) : x;
  if (typeof value === 'number' || typeof value === 'bigint' || value instanceof LongDouble) {
    return value;
  }
  if (typeof value === 'boolean') return Number(value);
  if (value === masked) throw rangeError('MASKED', 'asIntegerRatio: x is masked');
  const expected = 'a real number or an array of one';
  throw typeError('VALUE', `asIntegerRatio: x must be ${expected}, got ${show(value)}`);
}

function finiteRatioOf(value: Real | bigint, what: string): Ratio {
  const ratio = ratioOf(value);
  if (isFiniteRatio(ratio)) return ratio;
  throw rangeError('VALUE', `asIntegerRatio: ${what} must be finite, got ${value.toString()}`);
}

/** The denominator of a binary float is a power of 2, so no other factor can be common. */
function inLowestTerms({ negative, numerator, denominator }: Ratio): [bigint, bigint] {
  const either = numerator | denominator;
  const common = either & -either;
  return [(negative ? -numerator : numerator) / common, denominator / common];
}

/**
 * The exact value of `x` as a numerator and a positive denominator, in lowest terms. It throws for
 * NaN and the infinities.
 *
 * @example
 * asIntegerRatio(0.1, { dtype: 'float16' }); // => [ 819n, 8192n ]
 */
export function asIntegerRatio<const S extends DTypeLike>(
  x: Real | bigint | boolean | OneElementArray,
  options?: IntegerRatioOptions<S>,
): [numerator: bigint, denominator: bigint] {
  const dtype = optionalDType(checkOptions('asIntegerRatio', options, ['dtype']).dtype);
  if (dtype !== null && dtype.kind !== 'f') {
    throw wrongKind('asIntegerRatio', 'a real float dtype', dtype.toString());
  }
  const value = realOf(x);
  // Checked before the cast too, since a format that saturates would hide an infinity.
  const exact = finiteRatioOf(value, 'x');
  if (dtype === null) return inLowestTerms(exact);
  const element = numericCast(NUMERIC.float64, dtype)(value) as Real;
  return inLowestTerms(finiteRatioOf(element, `x as ${dtype.name}`));
}
