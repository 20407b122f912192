/**
 * Many short lines of plain numbers, reduced a batch at a time. A fold for each would cost fifty
 * times what its elements do. Such a line is one block with one lane, and is added in plain order.
 */
import { type DType, isInexact, NUMERIC } from '../../dtype/dtype.js';
import { SHORT_LINE } from '../summation.js';
import type { ReduceKernel, ReduceRequest } from '../types.js';
import { type Condenser, Extremes, LaneTotals, WIDEST } from './condensers.js';
import type { Lines } from './line.js';
import { flagOf } from './runs.js';
import { type Chunk, readerOf, writerOf } from './stream.js';
import type { Work } from './work.js';

const { float64, uint8 } = NUMERIC;

/** Fewer lines do not repay the making of a batch's state. */
const FEWEST_LINES = 64;

interface Batch {
  readonly width: number;
  readonly length: number;
  readonly ddof: number;
  readonly seeds: Chunk<number> | null;
  /** Gives the state one element of each line after another. */
  readonly feed: (state: Pick<Condenser, 'start' | 'addRow'>) => Work;
  readonly results: Float64Array;
  readonly isMasked: Uint8Array;
}

/** Makes the state of one kernel, and gives the function that reduces each batch with it. */
type BatchReducer = () => (batch: Batch) => Work;

const totals =
  (averages: boolean): BatchReducer =>
  () => {
    const state = new LaneTotals(1);
    return function* ({ width, length, seeds, feed, results, isMasked }) {
      yield* feed(state);
      for (let i = 0; i < width; i++) {
        const [total, count] = [state.totals[i], length - state.masked[i]];
        results[i] = averages ? total / count : seeds ? seeds[i] + total : total;
        isMasked[i] = count > 0 || seeds ? 0 : 1;
      }
    };
  };

const extremes =
  (sign: number, givesPlaces: boolean): BatchReducer =>
  () => {
    const state = new Extremes(sign);
    return function* ({ width, feed, results, isMasked }) {
      yield* feed(state);
      for (let i = 0; i < width; i++) {
        const place = state.places[i];
        results[i] = place < 0 ? 0 : givesPlaces ? place : sign * state.least[i];
        isMasked[i] = place < 0 ? 1 : 0;
      }
    };
  };

/** The sums of the deviations from each line's center, and of their squares. */
class Deviations {
  readonly centers = new Float64Array(WIDEST);
  readonly drifts = new Float64Array(WIDEST);
  readonly squares = new Float64Array(WIDEST);
  readonly #choices = new Float64Array(2);

  start(): void {
    this.drifts.fill(0);
    this.squares.fill(0);
  }

  addRow(values: Chunk<number>, mask: Chunk<number>, width: number): void {
    const { centers, drifts, squares } = this;
    const choices = this.#choices;
    for (let i = 0; i < width; i++) {
      choices[0] = values[i] - centers[i];
      const deviation = choices[flagOf(mask[i])];
      drifts[i] += deviation;
      squares[i] += deviation * deviation;
    }
  }
}

const spread =
  (takesRoot: boolean): BatchReducer =>
  () => {
    const [first, second] = [new LaneTotals(1), new Deviations()];
    return function* ({ width, length, ddof, feed, results, isMasked }) {
      const { centers, drifts, squares } = second;
      yield* feed(first);
      for (let i = 0; i < width; i++)
        centers[i] = first.totals[i] / (length - first.masked[i] || 1);
      yield* feed(second);
      for (let i = 0; i < width; i++) {
        const count = length - first.masked[i];
        const excess = drifts[i] * (drifts[i] / (count || 1));
        let total = squares[i];
        if (Number.isFinite(total)) total = excess < total ? total - excess : 0;
        const variance = total / (count > ddof ? count - ddof : 0);
        results[i] = takesRoot ? Math.sqrt(variance) : variance;
        isMasked[i] = count > ddof && count > 0 ? 0 : 1;
      }
    };
  };

const REDUCERS: Readonly<Partial<Record<ReduceKernel, BatchReducer>>> = {
  sum: totals(false),
  mean: totals(true),
  var: spread(false),
  std: spread(true),
  min: extremes(1, false),
  max: extremes(-1, false),
  argmin: extremes(1, true),
  argmax: extremes(-1, true),
};

/** Whether results held as doubles are stored as those that `computed` holds would be. */
function isExactInDoubles({ kernel, dtype, seeds, out }: ReduceRequest, computed: DType): boolean {
  if (seeds && kernel !== 'sum') return false;
  if (isInexact(computed) || kernel === 'argmin' || kernel === 'argmax') return true;
  if (out.data.dtype.type !== dtype.type) return false;
  return kernel !== 'sum' || (dtype.itemsize === 8 && (!seeds || seeds.dtype.kind === 'b'));
}

/** Null unless the request has such lines. `across` reads the first element of each, and so on. */
export function reducingShortLines(
  request: ReduceRequest,
  computed: DType,
  length: number,
  across: () => Lines,
): Work | null {
  const reducer = REDUCERS[request.kernel];
  const suits = length < SHORT_LINE && request.out.data.size >= FEWEST_LINES;
  if (!reducer || !suits || !isExactInDoubles(request, computed)) return null;
  return inBatches(request, across(), reducer());
}

function* inBatches(
  { ddof, seeds, out }: ReduceRequest,
  { count, length, readValues, readMask }: Lines,
  reduceBatch: (batch: Batch) => Work,
): Work {
  const [results, isMasked] = [new Float64Array(WIDEST), new Uint8Array(WIDEST)];
  const readSeeds = seeds && readerOf(seeds, float64);
  const writeData = writerOf(out.data, float64);
  const writeMask = writerOf(out.mask && out.mask.withDType(uint8), uint8);
  for (let first = 0; first < count; first += WIDEST) {
    const width = Math.min(WIDEST, count - first);
    yield* reduceBatch({
      width,
      length,
      ddof,
      results,
      isMasked,
      seeds: readSeeds && (readSeeds(first, width) as Chunk<number>),
      *feed(state) {
        state.start();
        for (let row = 0, at = first; row < length; row++, at += count) {
          state.addRow(readValues(at, width) as Chunk<number>, readMask(at, width), width, row);
          yield width;
        }
      },
    });
    writeData(first, width, results);
    writeMask(first, width, isMasked);
    yield width;
  }
}
