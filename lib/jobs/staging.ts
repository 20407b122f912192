/** Copies of buffers that cannot be pinned, made and written back a slice at a time. */
import type { Backend } from '../backend/operations.js';
import { NUMERIC, rawBytes } from '../dtype/dtype.js';
import { packedStrides, sliceAxis } from '../memory/layout.js';
import type { Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import { type KernelCall, viewsOf, withViews } from './calls.js';
import type { Pace } from './pace.js';

const SLICE_BYTES = 1 << 18;

const bytesIn = ({ size, dtype }: View): number => size * dtype.itemsize;

/** The bytes that views of one memory span together. */
function spanOf(views: readonly View[]): View {
  let [start, end] = [Infinity, 0];
  for (const { offset, shape, strides, dtype } of views) {
    const reaches = strides.map((stride, axis) => stride * (shape[axis] - 1));
    const farthest = (pick: typeof Math.min): number =>
      reaches.reduce((at, reach) => at + pick(reach, 0), offset);
    start = Math.min(start, farthest(Math.min));
    end = Math.max(end, farthest(Math.max) + dtype.itemsize);
  }
  return new View(views[0].memory, NUMERIC.uint8, [end - start], [1], start);
}

/** Two views of one shape, in parts of at most SLICE_BYTES, or of one item. */
function* slicesOf(from: View, to: View): Generator<[from: View, to: View]> {
  if (from.size <= 1 || bytesIn(from) <= SLICE_BYTES) {
    yield [from, to];
    return;
  }
  const axis = from.shape.findIndex((extent) => extent > 1);
  const half = Math.floor(from.shape[axis] / 2);
  for (const [start, length] of [
    [0, half],
    [half, from.shape[axis] - half],
  ])
    yield* slicesOf(sliceAxis(from, axis, start, length), sliceAxis(to, axis, start, length));
}

const asRaw = (view: View): View => view.withDType(rawBytes(view.dtype.itemsize));

/**
 * Has `run` work on copies of the memories that `needsCopy` names. Only the elements of outputs go
 * back, since others may be writing to the bytes between them.
 */
export async function withCopies(
  backend: Backend,
  pace: Pace,
  call: KernelCall,
  needsCopy: (memory: Memory) => boolean,
  run: (call: KernelCall) => Promise<void>,
): Promise<void> {
  const move = async (source: View, target: View): Promise<void> => {
    for (const [from, to] of slicesOf(asRaw(source), asRaw(target))) {
      if (pace.isDue) await pace.pause();
      backend.copy([{ from, to, where: null }], from.size, 'default');
    }
  };
  const packedCopy = async (view: View): Promise<View> => {
    const { dtype, shape } = view;
    const memory = backend.allocate(bytesIn(view), false);
    const copy = new View(memory, dtype, shape, packedStrides(shape, dtype.itemsize), 0);
    await move(view, copy);
    return copy;
  };

  const { all, outputs } = viewsOf(call);
  const unsafe = all.filter(({ size, memory }) => size > 0 && needsCopy(memory));
  const copies = new Map<View, View>();
  for (const memory of new Set(unsafe.map((view) => view.memory))) {
    const views = unsafe.filter((view) => view.memory === memory);
    const span = spanOf(views);
    // A job on one slab of columns after another would otherwise copy the whole matrix for each.
    const isSparse = 2 * views.reduce((bytes, view) => bytes + bytesIn(view), 0) < span.size;
    if (isSparse && !outputs.some((view) => view.memory === memory)) {
      for (const view of views) copies.set(view, await packedCopy(view));
      continue;
    }
    const whole = (await packedCopy(span)).memory;
    for (const view of views) {
      const { dtype, shape, strides, offset } = view;
      copies.set(view, new View(whole, dtype, shape, strides, offset - span.offset));
    }
  }
  await run(withViews(call, (view) => copies.get(view) ?? view));
  for (const view of outputs) {
    const copy = copies.get(view);
    if (copy) await move(copy, view);
  }
}
