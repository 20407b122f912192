/** Views with the axes of an array changed. */
import type { ArrayInput } from '../../array/inputs.js';
import type { Kind } from '../../array/kinds.js';
import { type Order, sliceAxis, withNewAxes } from '../../memory/layout.js';
import { withAtLeast } from '../../operand/reshape.js';
import { rangeError, show } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { checkInteger, checkOptions, refuseOptions } from '../../support/options.js';
import {
  checkAxes,
  checkAxis,
  checkDimensions,
  checkIntegers,
  type ShapeLike,
  upTo,
} from '../../support/shape.js';
import { shapeable } from './arguments.js';
import type { ReshapeOptions } from './methods.js';
import type { Rearranged } from './types.js';

export type Axes = number | readonly number[];

export interface AxesOption {
  readonly axis?: Axes | null;
}

/** The same elements in another shape, in which one length may be -1. A view if it can be. */
export function reshape<A extends ArrayInput>(
  a: A,
  shape: ShapeLike,
  options?: ReshapeOptions,
): Rearranged<A> {
  return shapeable(a).reshape(shape, options) as Rearranged<A>;
}

/** The elements along one axis. A view if the array is contiguous in that order. */
export function ravel<A extends ArrayInput>(
  a: A,
  options?: { readonly order?: Order },
): Rearranged<A> {
  return shapeable(a).ravel(options) as Rearranged<A>;
}

/** A view with the axes in the given order, or reversed. */
export function transpose<A extends ArrayInput>(
  a: A,
  axes?: readonly number[] | null,
): Rearranged<A> {
  refuseOptions('transpose', arguments[2]);
  return shapeable(a).transpose(axes) as Rearranged<A>;
}

/** A view with two axes exchanged. */
export function swapaxes<A extends ArrayInput>(a: A, axis1: number, axis2: number): Rearranged<A> {
  refuseOptions('swapaxes', arguments[3]);
  return shapeable(a).swapaxes(axis1, axis2) as Rearranged<A>;
}

/** A view without the given axes, which must have length 1, or without all such axes. */
export function squeeze<A extends ArrayInput>(a: A, options?: AxesOption): Rearranged<A> {
  return shapeable(a).squeeze(options) as Rearranged<A>;
}

/** A view with some axes in new places, and the others in their old order. */
export function moveaxis<A extends ArrayInput>(
  a: A,
  source: Axes,
  destination: Axes,
): Rearranged<A> {
  refuseOptions('moveaxis', arguments[3]);
  const array = shapeable(a);
  const from = checkAxes(source, array.ndim, 'source');
  const to = checkAxes(destination, array.ndim, 'destination');
  if (from.length !== to.length) {
    const got = `${show(source)} and ${show(destination)}`;
    throw rangeError('AXIS', `source and destination must list as many axes, got ${got}`);
  }
  const others = upTo(array.ndim).filter((axis) => !from.includes(axis));
  const axes = upTo(array.ndim).map((at) => from[to.indexOf(at)] ?? others.shift());
  return array.transpose(axes) as Rearranged<A>;
}

/** A view with `axis` moved to just before the axis `start`, which is 0 by default. */
export function rollaxis<A extends ArrayInput>(
  a: A,
  axis: number,
  options?: { readonly start?: number },
): Rearranged<A> {
  const array = shapeable(a);
  const start = checkInteger('start', checkOptions('rollaxis', options, ['start']).start ?? 0);
  const from = checkAxis(axis, array.ndim);
  const before = start === array.ndim ? start : checkAxis(start, array.ndim, 'start');
  return moveaxis(array, from, from < before ? before - 1 : before) as Rearranged<A>;
}

/** A view with new axes of length 1. `axis` gives their places in the result. */
export function expandDims<A extends ArrayInput>(a: A, axis: Axes): Rearranged<A> {
  refuseOptions('expandDims', arguments[2]);
  const array = shapeable(a);
  const ndim = array.ndim + checkIntegers('axis', axis).length;
  checkDimensions(ndim);
  const added = checkAxes(axis, ndim).sort((x, y) => x - y);
  return array.derive(
    array.operand.map((whole) => added.reduce((view, at) => withNewAxes(view, at, [1]), whole)),
  );
}

/** A view with the given axes, or all, running backwards. */
export function flip<A extends ArrayInput>(m: A, options?: AxesOption): Rearranged<A> {
  const array = shapeable(m);
  const { shape, ndim } = array;
  const axes = checkAxes(checkOptions('flip', options, ['axis']).axis ?? upTo(ndim), ndim);
  return array.derive(
    array.operand.map((whole) =>
      axes.reduce((view, axis) => sliceAxis(view, axis, shape[axis] - 1, shape[axis], -1), whole),
    ),
  );
}

/** One array gives an array, and several give a list. */
export interface AtLeast<Floor extends Kind = 'plain'> {
  /**
   * A view with axes of length 1 added, if `a` has fewer than the name of the function asks for.
   */
  <A extends ArrayInput>(a: A): Rearranged<A, Floor>;
  /** A list with a view of each input, with as many axes as the name of the function asks for. */
  <List extends ArrayInput[]>(...arrays: List): { [I in keyof List]: Rearranged<List[I], Floor> };
}

function atLeast(ndim: 1 | 2 | 3): AtLeast {
  return named(`atleast${ndim}d`, (...inputs: unknown[]): unknown => {
    const arrays = inputs
      .map(shapeable)
      .map((a) => (a.ndim >= ndim ? a : a.derive(withAtLeast(a.operand, ndim))));
    return arrays.length === 1 ? arrays[0] : arrays;
  }) as AtLeast;
}

/** Each input as an array of one axis or more. */
export const atleast1d = atLeast(1);
/** Each input as an array of two axes or more: shape [n] becomes [1, n]. */
export const atleast2d = atLeast(2);
/** Each input as an array of three axes or more: [n] becomes [1, n, 1], and [m, n] [m, n, 1]. */
export const atleast3d = atLeast(3);
