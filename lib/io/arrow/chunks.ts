/**
 * The buffers of one Arrow chunk as views. When apache-arrow slices a chunk it slices values,
 * offsets and children too, so `offset` applies to bitmaps alone.
 */
import * as arrow from 'apache-arrow';

import { memoryOf, viewOver } from '../../array/buffers.js';
import type { DType } from '../../dtype/dtype.js';
import { reshapedView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView } from '../../operand/allocate.js';
import { rangeError } from '../../support/errors.js';
import { type Shape, sizeOf } from '../../support/shape.js';
import { unpackBits } from './bitmaps.js';
import { storageOf } from './types.js';

const { Type } = arrow;

/** Flags for the leading values of the chunk, laid out in `shape`, or null if none is null. */
export function nullsOf(chunk: arrow.Data, shape: Shape): View | null {
  if (chunk.typeId === Type.Null) return flagView(true, shape);
  if (chunk.nullCount === 0 || !chunk.nullBitmap?.length) return null;
  return reshapedView(unpackBits(chunk.nullBitmap, chunk.offset, sizeOf(shape), 'clear'), shape);
}

/** apache-arrow pads a short column of a table with nulls, for which it stores no values. */
function storedBytes(
  chunk: arrow.Data,
  count: number,
  bytesFor: (n: number) => number,
): Uint8Array {
  const { buffer, byteOffset, byteLength } = chunk.values as ArrayBufferView;
  const stored = memoryOf(buffer).slice(byteOffset, byteLength);
  if (byteLength >= bytesFor(count)) return stored;
  let end = count;
  while (end > 0 && !chunk.getValid(end - 1)) end--;
  if (end > 0 && byteLength < bytesFor(end)) {
    const problem = `${end} Arrow values need ${bytesFor(end)} bytes`;
    throw rangeError('BUFFER', `${problem}, but their buffer has ${byteLength}`);
  }
  const padded = new Uint8Array(bytesFor(count));
  padded.set(stored);
  return padded;
}

/** The leading values of a chunk of fixed width, as Arrow stores them. Only bools are copied. */
export function valuesOf(chunk: arrow.Data, dtype: DType, shape: Shape): View {
  const count = sizeOf(shape);
  if (chunk.typeId === Type.Bool) {
    const bitmap = storedBytes(chunk, count, (n) => Math.ceil((chunk.offset + n) / 8));
    return reshapedView(unpackBits(bitmap, chunk.offset, count, 'set'), shape) as View;
  }
  const storage = storageOf(chunk.type, dtype);
  const bytes = storedBytes(chunk, count, (n) => n * storage.itemsize);
  return viewOver(memoryOf(bytes), storage, shape, 0);
}

/** The child of a struct or of a list, which must have `count` values. */
export function childOf(chunk: arrow.Data, index: number, count: number): arrow.Data {
  const child = chunk.children.at(index);
  if (child && child.length >= count) return child;
  throw rangeError('BUFFER', `expected ${count} Arrow values, got ${child?.length ?? 'none'}`);
}
