import { NUMERIC } from '../../../dtype/dtype.js';
import type { SearchRequest, SortRequest } from '../../types.js';
import { itemMover, offsetReaderOf } from '../stream/items.js';
import { lineLength, maskReaderOf, writerOf } from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';
import { sortedPositions } from './merge-sort.js';
import { orderingOf } from './ordering.js';

/** Turns the positions in sorted order into those of a partition. */
function* partition(order: Uint32Array, ranks: ReadonlySet<number>): Work {
  // Each rank is a piece, and so is each stretch between two. `free` has the next place in each.
  const free: number[] = [];
  const pieceOf = new Uint32Array(order.length);
  yield* inChunks(order.length, (start, count) => {
    for (let place = start; place < start + count; place++) {
      if (place === 0 || ranks.has(place) || ranks.has(place - 1)) free.push(place);
      pieceOf[order[place]] = free.length - 1;
    }
  });
  yield* inChunks(order.length, (start, count) => {
    for (let i = start; i < start + count; i++) order[free[pieceOf[i]]++] = i;
  });
}

/** Stores a chunk of the outputs. */
type OrderWriter = (start: number, positions: Uint32Array) => void;

/** `offsets` and `flags` are those of the line that is being written. */
function orderWriterOf(
  request: SortRequest,
  offsets: Float64Array,
  flags: Uint8Array,
): OrderWriter {
  const { data, outData, outMask, outIndices } = request;
  const writeMask = outMask && writerOf(outMask, NUMERIC.bool);
  const writeIndices = writerOf(outIndices, NUMERIC.float64);
  const items = outData && { readTargets: offsetReaderOf(outData), move: itemMover(data, outData) };
  return (start, positions) => {
    const count = positions.length;
    writeIndices(start, count, positions);
    writeMask?.(
      start,
      count,
      positions.map((position) => flags[position]),
    );
    if (items === null) return;
    const targets = items.readTargets(start, count);
    for (let i = 0; i < count; i++) items.move(offsets[positions[i]], targets[i]);
  };
}

export function* sort(request: SortRequest): Work {
  const { data, mask, maskedFirst } = request;
  if (data.size === 0) return;
  const length = request.isOneLine ? data.size : lineLength(data, 1);
  const ordering = orderingOf(data.dtype);
  const ranks = request.ranks && new Set(request.ranks);
  const [readSources, readMask] = [offsetReaderOf(data), maskReaderOf([mask], null, data.size)];
  const keys: unknown[] = [];
  const [offsets, flags] = [new Float64Array(length), new Uint8Array(length)];
  const maskedSide = maskedFirst ? -1 : 1;
  const compare = (a: number, b: number): number =>
    flags[a] | flags[b] ? maskedSide * (flags[a] - flags[b]) : ordering.compare(keys[a], keys[b]);
  const write = orderWriterOf(request, offsets, flags);
  for (let start = 0; start < data.size; start += length) {
    yield* inChunks(length, (at, count) => {
      const [sources, masked] = [readSources(start + at, count), readMask(start + at, count)];
      for (let i = 0; i < count; i++) {
        keys[at + i] = ordering.keyAt(data.memory, sources[i]);
        offsets[at + i] = sources[i];
        flags[at + i] = masked[i];
      }
    });
    const order = yield* sortedPositions(length, compare);
    if (ranks) yield* partition(order, ranks);
    yield* inChunks(length, (at, count) => write(start + at, order.slice(at, at + count)));
  }
}

export function* search({ sorted, keys, afterEquals, out }: SearchRequest): Work {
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
  const readSources = offsetReaderOf(keys);
  yield* inChunks(keys.size, (start, count) => {
    const sources = readSources(start, count).subarray(0, count);
    write(
      start,
      count,
      sources.map((at) => placeOf(ofKeys.keyAt(keys.memory, at))),
    );
  });
}
