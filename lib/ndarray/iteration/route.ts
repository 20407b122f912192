/** The path that one walk takes through several operands. */
import { broadcastView, isContiguous, type Order, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import type { Operand } from '../../operand/operand.js';
import { reshapedWithoutCopy } from '../../operand/reshape.js';
import { rangeError, show } from '../../support/errors.js';
import {
  checkShape,
  commonShape,
  type Shape,
  showShape,
  sizeOf,
  upTo,
} from '../../support/shape.js';

export interface Route {
  readonly shape: Shape;
  /** From the one that changes most slowly to the fastest. */
  readonly axes: readonly number[];
  /** The axes that are walked from their end. */
  readonly reversed: readonly number[];
}

/** Throws unless `axes` has one of an operand's axes, or -1, for each of `ndim`. */
export function checkOpAxes(axes: readonly number[], ndim: number, operandNdim: number): void {
  const named = axes.filter((axis) => axis !== -1);
  const isValid = (axis: number, i: number): boolean =>
    axis >= 0 && axis < operandNdim && named.indexOf(axis) === i;
  if (axes.length === ndim && named.every(isValid)) return;
  const expected = `${ndim} different axes of an operand with ${operandNdim}, or -1 for none`;
  throw rangeError('AXIS', `opAxes must list ${expected}; got ${show(axes)}`);
}

/** The given axes of a view, with one of length 1 for each -1. */
export function remapped(view: View, axes: readonly number[] | null): View {
  if (axes === null) return view;
  if (view.shape.some((extent, axis) => extent === 0 && !axes.includes(axis)))
    throw rangeError('AXIS', `opAxes must not leave out an empty axis, got ${show(axes)}`);
  return view.withLayout(
    axes.map((axis) => view.shape[axis] ?? 1),
    axes.map((axis) => view.strides[axis] ?? 0),
  );
}

/** The shape that `views` broadcast to, which must agree with the lengths that `wanted` gives. */
export function shapeOfWalk(views: readonly View[], wanted: readonly number[] | null): Shape {
  const least = checkShape(wanted?.map((extent) => (extent === -1 ? 1 : extent)) ?? []);
  const shape = commonShape([least, ...views.map((view) => view.shape)]);
  if (wanted === null) return shape;
  if (shape.every((extent, axis) => wanted[axis] === extent || wanted[axis] === -1)) return shape;
  throw rangeError(
    'SHAPE',
    `itershape is ${show(wanted)}, but the operands need ${showShape(shape)}`,
  );
}

/** The axes in the order of memory, where the views agree on one, and otherwise in C order. */
function agreedOrder(views: readonly View[], ndim: number): number[] {
  const moves = ({ shape, strides }: View, axis: number): boolean =>
    shape[axis] > 1 && strides[axis] !== 0;
  const order: number[] = [];
  for (let axis = ndim; axis-- > 0;) {
    let place = 0;
    for (const [i, other] of order.entries()) {
      const voters = views.filter((view) => moves(view, axis) && moves(view, other));
      if (voters.some(({ strides }) => Math.abs(strides[other]) <= Math.abs(strides[axis]))) break;
      if (voters.length > 0) place = i + 1;
    }
    order.splice(place, 0, axis);
  }
  return order;
}

export function routeThrough(
  given: readonly View[],
  shape: Shape,
  order: Order,
  mayReverse: boolean,
): Route {
  const axes = upTo(shape.length);
  if (order !== 'K') {
    const isFortran =
      order === 'A' ? given.every((view) => isContiguous(view, 'F')) : order === 'F';
    return { shape, axes: isFortran ? axes.reverse() : axes, reversed: [] };
  }
  const views = given.map((view) => broadcastView(view, shape));
  const goesBack = (axis: number): boolean =>
    views.some(({ strides }) => strides[axis] < 0) &&
    views.every(({ strides }) => strides[axis] <= 0);
  return {
    shape,
    axes: agreedOrder(views, shape.length),
    reversed: mayReverse ? axes.filter(goesBack) : [],
  };
}

/** A view whose C order is that of the route. */
export function alongRoute(view: View, { shape, axes, reversed }: Route): View {
  const turn = (whole: View, axis: number): View =>
    sliceAxis(whole, axis, shape[axis] - 1, shape[axis], -1);
  return reversed.reduce(turn, broadcastView(view, shape)).withAxes(axes);
}

/** Operands of one shape, with as many of their last axes merged into one as all of them allow. */
export function withLongestRuns(operands: readonly Operand[]): Operand[] {
  const [{ shape }] = operands;
  for (let outer = 0; ; outer++) {
    const wanted = [...shape.slice(0, outer), sizeOf(shape.slice(outer))];
    const merged = operands.map((operand) => reshapedWithoutCopy(operand, wanted));
    if (merged.every((operand) => operand !== null)) return merged;
  }
}
