import type { Kind, WithRows } from '../../array/kinds.js';
import { ArrayState } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import { checkOrder, isContiguous, type Order } from '../../memory/layout.js';
import { cast } from '../../operand/assign.js';
import { flattened, reshaped, resolveShape, reversedAxes } from '../../operand/reshape.js';
import { rangeError, show } from '../../support/errors.js';
import { checkBoolean, checkOptions, refuseOptions } from '../../support/options.js';
import {
  checkAxes,
  checkAxis,
  isWhole,
  type ShapeLike,
  showShape,
  upTo,
} from '../../support/shape.js';

export interface ReshapeOptions {
  /** The order in which elements are read and placed. */
  readonly order?: 'C' | 'F' | 'A';
  /** True always copies, and false throws if a view is impossible. */
  readonly copy?: boolean | null;
}

/** The methods that rearrange axes. */
export abstract class ShapeMethods<out D extends DTypeTag, out K extends Kind> extends ArrayState<
  D,
  K
> {
  /** The same elements in two axes or more, of which one may have length -1. A view if it can be. */
  reshape(shape: readonly [number, number, ...number[]], options?: ReshapeOptions): WithRows<this>;
  /** The same elements in another shape, in which one length may be -1. A view if it can be. */
  reshape(shape: ShapeLike, options?: ReshapeOptions): this;
  reshape(shape: ShapeLike, options?: ReshapeOptions): unknown {
    const given = checkOptions('reshape', options, ['order', 'copy']);
    const { data, dtype } = this.operand;
    const order = checkOrder(given.order, 'C', ['C', 'F', 'A']);
    const isFortran =
      order === 'F' || (order === 'A' && !isContiguous(data) && isContiguous(data, 'F'));
    const source = checkBoolean('copy', given.copy, false)
      ? cast(this.operand, dtype, isFortran ? 'F' : 'C')
      : this.operand;
    const result = reshaped(source, resolveShape(shape, data.size), isFortran);
    if (given.copy === false && result.data.memory !== data.memory) {
      throw rangeError(
        'SHAPE',
        `these strides cannot take shape ${showShape(result.shape)} without a copy`,
      );
    }
    return this.derive(result);
  }

  /** The elements along one axis. A view if the array is contiguous in that order. */
  ravel(options?: { readonly order?: Order }): this {
    const order = checkOrder(checkOptions('ravel', options, ['order']).order, 'C');
    const flat = flattened(this.operand, order);
    return this.derive(isContiguous(flat.data) ? flat : cast(flat, flat.dtype));
  }

  /** As `ravel`, but always a copy. */
  flatten(options?: { readonly order?: Order }): this {
    const order = checkOrder(checkOptions('flatten', options, ['order']).order, 'C');
    return this.derive(flattened(cast(this.operand, this.dtype, order), order));
  }

  /** A view with the axes reversed. */
  get T(): this {
    return this.transpose();
  }

  /** A view with the axes in the given order, or reversed. */
  transpose(axes?: readonly number[] | null): this {
    refuseOptions('transpose', arguments[1]);
    if (axes === undefined || axes === null) return this.derive(this.operand.map(reversedAxes));
    const order = checkAxes(axes, this.ndim, 'axes');
    if (order.length !== this.ndim) {
      throw rangeError('AXIS', `axes must list all ${this.ndim} axes, got ${show(axes)}`);
    }
    return this.derive(this.operand.map((view) => view.withAxes(order)));
  }

  /** A view with two axes exchanged. */
  swapaxes(axis1: number, axis2: number): this {
    refuseOptions('swapaxes', arguments[2]);
    const [a, b] = [checkAxis(axis1, this.ndim, 'axis1'), checkAxis(axis2, this.ndim, 'axis2')];
    return this.transpose(upTo(this.ndim).with(a, b).with(b, a));
  }

  /** A view without the given axes, which must have length 1, or without all such axes. */
  squeeze(options?: { readonly axis?: number | readonly number[] | null }): this {
    const { axis = null } = checkOptions('squeeze', options, ['axis']);
    const { shape, ndim } = this;
    const dropped = isWhole(axis, ndim)
      ? upTo(ndim).filter((i) => shape[i] === 1)
      : checkAxes(axis, ndim);
    if (dropped.some((i) => shape[i] !== 1)) {
      throw rangeError(
        'SHAPE',
        `axis ${show(axis)} of shape ${showShape(shape)} does not have length 1`,
      );
    }
    const kept = upTo(ndim).filter((i) => !dropped.includes(i));
    return this.derive(this.operand.map((view) => view.withAxes(kept)));
  }
}
