/** Copies of a whole view, one after another. */
import type { ArrayInput } from '../../array/inputs.js';
import { reshapedView, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { unwrittenView, zeroedView } from '../../operand/allocate.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { checkCount, refuseOptions } from '../../support/options.js';
import {
  checkDimensions,
  checkIntegers,
  checkShape,
  type Shape,
  type ShapeLike,
  sizeOf,
  upTo,
} from '../../support/shape.js';
import { shapeable } from './arguments.js';
import type { Rearranged } from './types.js';

/** Rows shorter than this cost more to step between than to copy. */
const LONG_ROW = 1024;

/** `out` is packed, so it takes any shape of its size. */
function fill(out: View, from: View): void {
  transfer(reshapedView(out, from.shape) as View, from);
}

/** A copy with `counts` repeats along the last axes. More counts than axes add leading axes. */
export function tiled(view: View, counts: Shape): View {
  const ndim = Math.max(view.ndim, counts.length);
  checkDimensions(ndim);
  const ones = (length: number): number[] => upTo(ndim - length).fill(1);
  const [source, repeats] = [
    withNewAxes(view, 0, ones(view.ndim)),
    [...ones(counts.length), ...counts],
  ];
  const shape = source.shape.map((length, axis) => length * repeats[axis]);
  const repeatsWhole = repeats.every(
    (n, axis) => n === 1 || sizeOf(source.shape.slice(0, axis)) === 1,
  );
  if (repeatsWhole || sizeOf(shape) === 0) return cycled(source, shape);
  const out = unwrittenView(view.dtype, shape);
  const paired = source.withLayout(
    source.shape.flatMap((length, axis) => [repeats[axis], length]),
    source.strides.flatMap((stride) => [0, stride]),
  );
  // Without its axes of length 1, it is within the limit on dimensions.
  fill(out, paired.withAxes(upTo(paired.ndim).filter((axis) => paired.shape[axis] > 1)));
  return out;
}

/** A new view of `shape` with the elements in C order, over and over. With none, it has zeros. */
export function cycled(view: View, shape: Shape): View {
  if (view.size === 0 || sizeOf(shape) === 0) return zeroedView(view.dtype, shape);
  const out = unwrittenView(view.dtype, shape);
  const flat = reshapedView(out, [out.size]) as View;
  const packed = (whole: View): View =>
    reshapedView(whole, [whole.size]) ?? packed(copyOf(whole, whole.dtype, 'C'));
  const once = packed(view);
  const perRow = out.size > 4 * LONG_ROW ? Math.ceil(LONG_ROW / once.size) : 1;
  const row = packed(withNewAxes(once, 0, [perRow]));
  const [rows, rest] = [Math.floor(out.size / row.size), out.size % row.size];
  if (rows > 0) fill(sliceAxis(flat, 0, 0, rows * row.size), withNewAxes(row, 0, [rows]));
  if (rest > 0) fill(sliceAxis(flat, 0, rows * row.size, rest), sliceAxis(row, 0, 0, rest));
  return out;
}

/** Copies of an array side by side, `reps` of them along each of the last axes. */
export function tile<A extends ArrayInput>(a: A, reps: ShapeLike): Rearranged<A> {
  refuseOptions('tile', arguments[2]);
  const array = shapeable(a);
  const counts = checkIntegers('reps', reps).map((count) => checkCount('reps', count));
  return array.derive(array.operand.rebuild((view) => tiled(view, counts)));
}

/** A new array of any shape, filled with the elements of `a` over and over; or zeros if it has none. */
export function resize<A extends ArrayInput>(a: A, newShape: ShapeLike): Rearranged<A> {
  refuseOptions('resize', arguments[2]);
  const [array, shape] = [shapeable(a), checkShape(newShape)];
  return array.derive(array.operand.rebuild((view) => cycled(view, shape)));
}
