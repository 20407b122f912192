/** Reads and writes any view as the flat sequence of its elements, a chunk at a time. */
import type { DType } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { type Cast, numericCast, type Overflow } from '../../../scalar/numeric-cast.js';
import { codecOf, type Numeric } from '../../../scalar/numeric-codec.js';
import { sizeOf } from '../../../support/shape.js';
import { BLOCK } from '../../summation.js';
import { raiseFlags, type Run, runLoaderOf, storeIntegers, typedRun } from './runs.js';

export const CHUNK = BLOCK;

export type Chunk<T = Numeric> = Record<number, T>;

/** Gives elements [start, start + count), valid until the next call. */
export type Reader<T = Numeric> = (start: number, count: number) => Chunk<T>;

/** Stores elements [start, start + count), except those whose `skip` is not 0. */
export type Writer = (start: number, count: number, values: Chunk, skip?: Chunk<number>) => void;

/** The same sequence of elements along as few axes as can be, and so in the longest runs. */
export function flattened(view: View): View {
  if (view.ndim < 2) return view;
  const [shape, strides]: number[][] = [[], []];
  for (const [axis, extent] of view.shape.entries()) {
    if (extent === 1) continue;
    const stride = view.strides[axis];
    const continues = strides.at(-1) === extent * stride;
    if (continues) strides.pop();
    shape.push(continues ? extent * (shape.pop() as number) : extent);
    strides.push(stride);
  }
  return view.withLayout(shape, strides);
}

/** How many elements each run has. */
export const runLengthOf = (view: View): number => flattened(view).shape.at(-1) ?? 1;

/** Calls `visit` for each run of equally spaced elements among [start, start + count). */
export function forEachRun(
  { shape, strides, offset }: View,
  start: number,
  count: number,
  visit: (run: Run) => void,
): void {
  const extent = shape.at(-1) ?? 1;
  for (let done = 0; done < count;) {
    let at = offset;
    for (
      let axis = shape.length, rest = start + done;
      axis-- > 0;
      rest = Math.floor(rest / shape[axis])
    ) {
      at += (rest % shape[axis]) * strides[axis];
    }
    const length = Math.min(count - done, extent - ((start + done) % extent));
    visit({ at, stride: strides.at(-1) ?? 0, length, done });
    done += length;
  }
}

export function forEachChunk(size: number, visit: (start: number, count: number) => void): void {
  for (let start = 0; start < size; start += CHUNK) visit(start, Math.min(CHUNK, size - start));
}

/** Whether the dtype's values are plain numbers to a kernel. A double holds each one exactly. */
export function holdsNumbers({ kind, itemsize, type }: DType): boolean {
  return kind !== 'c' && (itemsize < 8 || type.id === 'float64');
}

/** Numbers go in a typed array, where the engine need not box them. */
export function chunkFor(dtype: DType, length: number): Chunk {
  return holdsNumbers(dtype) ? new Float64Array(length) : [];
}

function castBetween(from: DType, to: DType, overflow: Overflow): Cast | null {
  const changesNothing = from.type === to.type || (to.type.id === 'float64' && holdsNumbers(from));
  return changesNothing && overflow !== 'saturate' ? null : numericCast(from, to, overflow);
}

/** Reads the view's values cast to `through`, and from there to `to`. */
export function readerOf(
  view: View,
  through: DType,
  to = through,
  overflow: Overflow = 'default',
): Reader {
  const { bytes } = view.memory;
  const codec = codecOf(view.dtype);
  const first = castBetween(view.dtype, through, overflow);
  const second = castBetween(through, to, 'default');
  const cast = first && second ? (x: Numeric): Numeric => second(first(x)) : (first ?? second);
  const chunk = chunkFor(to, Math.min(view.size, CHUNK));
  const load = !cast && chunk instanceof Float64Array && runLoaderOf(view, chunk);
  const decode = ({ at, stride, length, done }: Run): void => {
    for (let i = 0; i < length; i++) {
      const value = codec.read(bytes, at + i * stride);
      chunk[done + i] = cast ? cast(value) : value;
    }
  };
  const flat = flattened(view);
  return (start, count) => {
    forEachRun(flat, start, count, load || decode);
    return chunk;
  };
}

/** Gives 1 where any of `masks` is true or `where` is false, and otherwise 0. */
export function maskReaderOf(
  masks: readonly (View | null)[],
  where: View | null,
  size: number,
): Reader<number> {
  const excluded = new Uint8Array(Math.min(size, CHUNK));
  const flags = { flags: excluded, words: new DataView(excluded.buffer) };
  const sources = [...masks, where].flatMap((view, i) => {
    if (view === null) return [];
    const [{ bytes }, flip] = [view.memory, i === masks.length ? 1 : 0];
    return { flat: flattened(view), raise: (run: Run) => raiseFlags(bytes, run, flip, flags) };
  });
  return (start, count) => {
    excluded.fill(0, 0, count);
    for (const { flat, raise } of sources) forEachRun(flat, start, count, raise);
    return excluded;
  };
}

/** Gives the view's elements where they lie if a typed array can, and otherwise as `read` does. */
export function inPlaceOr<T>(view: View, read: Reader<T>): Reader<T> {
  const { shape, strides, offset, dtype, memory } = flattened(view);
  if (shape.length !== 1) return read;
  const [stride] = strides;
  return (start, length) => {
    const run = { at: offset + start * stride, stride, length, done: 0 };
    return (typedRun(memory.bytes, dtype, run) as Chunk<T> | null) ?? read(start, length);
  };
}

/** Stores values of `from` in the view. Does nothing if there is no view. */
export function writerOf(view: View | null, from: DType): Writer {
  if (view === null) return () => {};
  const { bytes } = view.memory;
  const codec = codecOf(view.dtype);
  const cast = castBetween(from, view.dtype, 'default');
  const takesIntegers = view.dtype.type.id === 'int64' && view.dtype.isLittleEndian;
  const flat = flattened(view);
  return (start, count, values, skip) => {
    const isPlain =
      !skip && !cast && (values instanceof Float64Array || values instanceof Uint8Array);
    forEachRun(flat, start, count, (run) => {
      const { at, stride, length, done } = run;
      const items = isPlain && typedRun(bytes, view.dtype, run);
      if (items) return items.set(values.subarray(done, done + length));
      const isQuick = takesIntegers && !skip && values instanceof Float64Array;
      for (let i = isQuick ? storeIntegers(bytes, run, values) : 0; i < length; i++) {
        if (skip?.[done + i]) continue;
        codec.write(bytes, at + i * stride, cast ? cast(values[done + i]) : values[done + i]);
      }
    });
  };
}

export function lineLength({ shape }: View, lineAxes: number): number {
  return sizeOf(shape.slice(shape.length - lineAxes));
}
