/** The reductions, each as a fold over one line. */
import { Complex, type Real } from '../../scalar/complex.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import type { ReduceKernel } from '../types.js';
import type { Arithmetic, RealArithmetic } from './arithmetic.js';
import { finishing, type Fold, together } from './line.js';
import { lanesFor, type Sum, summing, summingSquaredDeviations } from './moments.js';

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

type Reducer = (math: Arithmetic, line: Line) => Fold<Outcome>;

/** Feeds a fold of real numbers with one part of complex ones. */
function overPart<Result>(part: 're' | 'im', fold: Fold<Result, Real>): Fold<Result> {
  return {
    add(block) {
      const partAt = (_: unknown, i: number): Real => (block.values[i] as Complex<Real>)[part];
      fold.add({ ...block, values: Array.from({ length: block.count }, partAt) });
    },
    result: () => fold.result(),
  };
}

const sum: Reducer = (math, { length, seed }) =>
  finishing(summing(math, lanesFor(length)), ({ count, total }) => ({
    value: seed === null ? total : math.add(seed, total),
    valid: count > 0 || seed !== null,
  }));

const prod: Reducer = (math, { seed }) => {
  let total = math.of(1);
  let valid = seed !== null;
  return {
    add({ values, mask, count }) {
      for (let i = 0; i < count; i++) {
        if (mask[i]) continue;
        total = math.multiply(total, values[i]);
        valid = true;
      }
    },
    result: () => ({ value: seed === null ? total : math.multiply(seed, total), valid }),
  };
};

const mean: Reducer = (math, { length }) =>
  finishing(summing(math, lanesFor(length)), ({ count, total }) => {
    const real = math.parts ?? (math as RealArithmetic);
    const average = (x: Real): Real => real.divide(x, real.of(count));
    const value =
      total instanceof Complex
        ? new Complex(average(total.re), average(total.im))
        : average(total as Real);
    return { value, valid: count > 0 };
  });

/** The variance of complex numbers is that of their real parts plus that of their imaginary parts. */
function spread(takesRoot: boolean): Reducer {
  return (math, { length, seed, ddof }) => {
    const real = math.parts ?? (math as RealArithmetic);
    const around = (center: Real | null): Fold<Sum<Real>, Real> =>
      summingSquaredDeviations(real, lanesFor(length), center);
    const folds = math.parts
      ? (['re', 'im'] as const).map((part) =>
          overPart(part, around((seed as Complex<Real> | null)?.[part] ?? null)),
        )
      : [around(seed as Real | null) as Fold<Sum<Real>>];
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
  return (math, { seed }) => {
    let best = seed;
    return {
      add({ values, mask, count }) {
        for (let i = 0; i < count; i++)
          if (!mask[i]) best = best === null ? values[i] : math[pick](best, values[i]);
      },
      result: () => ({ value: best ?? math.of(0), valid: best !== null }),
    };
  };
}

const [min, max] = [extreme('lesser'), extreme('greater')];

const ptp: Reducer = (math, line) => {
  const unseeded = { ...line, seed: null };
  return finishing(together([min(math, unseeded), max(math, unseeded)]), ([low, high]) => ({
    value: math.subtract(high.value, low.value),
    valid: low.valid,
  }));
};

/** The first of equal extremes wins, and NaN beats every number, as in NumPy. */
function argExtreme(wantsLargest: boolean): Reducer {
  return (math) => {
    let best: Numeric | null = null;
    let found = 0;
    const beats = (x: Numeric, y: Numeric): boolean =>
      !math.isNaN(y) && (math.isNaN(x) || (wantsLargest ? math.less(y, x) : math.less(x, y)));
    return {
      add({ values, mask, count, at }) {
        for (let i = 0; i < count; i++) {
          if (mask[i] || (best !== null && !beats(values[i], best))) continue;
          best = values[i];
          found = at + i;
        }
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
