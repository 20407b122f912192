import { currentBackend, deferredResult } from '../backend/current.js';
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { isFixedText } from '../dtype/families.js';
import { isGapless, maskDTypeOf } from '../dtype/structured.js';
import { axesInOrder, broadcastView, packedStrides } from '../memory/layout.js';
import { Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import { elementsOf } from '../scalar/element.js';
import { checkSize, type Shape, sizeOf } from '../support/shape.js';

function allocate(given: DType, shape: Shape, zeroed: boolean, axes?: readonly number[]): View {
  // As in NumPy, text has room for at least one character.
  const dtype =
    isFixedText(given) && given.itemsize === 0 ? given.with({ itemsize: given.alignment }) : given;
  checkSize(shape, dtype.itemsize);
  const memory = currentBackend().allocate(sizeOf(shape) * dtype.itemsize, zeroed);
  return new View(memory, dtype, shape, packedStrides(shape, dtype.itemsize, axes), 0);
}

/** `axes` lists the axes from the outermost to the innermost; the default is C order. */
export function zeroedView(dtype: DType, shape: Shape, axes?: readonly number[]): View {
  return allocate(dtype, shape, true, axes);
}

/** As zeroedView, but the caller must write every element: only padding is sure to be zero. */
export function unwrittenView(dtype: DType, shape: Shape, axes?: readonly number[]): View {
  return allocate(dtype, shape, dtype.hasobject || !isGapless(dtype), axes);
}

/** Text of no length as one empty character, so that kernels can move it into a new view. */
export function withRoom(view: View): View {
  const isRoomless = view.dtype.itemsize === 0 && isFixedText(view.dtype);
  return isRoomless ? broadcastView(zeroedView(view.dtype, []), view.shape) : view;
}

/** A mask for `data` with nothing masked. It takes no memory until something is. */
export function deferredMask(data: View): View {
  const dtype = maskDTypeOf(data.dtype);
  const strides = packedStrides(data.shape, dtype.itemsize, axesInOrder(data, 'K'));
  return new View(deferredResult(data.size * dtype.itemsize), dtype, data.shape, strides, 0);
}

/** One element of an unstructured dtype. Throws if `value` does not belong in it. */
export function scalarView(dtype: DType, value: unknown): View {
  const view = zeroedView(dtype, []);
  elementsOf(dtype).write(view.memory, 0, value);
  return view;
}

const FLAGS = Memory.over(Uint8Array.of(0, 1).buffer);

/** True or false everywhere. It must never be written to. */
export function flagView(flag: boolean, shape: Shape = []): View {
  return broadcastView(new View(FLAGS, NUMERIC.bool, [], [], flag ? 1 : 0), shape);
}

/** The first element of a view of an unstructured dtype. */
export function firstElement({ dtype, memory, offset }: View): unknown {
  return elementsOf(dtype).read(memory, offset);
}
