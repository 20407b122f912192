/** The reductions as functions. Each converts its input, and honours a mask if that has one. */
import { named } from '../../support/named.js';
import { toArray } from '../convert.js';
import { callReduction } from '../reduction-calls.js';
import type { ReducerName, ReductionFunction } from '../reduction-types.js';

function reduction<Name extends ReducerName>(name: Name): ReductionFunction<Name> {
  const call = (a: unknown, options?: object): unknown => callReduction(name, toArray(a), options);
  return named(name, call) as ReductionFunction<Name>;
}

/** The sum. Floats accumulate in float64, in an order that gives the same bits everywhere. */
export const sum = reduction('sum');
/** The product. */
export const prod = reduction('prod');
/** The arithmetic mean. */
export const mean = reduction('mean');
/** The variance. It stays accurate when the mean is far larger than the spread. */
const variance = reduction('var');
export { variance as var };
/** The standard deviation. */
export const std = reduction('std');
/** The smallest element, or NaN if there is one. */
export const min = reduction('min');
/** The largest element, or NaN if there is one. */
export const max = reduction('max');
/** The largest element less the smallest. */
export const ptp = reduction('ptp');
/** The position of the first smallest element. */
export const argmin = reduction('argmin');
/** The position of the first largest element. */
export const argmax = reduction('argmax');
/** Whether every element is true. */
export const all = reduction('all');
/** Whether some element is true. */
export const any = reduction('any');
/** Running sums. Masked elements add nothing, and stay masked. */
export const cumsum = reduction('cumsum');
/** Running products. Masked elements change nothing, and stay masked. */
export const cumprod = reduction('cumprod');
/** The middle element, or the mean of the middle two. It selects, and does not sort. */
export const median = reduction('median');
