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

/** The valid values of one line, of which there are at most `room`. */
export class ValidValues {
  count = 0;
  readonly #math: Arithmetic;
  readonly #values: Chunk;
  #nan: Numeric | undefined;

  constructor(math: Arithmetic, room: number) {
    this.#math = math;
    this.#values = chunkFor(math.dtype, room);
  }

  clear(): void {
    this.count = 0;
    this.#nan = undefined;
  }

  add(x: Numeric): void {
    this.#values[this.count++] = x;
    if (!this.#math.isNaN(x)) return;
    const nan = this.#nan;
    if (nan === undefined || orderingOf(this.#math.dtype).compare(nan, x) < 0) this.#nan = x;
  }

  *at(rank: number): Work<Numeric> {
    const [math, zero] = [this.#math, this.#math.of(0)];
    if (!(rank >= 0 && rank < this.count)) return zero;
    return math.add(this.#nan ?? (yield* valueOfRank(math, this.#values, this.count, rank)), zero);
  }
}

type Answer = (line: number, valid: ValidValues) => Work;

export function valuesAtRanks(ranks: View, out: View, { dtype }: Arithmetic): Answer {
  const perLine = lineLength(ranks, 1);
  const [readRanks, write] = [readerOf(ranks, NUMERIC.float64), writerOf(out, dtype)];
  return function* (line, valid) {
    for (let index = line * perLine; index < (line + 1) * perLine; index++) {
      write(index, 1, [yield* valid.at(readRanks(index, 1)[0] as number)]);
      yield 1;
    }
  };
}

function medians({ out, outMask }: SelectRequest): Answer {
  const write = writerOf(out, NUMERIC.float64);
  const writeMask = outMask && writerOf(outMask, NUMERIC.bool);
  return function* (line, valid) {
    const { count } = valid;
    let median = count === 0 ? NaN : Number(yield* valid.at(Math.floor(count / 2)));
    // A lone middle is not added to itself, which could overflow.
    if (count % 2 === 0) median = (Number(yield* valid.at(count / 2 - 1)) + median) / 2;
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
  const valid = new ValidValues(math, length);
  for (let line = 0; line < lines; line++) {
    valid.clear();
    yield* inChunks(length, (at, size) => {
      const start = line * length + at;
      const [values, mask] = [readValues(start, size), readMask(start, size)];
      for (let i = 0; i < size; i++) if (!mask[i]) valid.add(values[i]);
    });
    yield* answer(line, valid);
  }
}
