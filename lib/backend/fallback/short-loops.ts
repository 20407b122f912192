/** The reductions of many lines of doubles, each of which is one block. */
import type { ReduceKernel } from '../types.js';
import type { Tally } from './condensers.js';
import { lanesFor } from './moments.js';
import { extremeOf, stage, stagedDeviations, stagedSum } from './spans.js';
import type { Chunk } from './stream/stream.js';

/** `count` lines, one after the other and at most a chunk in all. */
export interface Batch {
  readonly values: Chunk<number>;
  readonly mask: Chunk<number>;
  readonly count: number;
  readonly length: number;
}

/** Where the results of `count` lines go, and what else they depend on. */
export interface Outcomes {
  readonly count: number;
  readonly seeds: Chunk<number> | null;
  readonly ddof: number;
  readonly results: Float64Array;
  readonly isMasked: Uint8Array;
}

export interface ShortLoops {
  readonly tally: (batch: Batch, into: Tally) => void;
  readonly conclude: (tally: Tally, into: Outcomes) => void;
}

function tallySums({ values, mask, count, length }: Batch, into: Tally): void {
  const lanes = lanesFor(length);
  stage(values, count * length);
  for (let line = 0, at = 0; line < count; line++, at += length) {
    const sum = stagedSum(mask, at, at + length, lanes);
    into.values[line] = sum.total;
    into.marks[line] = sum.count;
  }
}

/** The sums of the squared deviations from each line's mean, as moments.ts has them. */
function tallySquares(batch: Batch, into: Tally): void {
  const { mask, count, length } = batch;
  const lanes = lanesFor(length);
  tallySums(batch, into);
  for (let line = 0, at = 0; line < count; line++, at += length) {
    const valid = into.marks[line] || 1;
    const center = into.values[line] / valid;
    const { drift, squares } = stagedDeviations(mask, at, at + length, lanes, center);
    const excess = drift * (drift / valid);
    if (Number.isFinite(squares)) into.values[line] = excess < squares ? squares - excess : 0;
    else into.values[line] = squares;
  }
}

const totals = (averages: boolean): ShortLoops => ({
  tally: tallySums,
  conclude({ values, marks: counts }, { count, seeds, results, isMasked }) {
    for (let i = 0; i < count; i++) {
      results[i] = averages ? values[i] / counts[i] : seeds ? seeds[i] + values[i] : values[i];
      isMasked[i] = counts[i] > 0 || seeds ? 0 : 1;
    }
  },
});

const spreads = (takesRoot: boolean): ShortLoops => ({
  tally: tallySquares,
  conclude({ values, marks: counts }, { count, ddof, results, isMasked }) {
    for (let i = 0; i < count; i++) {
      const variance = values[i] / (counts[i] > ddof ? counts[i] - ddof : 0);
      results[i] = takesRoot ? Math.sqrt(variance) : variance;
      isMasked[i] = counts[i] > ddof && counts[i] > 0 ? 0 : 1;
    }
  },
});

const extremes = (sign: number, givesPlaces: boolean): ShortLoops => ({
  tally({ values, mask, count, length }, into) {
    for (let line = 0, at = 0; line < count; line++, at += length) {
      const { value, place } = extremeOf(values, mask, at, at + length, sign);
      into.values[line] = value;
      into.marks[line] = place;
    }
  },
  conclude({ values, marks: places }, { count, results, isMasked }) {
    for (let i = 0; i < count; i++) {
      results[i] = places[i] < 0 ? 0 : givesPlaces ? places[i] : values[i];
      isMasked[i] = places[i] < 0 ? 1 : 0;
    }
  },
});

export const SHORT_LOOPS: Readonly<Partial<Record<ReduceKernel, ShortLoops>>> = {
  sum: totals(false),
  mean: totals(true),
  var: spreads(false),
  std: spreads(true),
  min: extremes(1, false),
  max: extremes(-1, false),
  argmin: extremes(1, true),
  argmax: extremes(-1, true),
};
