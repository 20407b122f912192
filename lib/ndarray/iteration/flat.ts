import { comparable, CONTENTS, describeArray } from '../../array/comparable.js';
import { elementAt, writeScalar } from '../../array/elements.js';
import { watchIndices } from '../../array/ignored-writes.js';
import type { ArrayInput } from '../../array/inputs.js';
import type { ArrayOf, Kind } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import type { ArrayState } from '../../array/state.js';
import { toValues } from '../../compute/selection/calls.js';
import { gather } from '../../compute/selection/gather.js';
import {
  type IndexItem,
  keepingKind,
  listed,
  parseLineItem,
} from '../../compute/selection/indexing.js';
import { flatPicks } from '../../compute/selection/picks.js';
import { put, putInOrder } from '../../compute/selection/put.js';
import type { DTypeTag } from '../../dtype/names.js';
import { cast } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { reshaped, reshapedWithoutCopy } from '../../operand/reshape.js';
import { checkIndex, indexView, type Slice } from '../../operand/slicing.js';
import { refuseOptions } from '../../support/options.js';
import { unravel } from '../../support/shape.js';
import { walk } from './walks.js';

const describeFlat = (array: ArrayState): object =>
  describeArray({
    get operand(): Operand {
      return reshaped(array.operand, [array.size]);
    },
  });

/** The elements of an array in C order, whatever its layout. It reads and writes the array itself. */
export class FlatView<out D extends DTypeTag = DTypeTag, out K extends Kind = Kind> {
  readonly #array: ArrayState;

  /** @internal */
  readonly [CONTENTS]: object;

  /** @internal */
  constructor(array: ArrayState) {
    this.#array = array;
    this[CONTENTS] = comparable(array, describeFlat);
  }

  /** The array. */
  get base(): ArrayOf<K, D> {
    return this.#array as ArrayOf<K, D>;
  }

  /** The number of elements. */
  get length(): number {
    return this.#array.size;
  }

  [Symbol.iterator](): IterableIterator<ElementOf<D, K>> {
    const array = this.#array;
    return walk(array.operand.shape, (indices) => elementAt(array, indices) as ElementOf<D, K>);
  }

  /** The element at one position. Negative ones count from the end. */
  get(position: number | bigint): ElementOf<D, K> {
    refuseOptions('get', arguments[1]);
    return elementAt(this.#array, this.#indicesOf(position)) as ElementOf<D, K>;
  }

  /** A copy of the elements that a slice, integers or bools select. */
  index(item: NonNullable<IndexItem>): ArrayOf<K, D> {
    refuseOptions('index', arguments[1]);
    const { operand, size } = this.#array;
    const index = parseLineItem(item, size);
    const line = this.#viewAt(index);
    const picked = line ? cast(line, line.dtype) : gather(flatPicks(operand, listed(index, size)));
    return this.#array.derive(keepingKind(operand, picked));
  }

  /** Assigns `values`, repeated as needed, to what `index(item)` selects. */
  set(item: NonNullable<IndexItem>, values: ArrayInput): void {
    refuseOptions('set', arguments[2]);
    const target = this.#array.target();
    if (typeof item === 'number' && writeScalar(target, this.#indicesOf(item), values)) return;
    const index = parseLineItem(item, this.length);
    const [line, source] = [this.#viewAt(index), toValues('set', values, this.#array)];
    if (line) putInOrder({ ...target, operand: line }, source);
    else put(target, listed(index, this.length), source);
  }

  /** A copy of all the elements, along one axis. */
  copy(): ArrayOf<K, D> {
    refuseOptions('copy', arguments[0]);
    const { operand, dtype, size } = this.#array;
    return this.#array.derive(reshaped(cast(operand, dtype, 'C'), [size]));
  }

  #indicesOf(position: unknown): number[] {
    const { shape, size } = this.#array.operand.data;
    return unravel(checkIndex(position, size, 0), shape);
  }

  /** A view of what `index` selects, if it is a slice and the strides allow one. */
  #viewAt(index: Slice | Operand): Operand | null {
    if (index instanceof Operand) return null;
    const line = reshapedWithoutCopy(this.#array.operand, [this.length]);
    return line && line.map((view) => indexView(view, [index]));
  }
}

watchIndices(FlatView.prototype, (index) => `a.flat.set(${index}, value)`);
