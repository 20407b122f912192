import { NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { type Reader, readerOf, writerOf } from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';

/** Sorts the positions of codes by their codes, and keeps the order of those with the same. */
export interface SegmentRequest {
  /** Unsigned, of up to 32 bits. One that is too large for `bounds` counts as the last. */
  readonly codes: View;
  /** Packed uint32, of one axis: the C-order positions. Null only counts. */
  readonly order: View | null;
  /** For each code, where its positions start in `order`. */
  readonly bounds: View;
}

export function* segment({ codes, order, bounds }: SegmentRequest): Work {
  const { float64 } = NUMERIC;
  const read = readerOf(codes, float64) as Reader<number>;
  const forEachCode = (visit: (code: number, position: number) => void): Work =>
    inChunks(codes.size, (start, count) => {
      const some = read(start, count);
      for (let i = 0; i < count; i++) visit(Math.min(some[i], bounds.size - 1), start + i);
    });

  const places = new Float64Array(bounds.size);
  yield* forEachCode((code) => places[code]++);
  const writeBounds = writerOf(bounds, float64);
  let total = 0;
  yield* inChunks(bounds.size, (start, count) => {
    for (let code = start; code < start + count; code++) {
      total += places[code];
      places[code] = total - places[code];
    }
    writeBounds(start, count, places.subarray(start, start + count));
  });
  if (order === null) return;
  const { bytes } = order.memory;
  yield* forEachCode((code, position) => {
    // The codes may have changed since they were counted.
    const place = Math.min(places[code]++, order.size - 1);
    bytes.setUint32(order.offset + place * order.strides[0], position, order.dtype.isLittleEndian);
  });
}
