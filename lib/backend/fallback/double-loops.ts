/** The loops of block-loops.ts once more for plain numbers, where a call costs more than the work. */
import { type DType, isInexact, NUMERIC } from '../../dtype/dtype.js';
import { type Arithmetic, arithmeticFor } from './arithmetic.js';
import { type BlockLoops, loopsOf } from './block-loops.js';
import type { Block } from './line.js';
import { extremeOf, stage, stagedDeviations, stagedSum } from './spans.js';
import { holdsNumbers } from './stream/stream.js';

const doubles: BlockLoops<number> = {
  math: arithmeticFor(NUMERIC.float64) as Arithmetic<number>,
  reads: NUMERIC.float64,
  sum({ values, mask, count, standsFor }: Block<number>, lanes) {
    stage(values, count);
    const sum = stagedSum(mask, 0, count, lanes);
    return standsFor === undefined ? sum : { count: standsFor, total: sum.total };
  },
  deviations({ values, mask, count }: Block<number>, lanes, center) {
    stage(values, count);
    return stagedDeviations(mask, 0, count, lanes, center);
  },
  product({ values, mask, count }: Block<number>, first) {
    let total = first;
    for (let i = 0; i < count; i++) if (!mask[i]) total *= values[i];
    return total;
  },
  extreme({ values, mask, count }: Block<number>, pick) {
    const best = extremeOf(values, mask, 0, count, pick === 'lesser' ? 1 : -1);
    return best.place < 0 ? null : best;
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
