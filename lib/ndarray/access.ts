import { bytesOf, type OwnBytes, type TypedArrayOf, typedArrayOf } from '../array/bytes.js';
import { toAssigned } from '../array/convert.js';
import { elementAt, writeScalar } from '../array/elements.js';
import type { ArrayInput } from '../array/inputs.js';
import type { ArrayOf, Kind } from '../array/kinds.js';
import type { ElementOf, ListOf } from '../array/record-view.js';
import { withFields } from '../array/reinterpret.js';
import { ArrayState } from '../array/state.js';
import { jsonValues, nestedValues } from '../array/values/to-values.js';
import { assignAt, type IndexItem, select, selectedAxes } from '../compute/selection/indexing.js';
import type { BaseOf, DTypeTag, FieldName, FieldTag, Struct } from '../dtype/names.js';
import { checkOrder, type Order } from '../memory/layout.js';
import { assign } from '../operand/assign.js';
import { requireUnmasked } from '../operand/masks.js';
import { checkIndex } from '../operand/slicing.js';
import { rangeError, show, typeError } from '../support/errors.js';
import { checkOptions, refuseOptions } from '../support/options.js';
import { unravel } from '../support/shape.js';

type SomeFields<D extends DTypeTag, Names> =
  D extends Struct<infer Fields> ? Struct<{ [Name in keyof Fields & Names]: Fields[Name] }> : never;

function checkList(name: string, value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw typeError('ARGUMENT', `${name} must be a list, got ${show(value)}`);
}

/** The methods that read and write elements. */
export abstract class AccessMethods<out D extends DTypeTag, out K extends Kind> extends ArrayState<
  D,
  K
> {
  /** One element, with an index for each axis. Negative indices count from the end. */
  get(...indices: (number | bigint)[]): ElementOf<D, K> {
    return elementAt(this, indices) as ElementOf<D, K>;
  }

  /** The element with an index for each axis, as `get` gives it. */
  item(
    first: number | bigint,
    second: number | bigint,
    ...more: (number | bigint)[]
  ): ElementOf<D, K>;
  /** The only element, or the one at a position in C order, or at a list of indices. */
  item(index?: number | bigint | readonly number[]): ElementOf<D, K>;
  item(index?: unknown, ...more: unknown[]): ElementOf<D, K> {
    refuseOptions('item', more.at(-1));
    if (Array.isArray(index)) return this.get(...(index as number[]));
    // As a callback of `map`, it also gets a position and a list.
    if (more.length > 0 && more.every((i) => typeof i === 'number' || typeof i === 'bigint'))
      return this.get(index as number, ...more);
    if (index === undefined && this.size !== 1) {
      throw rangeError('INDEX', `item needs an index, since the array has ${this.size} elements`);
    }
    return this.get(...unravel(checkIndex(index ?? 0, this.size, 0), this.shape));
  }

  /**
   * Part of the array, by NumPy's rules: a copy if any item is an array, a list or a boolean, and
   * otherwise a view.
   *
   * @example
   * const a = arange(6).reshape([2, 3]);
   * a.index('1:', '::-1').tolist(); // => [ [ 5, 4, 3 ] ]
   * a.index(a.greater(3)).tolist(); // => [ 4, 5 ]
   */
  index(...items: IndexItem[]): this {
    return this.derive(select(this.operand, items));
  }

  /**
   * Assigns `value`, broadcast, to what `index(...items)` selects.
   *
   * @example
   * const a = zeros([2, 2]);
   * a.set([':', 0], [1, 2]);
   * a.tolist(); // => [ [ 1, 0 ], [ 2, 0 ] ]
   */
  set(items: readonly IndexItem[], value: ArrayInput): void {
    refuseOptions('set', arguments[2]);
    const target = this.target();
    if (writeScalar(target, checkList('the index of set', items), value)) return;
    const ndim = (): number => selectedAxes(this.ndim, items);
    assignAt(target, items, toAssigned(value, this.dtype, ndim));
  }

  /** Assigns `value`, broadcast, to the whole array, and returns the array. */
  assign(value: ArrayInput): this {
    refuseOptions('assign', arguments[1]);
    assign(
      this.target(),
      toAssigned(value, this.dtype, () => this.ndim),
    );
    return this;
  }

  /** A view of one field of every record. The axes of a subarray field come last. */
  field<Name extends FieldName<D>>(name: Name): ArrayOf<K, BaseOf<FieldTag<D, Name>>>;
  field(name: string): unknown {
    refuseOptions('field', arguments[1]);
    return this.derive(this.operand.field(name));
  }

  /** A view of some fields, which keep their offsets in records of the same size. */
  fields<const Name extends FieldName<D>>(names: readonly Name[]): ArrayOf<K, SomeFields<D, Name>>;
  fields(names: readonly string[]): unknown {
    refuseOptions('fields', arguments[1]);
    return this.derive(withFields(this.operand, checkList('names', names)));
  }

  /**
   * Nested lists, with plain objects for records and null for masked elements. The static type
   * takes records to lie along one axis; `tolist<2>()` says how many axes an array has.
   */
  tolist<Axes extends number = number>(): ListOf<D, K, Axes>;
  tolist(): unknown {
    refuseOptions('tolist', arguments[0]);
    return nestedValues(this.operand);
  }

  /** As `tolist`, with strings for 64-bit integers, long doubles, NaN and the infinities. */
  toJSON(): unknown {
    refuseOptions('toJSON', arguments[0]);
    return jsonValues(this.operand);
  }

  /**
   * The elements in C order. It shares memory with the array where the layout allows and the array
   * is writeable. Floats narrower than float32 are widened. Throws if any element is masked.
   *
   * @example
   * array([1, 2], { dtype: 'int16' }).toTypedArray(); // => Int16Array(2) [ 1, 2 ]
   * ma.array([1, null]).toTypedArray(); // throws ERR_NDMASK_MASKED
   */
  toTypedArray(): TypedArrayOf<D> {
    refuseOptions('toTypedArray', arguments[0]);
    return typedArrayOf(
      requireUnmasked('a typed array', this.operand),
      this.flags.writeable,
    ) as TypedArrayOf<D>;
  }

  /** A copy of the bytes of the elements, with zeros between the fields of records. */
  tobytes(options?: { readonly order?: Order }): OwnBytes {
    const { order } = checkOptions('tobytes', options, ['order']);
    return bytesOf(this.operand.data, checkOrder(order, 'C'));
  }
}
