/** Sorts and sets, with every input treated as a masked array. */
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
import { lift, OF_ARRAY } from './lift.js';

export { argsort } from '../../compute/ordering/index.js';

/** A sorted copy, with the masked elements last. */
export const sort = lift<SortFunction<'masked'>>(plain.sort, OF_ARRAY);
/** A copy with the element that a sort would put at each of `kth` in that place. */
export const partition = lift<PartitionFunction<'masked'>>(plain.partition, OF_ARRAY);
/** The distinct values, in order. All masked elements count as one last value. */
export const unique = lift<UniqueFunction<'masked'>>(plain.unique, OF_ARRAY);

/** The distinct values that are in either input. Masked is one value, which goes last. */
export const union1d = lift<Combine<[], 'masked'>>(plain.union1d, OF_ARRAY);
/** The distinct values that are in both inputs. Masked is one value, which goes last. */
export const intersect1d = lift<Intersect<'masked'>>(plain.intersect1d, OF_ARRAY);
/** The distinct values of `ar1` that are not in `ar2`. Masked is one value, which goes last. */
export const setdiff1d = lift<Setdiff<'masked'>>(plain.setdiff1d, OF_ARRAY);
/** The distinct values that are in exactly one input. Masked is one value, which goes last. */
export const setxor1d = lift<Combine<[options?: SetOptions], 'masked'>>(plain.setxor1d, OF_ARRAY);
/** Whether each element is among `testElements`. A masked element gives masked. */
export const isin = lift<Isin<'masked'>>(plain.isin, OF_ARRAY);
