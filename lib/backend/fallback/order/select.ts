import { NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import type { SelectRequest } from '../../types.js';
import { type Arithmetic, arithmeticFor } from '../arithmetic.js';
import {
  CHUNK,
  type Chunk,
  chunkFor,
  lineLength,
  maskReaderOf,
  readerOf,
  writerOf,
} from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';
import { orderingOf } from './ordering.js';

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

/** Gives the value at a rank of one line, which has `count` valid ones. */
type ValueAt = (rank: number) => Work<Numeric>;
type Answer = (line: number, count: number, valueAt: ValueAt) => Work;

function valuesAtRanks(ranks: View, out: View, { dtype }: Arithmetic): Answer {
  const perLine = lineLength(ranks, 1);
  const [readRanks, write] = [readerOf(ranks, NUMERIC.float64), writerOf(out, dtype)];
  return function* (line, _count, valueAt) {
    for (let index = line * perLine; index < (line + 1) * perLine; index++) {
      write(index, 1, [yield* valueAt(readRanks(index, 1)[0] as number)]);
      yield 1;
    }
  };
}

function medians({ out, outMask }: SelectRequest): Answer {
  const write = writerOf(out, NUMERIC.float64);
  const writeMask = outMask && writerOf(outMask, NUMERIC.bool);
  return function* (line, count, valueAt) {
    let median = count === 0 ? NaN : Number(yield* valueAt(Math.floor(count / 2)));
    // A lone middle is not added to itself, which could overflow.
    if (count % 2 === 0) median = (Number(yield* valueAt(count / 2 - 1)) + median) / 2;
    write(line, 1, [median]);
    writeMask?.(line, 1, [count === 0 ? 1 : 0]);
    yield 1;
  };
}

export function* select(request: SelectRequest): Work {
  const { input, lineAxes, ranks, out } = request;
  if (out.size === 0) return;
  const math = arithmeticFor(input.data.dtype);
  const length = lineLength(input.data, lineAxes);
  const lines = ranks ? out.size / lineLength(ranks, 1) : out.size;
  const readValues = readerOf(input.data, math.dtype);
  const readMask = maskReaderOf([input.mask], null, input.data.size);
  const answer = ranks ? valuesAtRanks(ranks, out, math) : medians(request);
  const valid = chunkFor(math.dtype, length);
  const { compare } = orderingOf(math.dtype);
  const zero = math.of(0);
  for (let line = 0; line < lines; line++) {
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
    yield* answer(line, count, function* (rank) {
      if (!(rank >= 0 && rank < count)) return zero;
      return math.add(nan ?? (yield* valueOfRank(math, valid, count, rank)), zero);
    });
  }
}
