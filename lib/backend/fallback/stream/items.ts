/** Whole items of any dtype: where they lie, and moving them uninterpreted. */
import { type DType, swapUnitOf } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { sizeOf, upTo } from '../../../support/shape.js';
import { CHUNK, flattened, forEachRun } from './stream.js';

/** Gives the byte offsets of elements [start, start + count). */
export function offsetReaderOf(view: View): (start: number, count: number) => Float64Array {
  const offsets = new Float64Array(Math.min(view.size, CHUNK));
  const flat = flattened(view);
  return (start, count) => {
    forEachRun(flat, start, count, ({ at, stride, length, done }) => {
      for (let i = 0; i < length; i++) offsets[done + i] = at + i * stride;
    });
    return offsets;
  };
}

/** Where the JavaScript values of an item are, in bytes from its start. */
function valueOffsets(dtype: DType): number[] {
  if (!dtype.hasobject) return [];
  if (dtype.members)
    return dtype.members.flatMap((field) =>
      valueOffsets(field.dtype).map((at) => at + field.offset),
    );
  if (dtype.subdtype === null) return [0];
  const { base, shape } = dtype;
  return upTo(sizeOf(shape)).flatMap((i) => valueOffsets(base).map((at) => at + i * base.itemsize));
}

type Mover = (source: number, target: number) => void;

/** Moves one item, with any JavaScript values in it. */
export function itemMover(from: View, to: View): Mover {
  const [moveBytes, offsets] = [bytesMover(from, to), valueOffsets(to.dtype)];
  if (offsets.length === 0) return moveBytes;
  return (source, target) => {
    moveBytes(source, target);
    for (const at of offsets) to.memory.setValueAt(target + at, from.memory.valueAt(source + at));
  };
}

/** Moves one item bit for bit, NaN payloads included, swapping bytes if the orders differ. */
function bytesMover(from: View, to: View): Mover {
  const [input, output] = [from.memory.bytes, to.memory.bytes];
  const { itemsize } = to.dtype;
  const unit =
    from.dtype.swapped === to.dtype.swapped ? 1 : swapUnitOf(from.dtype) || swapUnitOf(to.dtype);
  if (unit === 1 && itemsize % 4 === 0) {
    return (source, target) => {
      for (let i = 0; i < itemsize; i += 4)
        output.setInt32(target + i, input.getInt32(source + i, true), true);
    };
  }
  // Both bytes of a pair are read before either is written, since an item may be swapped in place.
  return (source, target) => {
    for (let first = 0; first < itemsize; first += unit) {
      for (let low = first, high = first + unit - 1; low <= high; low++, high--) {
        const byte = input.getUint8(source + low);
        output.setUint8(target + low, input.getUint8(source + high));
        output.setUint8(target + high, byte);
      }
    }
  };
}
