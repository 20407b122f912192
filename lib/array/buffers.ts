/** Arrays over memory that the caller owns. */
import type { DType } from '../dtype/dtype.js';
import { byteRange, packedStrides, withoutSubarray } from '../memory/layout.js';
import { Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import { types } from '../support/builtins.js';
import { rangeError, show, typeError } from '../support/errors.js';
import { checkSize, type Shape, showShape } from '../support/shape.js';
import { requireBytes } from './bytes.js';

export type BufferLike = ArrayBufferLike | ArrayBufferView;

export function memoryOf(buffer: unknown): Memory {
  if (types.isAnyArrayBuffer(buffer)) return Memory.over(buffer);
  if (!ArrayBuffer.isView(buffer)) {
    throw typeError(
      'ARGUMENT',
      `buffer must be an ArrayBuffer or a view of one, got ${show(buffer)}`,
    );
  }
  // First the whole buffer, which gives the coded error if it is detached.
  Memory.over(buffer.buffer);
  return Memory.over(buffer.buffer, buffer.byteOffset, buffer.byteLength);
}

/** Throws unless every element lies inside the memory. */
export function viewOver(
  memory: Memory,
  dtype: DType,
  shape: Shape,
  offset: number,
  given?: Shape,
): View {
  requireBytes(dtype);
  checkSize(shape, dtype.itemsize);
  const strides = given ?? packedStrides(shape, dtype.itemsize);
  if (strides.length !== shape.length || !strides.every(Number.isSafeInteger)) {
    throw rangeError('SHAPE', `strides must be ${shape.length} integers, got ${show(strides)}`);
  }
  const view = new View(memory, dtype, shape, strides, offset);
  const [low, high] = view.size === 0 ? [offset, offset] : byteRange(view);
  if (low < 0 || high > memory.byteLength) {
    const needs = `shape ${showShape(shape)} of ${dtype.toString()} needs bytes ${low} to ${high}`;
    throw rangeError('BUFFER', `${needs}, but the buffer has ${memory.byteLength}`);
  }
  return withoutSubarray(view);
}
