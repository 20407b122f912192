import type { ArrayInput, Checked, KindOf, OutOr } from '../../array/inputs.js';
import type { ArrayOf, Joined, Kind } from '../../array/kinds.js';
import { ArrayState } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import { assign } from '../../operand/assign.js';
import { hasMasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { rangeError } from '../../support/errors.js';
import { type NoOptions, refuseOptions } from '../../support/options.js';
import { showShape } from '../../support/shape.js';
import {
  callChoose,
  callCompress,
  callDiagonal,
  callNonzero,
  callPut,
  callRepeat,
  callTake,
  callTrace,
  toValues,
} from './calls.js';
import type { IndexArray } from './indexing.js';
import type {
  AxisOptions,
  ChooseOptions,
  Chosen,
  CompressOptions,
  DiagonalOptions,
  PutOptions,
  TakeOptions,
  Traced,
  TraceOptions,
} from './types.js';

/** The methods that pick elements by position. */
export abstract class SelectionMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends ArrayState<D, K> {
  /** A copy of the elements at flat positions, or of the slabs at indices of one axis. */
  take<I extends ArrayInput, const O extends TakeOptions = NoOptions>(
    indices: I,
    options?: Checked<O, TakeOptions>,
  ): OutOr<O, ArrayOf<Joined<K, KindOf<I>>, D>>;
  take(indices: unknown, options?: TakeOptions): unknown {
    return callTake(this, indices, options);
  }

  /** Writes `values`, repeated as needed, at flat positions. */
  put(indices: IndexArray, values: ArrayInput, options?: PutOptions): void {
    callPut(this, indices, values, options);
  }

  /** Sets every element to one value. Masked elements stay masked; `assign` unmasks them. */
  fill(value: ArrayInput): void {
    refuseOptions('fill', arguments[1]);
    const [target, element] = [this.target(), toValues('fill', value, this, 0)];
    if (element.data.ndim > 0)
      throw rangeError('SHAPE', `fill takes one element, got shape ${showShape(element.shape)}`);
    const { data, mask } = target.operand;
    if (mask && hasMasked(element)) assign({ ...target, hardMask: true }, element);
    else assign(target.hardMask ? target : { ...target, operand: new Operand(data) }, element);
  }

  /** A copy with each element, or each slab along an axis, repeated: all alike, or each by its own count. */
  repeat(repeats: IndexArray, options?: AxisOptions): this {
    return callRepeat(this, repeats, options) as this;
  }

  /** A copy of the elements, or the slabs along an axis, for which `condition` is true. */
  compress<const O extends CompressOptions = NoOptions>(
    condition: ArrayInput,
    options?: Checked<O, CompressOptions>,
  ): OutOr<O, this>;
  compress(condition: unknown, options?: CompressOptions): unknown {
    return callCompress(this, condition, options);
  }

  /** For each integer of this array, the matching element of the choice with that number. */
  choose<C extends ArrayInput, const O extends ChooseOptions = NoOptions>(
    choices: C,
    options?: Checked<O, ChooseOptions>,
  ): Chosen<K, C, O>;
  choose(choices: unknown, options?: ChooseOptions): unknown {
    return callChoose(this, choices, options);
  }

  /** For each axis, the indices of the elements that are true and not masked, in C order. */
  nonzero(): ArrayOf<'plain', 'int64'>[] {
    refuseOptions('nonzero', arguments[0]);
    return callNonzero(this.operand) as ArrayOf<'plain', 'int64'>[];
  }

  /** A read-only view of a diagonal, along a last axis that takes the place of two others. */
  diagonal(options?: DiagonalOptions): this {
    return callDiagonal(this, options) as this;
  }

  /** The sums along a diagonal. For a matrix it has no axes, and `item()` gives the element. */
  trace<const O extends TraceOptions = NoOptions>(
    options?: Checked<O, TraceOptions>,
  ): Traced<D, K, O>;
  trace(options?: TraceOptions): unknown {
    return callTrace(this, options);
  }
}
