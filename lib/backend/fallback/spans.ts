/**
 * The inner loops over the elements [start, end) of a chunk of doubles.
 *
 * Sums read a staged copy, in which a masked element reads as a stand-in: a random mask would
 * mispredict a branch, and the engine reads an array that never changes faster than one that is
 * passed in. All kernels share that copy, so none may pause between staging and reading it.
 */
import { LANES } from '../summation.js';
import type { Deviations, Extreme, Sum } from './block-loops.js';
import { flagOf } from './stream/runs.js';
import { CHUNK, type Chunk } from './stream/stream.js';

type Numbers = Chunk<number>;

/** The stand-in, which is 0 outside `stagedDeviations`, and then the values. */
const STAGED = new Float64Array(1 + CHUNK);
const [SUMS, SQUARES] = [new Float64Array(LANES), new Float64Array(LANES)];

export function stage(values: Numbers, count: number): void {
  const typed = values as Float64Array;
  STAGED.set(typed.length > count ? typed.subarray(0, count) : typed, 1);
}

/** Staged value `i`, or the stand-in if `flag` is 1. */
export const termOf = (i: number, flag: number): number => STAGED[(i + 1) & (flag - 1)];

function halved(totals: Float64Array, lanes: number): number {
  for (let half = lanes >> 1; half > 0; half >>= 1)
    for (let lane = 0; lane < half; lane++) totals[lane] += totals[lane + half];
  return totals[0];
}

export function stagedSum(mask: Numbers, start: number, end: number, lanes: number): Sum<number> {
  let count = end - start;
  for (let lane = 0; lane < lanes; lane++) {
    let total = 0;
    for (let i = start + lane; i < end; i = (i + lanes) | 0) {
      const flag = flagOf(mask[i]);
      total += termOf(i, flag);
      count = (count - flag) | 0;
    }
    SUMS[lane] = total;
  }
  return { count, total: halved(SUMS, lanes) };
}

export function stagedDeviations(
  mask: Numbers,
  start: number,
  end: number,
  lanes: number,
  center: number,
): Deviations<number> {
  // A center that is not finite makes both sums infinite or NaN, and a 0's deviation keeps them so.
  if (Number.isFinite(center)) STAGED[0] = center;
  for (let lane = 0; lane < lanes; lane++) {
    let drift = 0;
    let squares = 0;
    for (let i = start + lane; i < end; i = (i + lanes) | 0) {
      const deviation = termOf(i, flagOf(mask[i])) - center;
      drift += deviation;
      squares += deviation * deviation;
    }
    SUMS[lane] = drift;
    SQUARES[lane] = squares;
  }
  STAGED[0] = 0;
  return { drift: halved(SUMS, lanes), squares: halved(SQUARES, lanes) };
}

/** The least value, or with a `sign` of -1 the greatest. Its place is below 0 if none is valid. */
export function extremeOf(
  values: Numbers,
  mask: Numbers,
  start: number,
  end: number,
  sign: number,
): Extreme<number> {
  let least = Infinity;
  let place = -1;
  for (let i = start; i < end; i++) {
    // Values are tested before their mask, since that branch is easy to predict.
    while (i < end - 1 && sign * values[i] > least) i++;
    const x = sign * values[i];
    if (x > least || mask[i] || Number.isNaN(least)) continue;
    if (x !== least || place < 0) place = i - start;
    least = Math.min(least, x);
  }
  return { value: sign * least, place };
}
