/** The inner loops of the reductions. Those for any arithmetic define what the others must give. */
import type { DType } from '../../dtype/dtype.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import type { Arithmetic } from './arithmetic.js';
import type { Block } from './line.js';

export interface Sum<T> {
  readonly count: number;
  readonly total: T;
}

/** The sum of the deviations from a center, and of their squares. */
export interface Deviations<T> {
  readonly drift: T;
  readonly squares: T;
}

export interface Extreme<T> {
  readonly value: T;
  /** Where the block first has a value that equals it, or is NaN. */
  readonly place: number;
}

/** Each passes over the masked values. Sums are in the order that ../summation.ts defines. */
export interface BlockLoops<T = Numeric> {
  readonly math: Arithmetic<T>;
  /** The dtype of the values in a block. */
  readonly reads: DType;
  sum(block: Block, lanes: number): Sum<T>;
  deviations(block: Block, lanes: number, center: T): Deviations<T>;
  product(block: Block, first: T): T;
  /** Null if no value is valid. */
  extreme(block: Block, pick: 'lesser' | 'greater'): Extreme<T> | null;
}

export function loopsOf(math: Arithmetic): BlockLoops {
  const sumOf = (block: Block, lanes: number, term: (x: Numeric) => Numeric): Numeric => {
    const { values, mask, count } = block;
    // The lanes from `lane` on, `step` apart. Splitting them by parity gives the order of halving.
    const sumOfLanes = (lane: number, step: number): Numeric => {
      if (step < lanes)
        return math.add(sumOfLanes(lane, 2 * step), sumOfLanes(lane + step, 2 * step));
      let total = math.of(0);
      for (let i = lane; i < count; i += lanes)
        if (!mask[i]) total = math.add(total, term(values[i]));
      return total;
    };
    return sumOfLanes(0, 1);
  };
  return {
    math,
    reads: math.dtype,
    sum(block, lanes) {
      let { count } = block;
      for (let i = 0; i < block.count; i++) if (block.mask[i]) count--;
      return { count, total: sumOf(block, lanes, (x) => x) };
    },
    deviations(block, lanes, center) {
      const deviation = (x: Numeric): Numeric => math.subtract(x, center);
      const squares = sumOf(block, lanes, (x) => math.multiply(deviation(x), deviation(x)));
      return { drift: sumOf(block, lanes, deviation), squares };
    },
    product({ values, mask, count }, first) {
      let total = first;
      for (let i = 0; i < count; i++) if (!mask[i]) total = math.multiply(total, values[i]);
      return total;
    },
    extreme({ values, mask, count }, pick) {
      let best: Numeric | null = null;
      for (let i = 0; i < count; i++)
        if (!mask[i]) best = best === null ? values[i] : math[pick](best, values[i]);
      if (best === null) return null;
      let place = 0;
      while (mask[place] || !(math.equal(values[place], best) || math.isNaN(values[place])))
        place++;
      return { value: best, place };
    },
  };
}
