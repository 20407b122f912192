/** The loops of block-loops.ts once more for plain numbers, where a call costs more than the work. */
import { type DType, isInexact, NUMERIC } from '../../dtype/dtype.js';
import { LANES } from '../summation.js';
import { type Arithmetic, arithmeticFor } from './arithmetic.js';
import { type BlockLoops, loopsOf } from './block-loops.js';
import type { Block } from './line.js';
import { flagOf } from './runs.js';
import { holdsNumbers } from './stream.js';

// Scratch. Nothing pauses inside a loop, so kernels that are under way together can share it.
const [SUMS, SQUARES] = [new Float64Array(LANES), new Float64Array(LANES)];
/** A term, and 0. Its flag picks one, where a random mask would mispredict a branch. */
const CHOICES = new Float64Array(2);

function halved(totals: Float64Array, lanes: number): number {
  for (let half = lanes >> 1; half > 0; half >>= 1)
    for (let lane = 0; lane < half; lane++) totals[lane] += totals[lane + half];
  return totals[0];
}

const doubles: BlockLoops<number> = {
  math: arithmeticFor(NUMERIC.float64) as Arithmetic<number>,
  reads: NUMERIC.float64,
  sum({ values, mask, count, standsFor }: Block<number>, lanes) {
    const choices = CHOICES;
    let masked = 0;
    for (let lane = 0; lane < lanes; lane++) {
      let total = 0;
      for (let i = lane; i < count; i = (i + lanes) | 0) {
        const flag = flagOf(mask[i]);
        choices[0] = values[i];
        total += choices[flag];
        masked = (masked + flag) | 0;
      }
      SUMS[lane] = total;
    }
    return { count: standsFor ?? count - masked, total: halved(SUMS, lanes) };
  },
  deviations({ values, mask, count }: Block<number>, lanes, center) {
    const choices = CHOICES;
    for (let lane = 0; lane < lanes; lane++) {
      let drift = 0;
      let squares = 0;
      for (let i = lane; i < count; i = (i + lanes) | 0) {
        choices[0] = values[i] - center;
        const deviation = choices[flagOf(mask[i])];
        drift += deviation;
        squares += deviation * deviation;
      }
      SUMS[lane] = drift;
      SQUARES[lane] = squares;
    }
    return { drift: halved(SUMS, lanes), squares: halved(SQUARES, lanes) };
  },
  product({ values, mask, count }: Block<number>, first) {
    let total = first;
    for (let i = 0; i < count; i++) if (!mask[i]) total *= values[i];
    return total;
  },
  extreme({ values, mask, count }: Block<number>, pick) {
    const sign = pick === 'lesser' ? 1 : -1;
    let least = Infinity;
    let place = -1;
    for (let i = 0; i < count; i++) {
      const x = sign * values[i];
      // The value is tested before the mask, since that branch is easy to predict.
      if (x > least || mask[i] || Number.isNaN(least)) continue;
      if (x !== least || place < 0) place = i;
      least = Math.min(least, x);
    }
    return place < 0 ? null : { value: sign * least, place };
  },
};

/** Integers of up to 32 bits, read as doubles, in which the sum of a block is still exact. */
function narrowIntegers(math: Arithmetic): BlockLoops {
  const general = loopsOf(math);
  const widened = (block: Block): Block => ({
    ...block,
    values: Array.from({ length: block.count }, (_, i) => math.of(block.values[i] as number)),
  });
  return {
    math,
    reads: NUMERIC.float64,
    sum(block, lanes) {
      const { count, total } = doubles.sum(block, lanes);
      return { count, total: math.of(total) };
    },
    deviations: (block, lanes, center) => general.deviations(widened(block), lanes, center),
    product: (block, first) => general.product(widened(block), first),
    extreme(block, pick) {
      const best = doubles.extreme(block, pick);
      return best && { value: math.of(best.value), place: best.place };
    },
  };
}

/** The quickest loops that compute as `math` does, on values that are all of `dtype`. */
export function loopsFor(math: Arithmetic, dtype: DType = math.dtype): BlockLoops {
  if (math === doubles.math) return doubles;
  return holdsNumbers(dtype) && !isInexact(dtype) ? narrowIntegers(math) : loopsOf(math);
}
