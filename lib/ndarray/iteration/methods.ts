import type { ArrayInput } from '../../array/inputs.js';
import type { Kind, RowOr, Slabs } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import { ArrayState } from '../../array/state.js';
import { toValues } from '../../compute/selection/calls.js';
import { putInOrder } from '../../compute/selection/put.js';
import type { DTypeTag } from '../../dtype/names.js';
import { FlatView } from './flat.js';
import { slabsOf } from './walks.js';

/** The methods that walk through the elements. */
export abstract class IterationMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends ArrayState<D, K> {
  /** Goes along the first axis: elements if that is the only one, and otherwise views. */
  [Symbol.iterator](): Slabs<ElementOf<D, K> | RowOr<this, this>, RowOr<this, never>> {
    return slabsOf(this) as IterableIterator<never>;
  }

  /** The elements in C order, to iterate, read and write. Assigning to it repeats the values. */
  get flat(): FlatView<D, K> {
    return new FlatView(this);
  }

  set flat(values: ArrayInput) {
    putInOrder(this.target(), toValues('flat', values, this));
  }
}
