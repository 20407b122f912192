/** The inner loops of the reductions. Those for any arithmetic define what the others must give. */
import { type DType, isInexact, NUMERIC } from '../../../dtype/dtype.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import { LANES } from '../../summation.js';
import { type Arithmetic, arithmeticFor } from '../arithmetic.js';
import { flagOf } from '../stream/runs.js';
import { holdsNumbers } from '../stream/stream.js';
import type { Block } from './engine.js';

export interface Sum<T = Numeric> {
  readonly count: number;
  readonly total: T;
}

/** The sum of the deviations from a center, and of their squares. */
export interface Deviations<T> {
  readonly drift: T;
  readonly squares: T;
}

export interface Extreme<T = Numeric> {
  readonly value: T;
  /** Where the line first has a value that equals it, or is NaN. Below 0 if none is valid. */
  readonly place: number;
}

/** Each passes over the masked values. Sums are in the order that ../../summation.ts defines. */
export interface BlockLoops<T = Numeric> {
  readonly math: Arithmetic<T>;
  /** The dtype of the values in a block. */
  readonly reads: DType;
  sum(block: Block, lanes: number): Sum<T>;
  deviations(block: Block, lanes: number, center: T): Deviations<T>;
  extreme(block: Block, pick: 'lesser' | 'greater'): Extreme<T>;
}

/** Calls `visit` with each valid value, and its position in the block. */
export function forEachValid(block: Block, visit: (value: Numeric, i: number) => void): void {
  const { values, mask, start, step, count } = block;
  for (let i = 0, at = start; i < count; i++, at += step) if (!mask[at]) visit(values[at], i);
}

function loopsOf(math: Arithmetic): BlockLoops {
  const sumOf = (block: Block, lanes: number, term: (x: Numeric) => Numeric): Sum => {
    const totals = new Array<Numeric>(lanes).fill(math.of(0));
    let count = 0;
    forEachValid(block, (x, i) => {
      totals[i % lanes] = math.add(totals[i % lanes], term(x));
      count++;
    });
    for (let half = lanes >> 1; half > 0; half >>= 1)
      for (let i = 0; i < half; i++) totals[i] = math.add(totals[i], totals[i + half]);
    return { count, total: totals[0] };
  };
  return {
    math,
    reads: math.dtype,
    sum: (block, lanes) => sumOf(block, lanes, (x) => x),
    deviations(block, lanes, center) {
      const deviation = (x: Numeric): Numeric => math.subtract(x, center);
      const squares = sumOf(block, lanes, (x) => math.multiply(deviation(x), deviation(x)));
      return { drift: sumOf(block, lanes, deviation).total, squares: squares.total };
    },
    extreme(block, pick) {
      let [value, place] = [math.of(0), -1];
      forEachValid(block, (x, i) => {
        const best = place < 0 ? x : math[pick](value, x);
        if (place < 0 || !(math.isNaN(value) || math.equal(best, value))) place = block.at + i;
        value = best;
      });
      return { value, place };
    },
  };
}

// All kernels share these, so none may pause while they are in use.
const [SUMS, SQUARES] = [new Float64Array(LANES), new Float64Array(LANES)];

function halved(totals: Float64Array, lanes: number): number {
  for (let half = lanes >> 1; half > 0; half >>= 1)
    for (let lane = 0; lane < half; lane++) totals[lane] += totals[lane + half];
  return totals[0];
}

/**
 * The same loops once more for plain numbers, where a call would cost more than the work. In sums a
 * masked element reads as the stand-in at index 0, since a random mask would mispredict a branch.
 */
const doubles: BlockLoops<number> = {
  math: arithmeticFor(NUMERIC.float64) as Arithmetic<number>,
  reads: NUMERIC.float64,
  sum({ values, mask, start, step, count }: Block<number>, lanes) {
    const [end, leap] = [(start + count * step) | 0, (lanes * step) | 0];
    let valid = count;
    values[0] = 0;
    for (let lane = 0; lane < lanes; lane++) {
      let total = 0;
      for (let at = (start + lane * step) | 0; at < end; at = (at + leap) | 0) {
        const flag = flagOf(mask[at]);
        total += values[at & (flag - 1)];
        valid = (valid - flag) | 0;
      }
      SUMS[lane] = total;
    }
    return { count: valid, total: halved(SUMS, lanes) };
  },
  deviations({ values, mask, start, step, count }: Block<number>, lanes, center) {
    const [end, leap] = [(start + count * step) | 0, (lanes * step) | 0];
    // A center that is not finite makes both sums infinite or NaN, and a 0's deviation keeps them so.
    values[0] = Number.isFinite(center) ? center : 0;
    for (let lane = 0; lane < lanes; lane++) {
      let drift = 0;
      let squares = 0;
      for (let at = (start + lane * step) | 0; at < end; at = (at + leap) | 0) {
        const deviation = values[at & (flagOf(mask[at]) - 1)] - center;
        drift += deviation;
        squares += deviation * deviation;
      }
      SUMS[lane] = drift;
      SQUARES[lane] = squares;
    }
    return { drift: halved(SUMS, lanes), squares: halved(SQUARES, lanes) };
  },
  extreme({ values, mask, start, step, count, at: first }: Block<number>, pick) {
    const sign = pick === 'lesser' ? 1 : -1;
    let least = Infinity;
    let place = -1;
    for (let i = 0, at = start; i < count; i++, at += step) {
      // Values are tested before their mask, since that branch is easy to predict.
      const x = sign * values[at];
      if (x > least || mask[at] || Number.isNaN(least)) continue;
      if (x !== least || place < 0) place = first + i;
      least = Math.min(least, x);
    }
    return { value: place < 0 ? 0 : sign * least, place };
  },
};

/** Integers of up to 32 bits, read as doubles, in which the sum of a block is still exact. */
function narrowIntegers(math: Arithmetic): BlockLoops {
  return {
    ...loopsOf(math),
    reads: NUMERIC.float64,
    sum(block, lanes) {
      const { count, total } = doubles.sum(block, lanes);
      return { count, total: math.of(total) };
    },
    extreme(block, pick) {
      const { value, place } = doubles.extreme(block, pick);
      return { value: math.of(value), place };
    },
  };
}

/** The quickest loops that compute as `math` does, on values that are all of `dtype`. */
export function loopsFor(math: Arithmetic, dtype: DType = math.dtype): BlockLoops {
  if (math === doubles.math) return doubles;
  return holdsNumbers(dtype) && !isInexact(dtype) ? narrowIntegers(math) : loopsOf(math);
}
