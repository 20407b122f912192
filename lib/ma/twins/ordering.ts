/** Sorts, quantiles and sets, with every input treated as a masked array. */
import { requireInputs } from '../../compute/elementwise/calls.js';
import * as plain from '../../compute/ordering/index.js';
import type {
  Combine,
  Intersect,
  Isin,
  Setdiff,
  SetOptions,
} from '../../compute/ordering/set-functions.js';
import type {
  PartitionFunction,
  SortFunction,
  UniqueFunction,
} from '../../compute/ordering/types.js';
import type { AverageFunction, QuantileFunction } from '../../compute/statistics/types.js';
import { named } from '../../support/named.js';
import { toMasked } from '../construction.js';

export { argsort } from '../../compute/ordering/index.js';

/** `fn`, with its first input as a masked array. Positions among its results stay plain. */
function ofMasked<Signature>(fn: (...args: never[]) => unknown, name = fn.name): Signature {
  const call = (a: unknown, ...rest: never[]): unknown => {
    requireInputs(name, [a]);
    return fn(toMasked(a instanceof Set ? [...a] : a) as never, ...rest);
  };
  return named(name, call) as Signature;
}

/** A sorted copy, with the masked elements last. */
export const sort = ofMasked<SortFunction<'masked'>>(plain.sort);
/** A copy with the element that a sort would put at each of `kth` in that place. */
export const partition = ofMasked<PartitionFunction<'masked'>>(plain.partition);
/** The distinct values, in order. All masked elements count as one last value. */
export const unique = ofMasked<UniqueFunction<'masked'>>(plain.unique);
/** The weighted mean of the elements that are not masked, and whose weights are not. */
export const average = ofMasked<AverageFunction<'masked'>>(plain.average);
/** The values below which the fractions `q` of the valid elements lie. */
export const quantile = ofMasked<QuantileFunction<'masked'>>(plain.quantile);

/** The distinct values that are in either input. Masked is one value, which goes last. */
export const union1d = ofMasked<Combine<[], 'masked'>>(plain.union1d);
/** The distinct values that are in both inputs. Masked is one value, which goes last. */
export const intersect1d = ofMasked<Intersect<'masked'>>(plain.intersect1d);
/** The distinct values of `ar1` that are not in `ar2`. Masked is one value, which goes last. */
export const setdiff1d = ofMasked<Setdiff<'masked'>>(plain.setdiff1d);
/** The distinct values that are in exactly one input. Masked is one value, which goes last. */
export const setxor1d = ofMasked<Combine<[options?: SetOptions], 'masked'>>(plain.setxor1d);
/** Whether each element is among `testElements`. A masked element gives masked. */
export const isin = ofMasked<Isin<'masked'>>(plain.isin);
