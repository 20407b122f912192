import { isNumeric } from '../../dtype/dtype.js';
import type { Overflow } from '../../scalar/numeric-cast.js';
import { rangeError } from '../../support/errors.js';
import { swapUnitOf } from '../descriptor.js';
import type { MaskedView, Transfer } from '../types.js';
import type { View } from '../view.js';
import { CHUNK, forEachChunk, forEachRun, maskReaderOf, readerOf, writerOf } from './stream.js';

/** Gives the byte offsets of elements [start, start + count). */
function offsetReaderOf(view: View): (start: number, count: number) => Float64Array {
  const offsets = new Float64Array(Math.min(view.size, CHUNK));
  return (start, count) => {
    forEachRun(view, start, count, (at, stride, length, done) => {
      for (let i = 0; i < length; i++) offsets[done + i] = at + i * stride;
    });
    return offsets;
  };
}

/** Moves one item bit for bit, NaN payloads included, swapping bytes if the orders differ. */
function itemMover(from: View, to: View): (source: number, target: number) => void {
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
  return (source, target) => {
    for (let i = 0; i < itemsize; i++)
      output.setUint8(target + i, input.getUint8(source + i + unit - 1 - 2 * (i % unit)));
  };
}

function transfer({ from, to, where }: Transfer, overflow: Overflow): void {
  const readSkipped = maskReaderOf([], where, to.size);
  // Long doubles go by value, which clears their padding.
  const isMove =
    from.dtype.type === to.dtype.type &&
    overflow !== 'saturate' &&
    !to.dtype.type.format?.storesLeadingBit;
  if (isMove || !isNumeric(to.dtype)) {
    const [readSources, readTargets, move] = [
      offsetReaderOf(from),
      offsetReaderOf(to),
      itemMover(from, to),
    ];
    forEachChunk(to.size, (start, count) => {
      const [sources, targets, skipped] = [
        readSources(start, count),
        readTargets(start, count),
        readSkipped(start, count),
      ];
      for (let i = 0; i < count; i++) if (!skipped[i]) move(sources[i], targets[i]);
    });
  } else {
    const [read, write] = [readerOf(from, to.dtype, to.dtype, overflow), writerOf(to, to.dtype)];
    forEachChunk(to.size, (start, count) =>
      write(start, count, read(start, count), readSkipped(start, count)),
    );
  }
}

export function copy(transfers: readonly Transfer[], _rows: number, overflow: Overflow): void {
  for (const each of transfers) transfer(each, overflow);
}

export function compress({ data, mask }: MaskedView, out: View): void {
  const [readSources, readMask, move] = [
    offsetReaderOf(data),
    maskReaderOf([mask], null, data.size),
    itemMover(data, out),
  ];
  let kept = 0;
  forEachChunk(data.size, (start, count) => {
    const [sources, masked] = [readSources(start, count), readMask(start, count)];
    for (let i = 0; i < count; i++) {
      if (!masked[i] && kept++ < out.size)
        move(sources[i], out.offset + (kept - 1) * out.strides[0]);
    }
  });
  if (kept !== out.size) throw rangeError('BACKEND', 'the mask changed during the operation');
}
