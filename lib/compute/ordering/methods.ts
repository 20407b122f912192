import { requireInputs } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import type { Kind } from '../../array/kinds.js';
import { ArrayState } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { Positions } from '../selection/types.js';
import {
  callSearch,
  orderedPositions,
  orderInPlace,
  partitionPlan,
  sortPlan,
  withAnAxis,
} from './calls.js';
import type { InPlace, PartitionOptions, Places, SearchOptions, SortOptions } from './types.js';

/** The methods that sort and search. NaN goes after all other values, and masked elements last. */
export abstract class OrderMethods<out D extends DTypeTag, out K extends Kind> extends ArrayState<
  D,
  K
> {
  /** Sorts in place, and returns the array. Equal elements keep their order. */
  sort(options?: InPlace<SortOptions>): this {
    orderInPlace(this, sortPlan('sort', this.operand, options));
    return this;
  }

  /** The positions that would sort the array. */
  argsort(options?: SortOptions): Positions {
    return orderedPositions(sortPlan('argsort', withAnAxis(this), options));
  }

  /** Partitions in place, as the function `partition` does a copy, and returns the array. */
  partition(kth: ArrayInput, options?: InPlace<PartitionOptions>): this {
    orderInPlace(this, partitionPlan('partition', this.operand, kth, options));
    return this;
  }

  /** The positions that would partition the array. */
  argpartition(kth: ArrayInput, options?: PartitionOptions): Positions {
    return orderedPositions(partitionPlan('argpartition', withAnAxis(this), kth, options));
  }

  /** Where each of `v` would go in this array, which is sorted, to keep it so. */
  searchsorted<V extends ArrayInput>(v: V, options?: SearchOptions): Places<V> {
    requireInputs('searchsorted', [v]);
    return callSearch(this, v, options) as Places<V>;
  }
}
