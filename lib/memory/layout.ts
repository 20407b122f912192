/** Arithmetic on shapes and strides. Nothing here touches an element. */
import { type Field, partOf } from '../dtype/dtype.js';
import { rangeError } from '../support/errors.js';
import { checkChoice } from '../support/options.js';
import { checkDimensions, sameShape, type Shape, showShape, upTo } from '../support/shape.js';
import type { View } from './view.js';

/** Row-major, column-major, 'F' only if the input is, or as near to the input as possible. */
export type Order = 'C' | 'F' | 'A' | 'K';

const ORDERS: readonly Order[] = ['C', 'F', 'A', 'K'];

export function checkOrder<Choice extends Order = Order>(
  value: unknown,
  fallback: NoInfer<Choice>,
  choices = ORDERS as readonly Choice[],
): Choice {
  return checkChoice('order', value, choices, fallback);
}

/** The strides of packed items. `axes` lists the axes from the outermost to the innermost. */
export function packedStrides(shape: Shape, itemsize: number, axes?: readonly number[]): number[] {
  const strides = shape.slice();
  for (let i = shape.length, stride = itemsize; i-- > 0;) {
    const axis = axes === undefined ? i : axes[i];
    strides[axis] = stride;
    stride *= Math.max(shape[axis], 1);
  }
  return strides;
}

export function isContiguous(view: View, order: 'C' | 'F' = 'C'): boolean {
  const { shape, strides, ndim } = view;
  if (view.size === 0) return true;
  for (let i = 0, expected = view.dtype.itemsize; i < ndim; i++) {
    const axis = order === 'C' ? ndim - 1 - i : i;
    if (shape[axis] !== 1 && strides[axis] !== expected) return false;
    expected *= shape[axis];
  }
  return true;
}

/** Whether a copy in this order would be no better laid out than the view is. */
export function hasOrder(view: View, order: Order): boolean {
  if (order === 'A') return isContiguous(view) || isContiguous(view, 'F');
  return order === 'K' || isContiguous(view, order);
}

export function isAligned({ memory, dtype, shape, strides, offset, size }: View): boolean {
  const fits = (bytes: number): boolean => bytes % dtype.alignment === 0;
  if (size === 0) return true;
  return (
    fits(memory.bytes.byteOffset + offset) &&
    strides.every((stride, axis) => shape[axis] === 1 || fits(stride))
  );
}

/** `axes` from the farthest apart in memory to the nearest. Those that go nowhere stay in place. */
export function inMemoryOrder(
  { shape, strides }: View,
  axes: readonly number[],
): readonly number[] {
  if (axes.length < 2) return axes;
  const moves = (axis: number): boolean => shape[axis] > 1 && strides[axis] !== 0;
  const sorted = axes.filter(moves).sort((a, b) => Math.abs(strides[b]) - Math.abs(strides[a]));
  let next = 0;
  return axes.map((axis) => (moves(axis) ? sorted[next++] : axis));
}

/** The axes, outermost first, of a new array that follows `view` in the given order. */
export function axesInOrder(view: View, order: Order): readonly number[] {
  const axes = upTo(view.ndim);
  if (order === 'K') return inMemoryOrder(view, axes);
  const isFortran = order === 'A' ? !isContiguous(view) && isContiguous(view, 'F') : order === 'F';
  return isFortran ? axes.reverse() : axes;
}

export function broadcastView(view: View, shape: Shape): View {
  if (sameShape(view.shape, shape)) return view;
  const added = shape.length - view.ndim;
  if (added < 0 || view.shape.some((extent, i) => extent !== 1 && extent !== shape[i + added])) {
    throw rangeError(
      'SHAPE',
      `cannot broadcast shape ${showShape(view.shape)} to ${showShape(shape)}`,
    );
  }
  const strides = shape.map((extent, axis) =>
    axis >= added && view.shape[axis - added] === extent ? view.strides[axis - added] : 0,
  );
  return view.withLayout(shape, strides);
}

/** With its last two axes exchanged. */
export function transposed(view: View): View {
  return view.withAxes(upTo(view.ndim).toSpliced(-2, 2, view.ndim - 1, view.ndim - 2));
}

/** Repeats the view along new axes, which go before axis `at`. */
export function withNewAxes(view: View, at: number, extents: Shape): View {
  if (extents.length === 0) return view;
  checkDimensions(view.ndim + extents.length);
  return view.withLayout(
    view.shape.toSpliced(at, 0, ...extents),
    view.strides.toSpliced(at, 0, ...extents.map(() => 0)),
  );
}

/** `count` elements along `axis`, from index `start` on, `step` apart. */
export function sliceAxis(view: View, axis: number, start: number, count: number, step = 1): View {
  const stride = view.strides[axis];
  return view.withLayout(
    view.shape.with(axis, count),
    view.strides.with(axis, count > 1 ? stride * step : stride),
    count === 0 ? view.offset : view.offset + start * stride,
  );
}

export function reversedAlong(view: View, axis: number): View {
  return sliceAxis(view, axis, view.shape[axis] - 1, view.shape[axis], -1);
}

/** The elements at one index of `axis`, without that axis. */
export function pickAlong(view: View, axis: number, index: number): View {
  const { shape, strides, offset } = view;
  const at = offset + index * strides[axis];
  return view.withLayout(shape.toSpliced(axis, 1), strides.toSpliced(axis, 1), at);
}

/** Drops leading axes of length 1, which NumPy lets a value have beyond the `ndim` of its target. */
export function trimmedTo(view: View, ndim: number): View {
  return view.ndim > ndim && view.shape[0] === 1 ? trimmedTo(pickAlong(view, 0, 0), ndim) : view;
}

/** The same elements, in C order, with another shape of the same size; null if that takes a copy. */
export function reshapedView(view: View, shape: Shape): View | null {
  if (sameShape(view.shape, shape)) return view;
  if (isContiguous(view)) return view.withLayout(shape, packedStrides(shape, view.dtype.itemsize));
  const strides = shape.slice();
  // From the innermost axis out, each new axis takes its elements from a run of equal steps.
  let source = view.ndim;
  let run = 1;
  let stride = view.dtype.itemsize;
  for (let axis = shape.length; axis-- > 0;) {
    while (run % shape[axis] !== 0) {
      if (view.shape[--source] === 1) continue;
      if (run === 1) stride = view.strides[source];
      else if (view.strides[source] !== run * stride) return null;
      run *= view.shape[source];
    }
    strides[axis] = stride;
    stride *= shape[axis];
    run /= shape[axis];
  }
  return view.withLayout(shape, strides);
}

/** Makes the axes of a subarray dtype the view's own. */
export function withoutSubarray(view: View): View {
  const { subdtype } = view.dtype;
  if (subdtype === null) return view;
  const [base, shape] = subdtype;
  checkDimensions(view.ndim + shape.length);
  const strides = [...view.strides, ...packedStrides(shape, base.itemsize)];
  return withoutSubarray(view.withDType(base).withLayout([...view.shape, ...shape], strides));
}

export function fieldView(view: View, { dtype, offset }: Field): View {
  return withoutSubarray(view.withDType(dtype, offset));
}

/** The real and imaginary parts of complex numbers, or real numbers as they are. */
export function partsOf(view: View): View[] {
  const part = partOf(view.dtype);
  if (view.dtype.kind !== 'c') return [view];
  return [view.withDType(part), view.withDType(part, part.itemsize)];
}

/** The first byte of the view and the byte after its last, counted in its memory. */
export function byteRange({ shape, strides, offset, dtype }: View): [number, number] {
  let [low, high] = [offset, offset + dtype.itemsize];
  for (let axis = 0; axis < shape.length; axis++) {
    const reach = (shape[axis] - 1) * strides[axis];
    if (reach < 0) low += reach;
    else high += reach;
  }
  return [low, high];
}

/** The same for any bytes that could be the same memory, as two SharedArrayBuffer objects can. */
function storeOf({ buffer }: DataView): unknown {
  return buffer instanceof SharedArrayBuffer ? buffer.byteLength : buffer;
}

const hasBytes = ({ size, memory }: View): boolean => size > 0 && memory.isAllocated;

/** Goes by the bytes that each view spans, so interleaved views count as overlapping. */
export function mayOverlap(a: View, b: View): boolean {
  if (!hasBytes(a) || !hasBytes(b)) return false;
  const [first, second] = [a.memory.bytes, b.memory.bytes];
  if (storeOf(first) !== storeOf(second)) return false;
  const shift = second.byteOffset - first.byteOffset;
  const [[aLow, aHigh], [bLow, bHigh]] = [byteRange(a), byteRange(b)];
  return aLow < bHigh + shift && bLow + shift < aHigh;
}

/** As `mayOverlap` with any of `views`, in constant time: those of one buffer count as one span. */
export function overlapTest(views: readonly View[]): (view: View) => boolean {
  const spans = new Map<unknown, readonly [number, number]>();
  const placeOf = (view: View): [store: unknown, low: number, high: number] => {
    const [{ bytes }, [low, high]] = [view.memory, byteRange(view)];
    return [storeOf(bytes), bytes.byteOffset + low, bytes.byteOffset + high];
  };
  for (const [store, low, high] of views.filter(hasBytes).map(placeOf)) {
    const [start, end] = spans.get(store) ?? [low, high];
    spans.set(store, [Math.min(start, low), Math.max(end, high)]);
  }
  return (view) => {
    if (!hasBytes(view)) return false;
    const [store, low, high] = placeOf(view);
    const span = spans.get(store);
    return span !== undefined && low < span[1] && span[0] < high;
  };
}

/** Whether writing `out` could change an element of `input` before a loop has read it. */
export function clobbers(out: View, input: View): boolean {
  const isElementForElement =
    out.memory === input.memory &&
    out.offset === input.offset &&
    out.dtype.itemsize === input.dtype.itemsize &&
    sameShape(out.shape, input.shape) &&
    sameShape(out.strides, input.strides) &&
    out.dtype.members === null;
  return !isElementForElement && mayOverlap(out, input);
}

/** Consecutive parts of a view in C order, each of at most `limit` elements, or else of one. */
export function* blocksOf(view: View, limit: number): Generator<View> {
  if (view.size === 0) return;
  if (view.size <= Math.max(limit, 1)) {
    yield view;
    return;
  }
  const [extent] = view.shape;
  const rows = Math.floor(limit / (view.size / extent));
  for (let row = 0; row < extent; row += Math.max(rows, 1)) {
    if (rows === 0) yield* blocksOf(pickAlong(view, 0, row), limit);
    else yield sliceAxis(view, 0, row, Math.min(rows, extent - row));
  }
}
