import { NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import type { MaskedView } from '../../types.js';
import { arithmeticFor } from '../arithmetic.js';
import { CHUNK, chunkFor, maskReaderOf, readerOf, writerOf } from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';

/** Finds the interval of each real number. Each holds its left edge, and the last holds both. */
export interface BinRequest {
  /** It is cast to the dtype of `edges` first. */
  readonly input: MaskedView;
  /** Two or more that never fall, of int64, uint64, float64 or longdouble. */
  readonly edges: View;
  /** The position of each element's interval, or their number if it is masked or in none. */
  readonly codes: View;
}

export function* bin({ input, edges: given, codes }: BinRequest): Work {
  const [dtype, none] = [given.dtype.native, given.size - 1];
  const math = arithmeticFor(dtype);
  const [edges, readEdges] = [chunkFor(dtype, given.size), readerOf(given, dtype)];
  yield* inChunks(given.size, (start, count) => {
    const some = readEdges(start, count);
    for (let i = 0; i < count; i++) edges[start + i] = some[i];
  });
  const placeOf = (x: Numeric): number => {
    if (math.isNaN(x) || math.less(x, edges[0]) || math.less(edges[none], x)) return none;
    let low = 0;
    for (let span = none; span > 1; span -= span >>> 1)
      if (!math.less(x, edges[low + (span >>> 1)])) low += span >>> 1;
    return low;
  };
  const [read, write] = [readerOf(input.data, dtype), writerOf(codes, NUMERIC.float64)];
  const readMask = maskReaderOf([input.mask], null, codes.size);
  const places = new Float64Array(Math.min(codes.size, CHUNK));
  yield* inChunks(codes.size, (start, count) => {
    const [values, masked] = [read(start, count), readMask(start, count)];
    for (let i = 0; i < count; i++) places[i] = masked[i] ? none : placeOf(values[i]);
    write(start, count, places);
  });
}
