/** The reductions, each as a function of one line. */
import { Complex, type Real } from '../../scalar/complex.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import type { ReduceKernel } from '../types.js';
import type { Arithmetic, RealArithmetic } from './arithmetic.js';
import { forEachValid, type Line } from './line.js';
import { squaredDeviationsOf, sumOf } from './moments.js';

interface Outcome {
  readonly value: Numeric;
  readonly valid: boolean;
}

type Reducer = (math: Arithmetic, line: Line, seed: Numeric | null, ddof: number) => Outcome;

type Part = 're' | 'im';

function partOfLine(line: Line, part: Part): Line<Real> {
  const readValues = (start: number, count: number): Real[] => {
    const values = line.readValues(start, count);
    return Array.from({ length: count }, (_, i) => (values[i] as Complex<Real>)[part]);
  };
  return { ...line, readValues };
}

const sum: Reducer = (math, line, initial) => {
  const { count, total } = sumOf(math, line);
  return {
    value: initial === null ? total : math.add(initial, total),
    valid: count > 0 || initial !== null,
  };
};

const prod: Reducer = (math, line, initial) => {
  let total = math.of(1);
  let valid = initial !== null;
  forEachValid(line, (x) => {
    total = math.multiply(total, x);
    valid = true;
  });
  return { value: initial === null ? total : math.multiply(initial, total), valid };
};

const mean: Reducer = (math, line) => {
  const { count, total } = sumOf(math, line);
  const real = math.parts ?? (math as RealArithmetic);
  const average = (x: Real): Real => real.divide(x, real.of(count));
  const value =
    total instanceof Complex
      ? new Complex(average(total.re), average(total.im))
      : average(total as Real);
  return { value, valid: count > 0 };
};

/** The variance of complex numbers is that of their real parts plus that of their imaginary parts. */
function spread(takesRoot: boolean): Reducer {
  return (math, line, center, ddof) => {
    const real = math.parts ?? (math as RealArithmetic);
    const parts = math.parts
      ? (['re', 'im'] as const).map((part) =>
          squaredDeviationsOf(
            real,
            partOfLine(line, part),
            (center as Complex<Real> | null)?.[part] ?? null,
          ),
        )
      : [squaredDeviationsOf(real, line as Line<Real>, center as Real | null)];
    const { count } = parts[0];
    const squares = parts.map(({ total }) => total).reduce((a, b) => real.add(a, b));
    const variance = real.divide(
      squares,
      count > ddof ? real.subtract(real.of(count), real.of(ddof)) : real.of(0),
    );
    const value = takesRoot ? real.sqrt(variance) : variance;
    return { value: math.parts ? new Complex(value) : value, valid: count > ddof && count > 0 };
  };
}

function extreme(pick: 'lesser' | 'greater'): Reducer {
  return (math, line, initial) => {
    let best = initial;
    forEachValid(line, (x) => {
      best = best === null ? x : math[pick](best, x);
    });
    return { value: best ?? math.of(0), valid: best !== null };
  };
}

const [min, max] = [extreme('lesser'), extreme('greater')];

const ptp: Reducer = (math, line) => {
  const [low, high] = [min(math, line, null, 0), max(math, line, null, 0)];
  return { value: math.subtract(high.value, low.value), valid: low.valid };
};

/** The first of equal extremes wins, and NaN beats every number, as in NumPy. */
function argExtreme(wantsLargest: boolean): Reducer {
  return (math, line) => {
    let best: Numeric | null = null;
    let found = 0;
    forEachValid(line, (x, position) => {
      if (best !== null && math.isNaN(best)) return;
      if (
        best === null ||
        math.isNaN(x) ||
        (wantsLargest ? math.less(best, x) : math.less(x, best))
      ) {
        best = x;
        found = position;
      }
    });
    return { value: math.of(found), valid: best !== null };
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
