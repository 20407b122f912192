import { axesInOrder, type Order, reshapedView, withNewAxes } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { rangeError } from '../support/errors.js';
import {
  checkIntegers,
  checkShape,
  checkSize,
  type Shape,
  showShape,
  sizeOf,
  upTo,
} from '../support/shape.js';
import { cast } from './assign.js';
import { Operand } from './operand.js';

/** A shape for `size` elements, in which one length may be -1 for "the rest". */
export function resolveShape(wanted: unknown, size: number): Shape {
  const extents = checkIntegers('shape', wanted);
  const open = extents.indexOf(-1);
  const known = checkShape(open < 0 ? extents : extents.with(open, 1));
  const shape = open < 0 ? known : known.with(open, size / sizeOf(known));
  if (sizeOf(shape) === size && shape.every(Number.isInteger)) return shape;
  throw rangeError('SHAPE', `cannot reshape ${size} elements into shape ${showShape(extents)}`);
}

export function reversedAxes(view: View): View {
  return view.withAxes(upTo(view.ndim).reverse());
}

/** Null if the data or the mask would need a copy. */
export function reshapedWithoutCopy({ data, mask }: Operand, shape: Shape): Operand | null {
  const [newData, newMask] = [reshapedView(data, shape), mask && reshapedView(mask, shape)];
  return newData && (newMask || !mask) ? new Operand(newData, newMask) : null;
}

/** Reads and places the elements in C order, or in Fortran order. A view if it can be. */
export function reshaped(operand: Operand, shape: Shape, isFortran = false): Operand {
  // Without elements, any lengths would fit.
  checkSize(shape, operand.dtype.itemsize);
  if (isFortran) return reshaped(operand.map(reversedAxes), shape.toReversed()).map(reversedAxes);
  return reshapedWithoutCopy(operand, shape) ?? reshaped(cast(operand, operand.dtype, 'C'), shape);
}

/** The elements along one axis. A view if it can be. */
export function flattened(operand: Operand, order: Order = 'C'): Operand {
  const axes = axesInOrder(operand.data, order);
  return reshaped(
    operand.map((view) => view.withAxes(axes)),
    [operand.data.size],
  );
}

/** A view with axes of length 1 added as `atleast1d`, `atleast2d` and `atleast3d` add them. */
export function withAtLeast(operand: Operand, ndim: 1 | 2 | 3): Operand {
  if (operand.data.ndim >= ndim) return operand;
  const lower = ndim === 1 ? operand : withAtLeast(operand, ndim === 2 ? 1 : 2);
  return lower.map((view) => withNewAxes(view, ndim === 3 ? 2 : 0, [1]));
}
