/** The reductions, each as a fold over one line. */
import type { DType } from '../../dtype/dtype.js';
import { Complex, type Real } from '../../scalar/complex.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import type { ReduceKernel } from '../types.js';
import type { RealArithmetic } from './arithmetic.js';
import type { BlockLoops, Sum } from './block-loops.js';
import { loopsFor } from './double-loops.js';
import { finishing, type Fold, together } from './line.js';
import { lanesFor, summing, summingSquaredDeviations } from './moments.js';
import { chunkFor } from './stream/stream.js';

interface Outcome {
  readonly value: Numeric;
  readonly valid: boolean;
}

interface Line {
  readonly length: number;
  /** One more element; for a variance, the mean to measure from. */
  readonly seed: Numeric | null;
  readonly ddof: number;
}

type Reducer = (loops: BlockLoops, line: Line) => Fold<Outcome>;

/** Feeds a fold of real numbers with one part of complex ones. */
function overPart<Result>(part: 're' | 'im', dtype: DType, fold: Fold<Result>): Fold<Result> {
  return {
    add(block) {
      const values = chunkFor(dtype, block.count);
      for (let i = 0; i < block.count; i++) values[i] = (block.values[i] as Complex<Real>)[part];
      fold.add({ ...block, values });
    },
    result: () => fold.result(),
  };
}

const sum: Reducer = (loops, { length, seed }) =>
  finishing(summing(loops, lanesFor(length)), ({ count, total }) => ({
    value: seed === null ? total : loops.math.add(seed, total),
    valid: count > 0 || seed !== null,
  }));

const prod: Reducer = (loops, { seed }) => {
  const { math } = loops;
  let total = math.of(1);
  let valid = seed !== null;
  return {
    add(block) {
      total = loops.product(block, total);
      for (let i = 0; i < block.count && !valid; i++) valid = !block.mask[i];
    },
    result: () => ({ value: seed === null ? total : math.multiply(seed, total), valid }),
  };
};

const mean: Reducer = (loops, { length }) =>
  finishing(summing(loops, lanesFor(length)), ({ count, total }) => {
    const real = loops.math.parts ?? (loops.math as RealArithmetic);
    const average = (x: Real): Real => real.divide(x, real.of(count));
    const value =
      total instanceof Complex
        ? new Complex(average(total.re), average(total.im))
        : average(total as Real);
    return { value, valid: count > 0 };
  });

/** The variance of complex numbers is that of their real parts plus that of their imaginary parts. */
function spread(takesRoot: boolean): Reducer {
  return ({ math }, { length, seed, ddof }) => {
    const real = math.parts ?? (math as RealArithmetic);
    const around = (center: Real | null): Fold<Sum<Real>> =>
      summingSquaredDeviations(loopsFor(real) as BlockLoops<Real>, lanesFor(length), center);
    const folds = math.parts
      ? (['re', 'im'] as const).map((part) =>
          overPart(part, real.dtype, around((seed as Complex<Real> | null)?.[part] ?? null)),
        )
      : [around(seed as Real | null)];
    return finishing(together(folds), (parts) => {
      const { count } = parts[0];
      const squares = parts.map(({ total }) => total).reduce((a, b) => real.add(a, b));
      const variance = real.divide(
        squares,
        count > ddof ? real.subtract(real.of(count), real.of(ddof)) : real.of(0),
      );
      const value = takesRoot ? real.sqrt(variance) : variance;
      return { value: math.parts ? new Complex(value) : value, valid: count > ddof && count > 0 };
    });
  };
}

function extreme(pick: 'lesser' | 'greater'): Reducer {
  return (loops, { seed }) => {
    const { math } = loops;
    let best = seed;
    return {
      add(block) {
        const x = loops.extreme(block, pick)?.value;
        if (x !== undefined) best = best === null ? x : math[pick](best, x);
      },
      result: () => ({ value: best ?? math.of(0), valid: best !== null }),
    };
  };
}

const [min, max] = [extreme('lesser'), extreme('greater')];

const ptp: Reducer = (loops, line) => {
  const unseeded = { ...line, seed: null };
  return finishing(together([min(loops, unseeded), max(loops, unseeded)]), ([low, high]) => ({
    value: loops.math.subtract(high.value, low.value),
    valid: low.valid,
  }));
};

/** The first of equal extremes wins, and NaN beats every number, as in NumPy. */
function argExtreme(wantsLargest: boolean): Reducer {
  return (loops) => {
    const { math } = loops;
    let best: Numeric | null = null;
    let found = 0;
    const beats = (x: Numeric, y: Numeric): boolean =>
      !math.isNaN(y) && (math.isNaN(x) || (wantsLargest ? math.less(y, x) : math.less(x, y)));
    return {
      add(block) {
        const peak = loops.extreme(block, wantsLargest ? 'greater' : 'lesser');
        if (peak === null || (best !== null && !beats(peak.value, best))) return;
        best = peak.value;
        found = block.at + peak.place;
      },
      result: () => ({ value: math.of(found), valid: best !== null }),
    };
  };
}

export const REDUCERS: Readonly<Record<ReduceKernel, Reducer>> = {
  sum,
  prod,
  mean,
  var: spread(false),
  std: spread(true),
  min,
  max,
  ptp,
  argmin: argExtreme(false),
  argmax: argExtreme(true),
};
