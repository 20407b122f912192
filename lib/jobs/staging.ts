/** Copies of buffers that cannot be pinned, made and written back a slice at a time. */
import type { Backend } from '../backend/types.js';
import { View } from '../backend/view.js';
import { NUMERIC, rawBytes } from '../dtype/dtype.js';
import { sliceAxis } from '../ops/layout.js';
import type { Memory } from '../scalar/memory.js';
import { type KernelCall, viewsOf, withViews } from './calls.js';
import type { Pace } from './pace.js';

const SLICE_BYTES = 1 << 18;

/** The bytes of a memory from `start` on, in other memory. */
interface Stage {
  readonly start: number;
  readonly copy: Memory;
}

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

function staged({ dtype, shape, strides, offset }: View, { start, copy }: Stage): View {
  return new View(copy, dtype, shape, strides, offset - start);
}

/** The view in parts of at most SLICE_BYTES, or of one item. */
function* slicesOf(view: View): Generator<View> {
  if (view.size <= 1 || view.size * view.dtype.itemsize <= SLICE_BYTES) {
    yield view;
    return;
  }
  const axis = view.shape.findIndex((extent) => extent > 1);
  const half = Math.floor(view.shape[axis] / 2);
  yield* slicesOf(sliceAxis(view, axis, 0, half));
  yield* slicesOf(sliceAxis(view, axis, half, view.shape[axis] - half));
}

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
  const move = async (view: View, stage: Stage, way: 'in' | 'back'): Promise<void> => {
    for (const part of slicesOf(view)) {
      if (pace.isDue) await pace.pause();
      const [from, to] = way === 'in' ? [part, staged(part, stage)] : [staged(part, stage), part];
      backend.copy([{ from, to, where: null }], part.size, 'default');
    }
  };
  const { all, outputs } = viewsOf(call);
  const views = all.filter(({ size, memory }) => size > 0 && needsCopy(memory));
  const stages = new Map<Memory, Stage>();
  for (const memory of new Set(views.map((view) => view.memory))) {
    const span = spanOf(views.filter((view) => view.memory === memory));
    const stage = { start: span.offset, copy: backend.allocate(span.size, false) };
    await move(span, stage, 'in');
    stages.set(memory, stage);
  }
  await run(
    withViews(call, (view) => {
      const stage = stages.get(view.memory);
      return stage ? staged(view, stage) : view;
    }),
  );
  for (const view of outputs) {
    const stage = stages.get(view.memory);
    if (stage) await move(view.withDType(rawBytes(view.dtype.itemsize)), stage, 'back');
  }
}
