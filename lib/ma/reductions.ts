/** The reductions as functions that treat every input as a masked array. */
import type { ArrayInput, Checked } from '../array/inputs.js';
import type { NDArray } from '../array/ndarray.js';
import { callReduction } from '../array/reduction-calls.js';
import type {
  ByAxis,
  CountOptions,
  ReducerName,
  ReductionFunction,
} from '../array/reduction-types.js';
import { named } from '../support/named.js';
import type { NoOptions } from '../support/options.js';
import { toMasked } from './construction.js';

function reduction<Name extends ReducerName>(name: Name): ReductionFunction<Name, 'masked'> {
  const call = (a: unknown, options?: object): unknown => callReduction(name, toMasked(a), options);
  return named(name, call) as ReductionFunction<Name, 'masked'>;
}

export const sum = reduction('sum');
export const prod = reduction('prod');
export const mean = reduction('mean');
const variance = reduction('var');
export { variance as var };
export const std = reduction('std');
export const min = reduction('min');
export const max = reduction('max');
export const ptp = reduction('ptp');
export const argmin = reduction('argmin');
export const argmax = reduction('argmax');
export const all = reduction('all');
export const any = reduction('any');
export const cumsum = reduction('cumsum');
export const cumprod = reduction('cumprod');
export const median = reduction('median');

/** How many elements are not masked. */
export function count<const O extends CountOptions = NoOptions>(
  a: ArrayInput,
  options?: Checked<O, CountOptions>,
): ByAxis<O, NDArray<'int64'>, number>;
export function count(a: unknown, options?: CountOptions): unknown {
  return toMasked(a).count(options);
}
