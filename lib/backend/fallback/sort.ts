import { NUMERIC } from '../../dtype/dtype.js';
import { upTo } from '../../support/shape.js';
import type { SearchRequest, SortRequest } from '../requests.js';
import type { View } from '../view.js';
import { itemMover } from './items.js';
import { orderingOf } from './ordering.js';
import { lineLength } from './reduce.js';
import { forEachChunk, forEachRun, writerOf } from './stream.js';

/** The byte offsets of elements [start, start + count). */
function offsetsOf(view: View, start: number, count: number): number[] {
  const offsets: number[] = [];
  forEachRun(view, start, count, (at, stride, length) => {
    for (let i = 0; i < length; i++) offsets.push(at + i * stride);
  });
  return offsets;
}

/** From the positions in sorted order, those of a partition. */
function partitioned(order: readonly number[], ranks: readonly number[]): number[] {
  const cuts = [0, ...ranks.flatMap((rank) => [rank, rank + 1]), order.length];
  const pieces = [...new Set(cuts)];
  return pieces.slice(1).flatMap((end, i) => order.slice(pieces[i], end).toSorted((a, b) => a - b));
}

export function sort(request: SortRequest): void {
  const { data, mask, maskedFirst, ranks, outData, outMask, outIndices } = request;
  const length = lineLength(data, 1);
  const ordering = orderingOf(data.dtype);
  const [writeMask, writeIndices] = [
    writerOf(outMask, NUMERIC.bool),
    writerOf(outIndices, NUMERIC.float64),
  ];
  for (let start = 0; start < data.size; start += length) {
    const sources = offsetsOf(data, start, length);
    const flags =
      mask && offsetsOf(mask, start, length).map((at) => mask.memory.bytes.getUint8(at));
    const keys = sources.map((at) => ordering.keyAt(data.memory, at));
    const hidden = upTo(length).filter((i) => flags?.[i]);
    const valid = upTo(length)
      .filter((i) => !flags?.[i])
      .toSorted((a, b) => ordering.compare(keys[a], keys[b]));
    const sorted = maskedFirst ? hidden.concat(valid) : valid.concat(hidden);
    const order = ranks ? partitioned(sorted, ranks) : sorted;

    writeIndices(start, length, order);
    writeMask(
      start,
      length,
      order.map((i) => (flags?.[i] ? 1 : 0)),
    );
    if (outData === null) continue;
    const move = itemMover(data, outData);
    offsetsOf(outData, start, length).forEach((target, i) => move(sources[order[i]], target));
  }
}

export function search({ sorted, keys, afterEquals, out }: SearchRequest): void {
  const [ofValues, ofKeys] = [orderingOf(sorted.dtype), orderingOf(keys.dtype)];
  const write = writerOf(out, NUMERIC.float64);
  // The answer is within [low, low + span]. The addon halves alike, so unsorted values agree too.
  const placeOf = (key: unknown): number => {
    let low = 0;
    for (let span = sorted.size; span > 0; span = Math.floor(span / 2)) {
      const probe = low + Math.floor(span / 2);
      const value = ofValues.keyAt(sorted.memory, sorted.offset + probe * sorted.strides[0]);
      const order = ofKeys.compare(value, key);
      if (order < 0 || (afterEquals && order === 0)) low += Math.ceil(span / 2);
    }
    return low;
  };
  forEachChunk(keys.size, (start, count) => {
    const places = offsetsOf(keys, start, count).map((at) =>
      placeOf(ofKeys.keyAt(keys.memory, at)),
    );
    write(start, count, places);
  });
}
