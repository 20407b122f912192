import { NUMERIC } from '../../dtype/dtype.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import type { SelectRequest } from '../types.js';
import { type Arithmetic, arithmeticFor } from './arithmetic.js';
import { orderingOf } from './ordering.js';
import { lineLength } from './reduce.js';
import { type Chunk, CHUNK, chunkFor, maskReaderOf, readerOf, writerOf } from './stream.js';
import { inChunks, type Work } from './work.js';

/** Hoare's selection. The pivots are random, so that no input is slow every time. */
function* valueOfRank(math: Arithmetic, values: Chunk, count: number, rank: number): Work<Numeric> {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))];
    let [left, right] = [low, high];
    while (left <= right) {
      let moves = 0;
      for (; moves < CHUNK && left <= right; moves++) {
        const value = values[left];
        if (math.less(value, pivot)) left++;
        else if (math.less(pivot, values[right])) right--;
        else {
          values[left++] = values[right];
          values[right--] = value;
        }
      }
      yield moves;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}

export function* select({ input, lineAxes, ranks, out }: SelectRequest): Work {
  const math = arithmeticFor(input.data.dtype);
  const length = lineLength(input.data, lineAxes);
  const ranksPerLine = lineLength(ranks, 1);
  const readValues = readerOf(input.data, math.dtype);
  const readMask = maskReaderOf([input.mask], null, input.data.size);
  const [readRanks, write] = [readerOf(ranks, NUMERIC.float64), writerOf(out, math.dtype)];
  const valid = chunkFor(math.dtype, length);
  const { compare } = orderingOf(math.dtype);
  const zero = math.of(0);
  for (let line = 0; line * ranksPerLine < out.size; line++) {
    let count = 0;
    let nan: Numeric | undefined;
    yield* inChunks(length, (at, size) => {
      const start = line * length + at;
      const [values, mask] = [readValues(start, size), readMask(start, size)];
      for (let i = 0; i < size; i++) {
        if (mask[i]) continue;
        const x = (valid[count++] = values[i]);
        if (math.isNaN(x) && (nan === undefined || compare(nan, x) < 0)) nan = x;
      }
    });
    for (let index = line * ranksPerLine; index < (line + 1) * ranksPerLine; index++) {
      const rank = readRanks(index, 1)[0] as number;
      const exists = rank >= 0 && rank < count;
      const value = exists ? (nan ?? (yield* valueOfRank(math, valid, count, rank))) : zero;
      write(index, 1, [math.add(value, zero)]);
      yield 1;
    }
  }
}
