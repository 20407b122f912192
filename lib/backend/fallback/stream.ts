/** Reads and writes any view as the flat sequence of its elements, a chunk at a time. */
import type { DType } from '../../dtype/dtype.js';
import { type Cast, numericCast, type Overflow } from '../../scalar/numeric-cast.js';
import { codecOf, type Numeric } from '../../scalar/numeric-codec.js';
import { BLOCK } from '../summation.js';
import type { View } from '../view.js';

export const CHUNK = BLOCK;

export type Chunk<T = Numeric> = Record<number, T>;

/** Gives elements [start, start + count), valid until the next call. */
export type Reader<T = Numeric> = (start: number, count: number) => Chunk<T>;

/** Stores elements [start, start + count), except those whose `skip` is not 0. */
export type Writer = (start: number, count: number, values: Chunk, skip?: Chunk<number>) => void;

/** Calls `visit` for each run of equally spaced elements. `done` counts the ones before it. */
export function forEachRun(
  { shape, strides, offset }: View,
  start: number,
  count: number,
  visit: (at: number, stride: number, length: number, done: number) => void,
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
    visit(at, strides.at(-1) ?? 0, length, done);
    done += length;
  }
}

export function forEachChunk(size: number, visit: (start: number, count: number) => void): void {
  for (let start = 0; start < size; start += CHUNK) visit(start, Math.min(CHUNK, size - start));
}

/** Numbers go in a typed array, where the engine need not box them. */
export function chunkFor(dtype: DType, length: number): Chunk {
  const isNumber = dtype.kind !== 'c' && (dtype.itemsize < 8 || dtype.type.id === 'float64');
  return isNumber ? new Float64Array(length) : [];
}

function castBetween(from: DType, to: DType, overflow: Overflow): Cast | null {
  return from.type === to.type && overflow !== 'saturate' ? null : numericCast(from, to, overflow);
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
  return (start, count) => {
    forEachRun(view, start, count, (at, stride, length, done) => {
      for (let i = 0; i < length; i++) {
        const value = codec.read(bytes, at + i * stride);
        chunk[done + i] = cast ? cast(value) : value;
      }
    });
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
  const add = (
    view: View | null,
    excludedWhenZero: boolean,
    start: number,
    count: number,
  ): void => {
    if (view === null) return;
    const { bytes } = view.memory;
    const flip = excludedWhenZero ? 0 : 1;
    forEachRun(view, start, count, (at, stride, length, done) => {
      // The shift gives 1 for a byte of 0, without a branch for a random mask to mispredict.
      for (let i = 0; i < length; i++)
        excluded[done + i] |= ((bytes.getUint8(at + i * stride) - 1) >>> 31) ^ flip;
    });
  };
  return (start, count) => {
    excluded.fill(0, 0, count);
    for (const mask of masks) add(mask, false, start, count);
    add(where, true, start, count);
    return excluded;
  };
}

/** Stores values of `from` in the view. Does nothing if there is no view. */
export function writerOf(view: View | null, from: DType): Writer {
  if (view === null) return () => {};
  const { bytes } = view.memory;
  const codec = codecOf(view.dtype);
  const cast = castBetween(from, view.dtype, 'default');
  return (start, count, values, skip) => {
    forEachRun(view, start, count, (at, stride, length, done) => {
      for (let i = 0; i < length; i++) {
        if (skip?.[done + i]) continue;
        codec.write(bytes, at + i * stride, cast ? cast(values[done + i]) : values[done + i]);
      }
    });
  };
}
