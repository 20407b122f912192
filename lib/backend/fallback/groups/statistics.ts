/** The statistics of groups, as steps on a table of cells. cpp/groups/statistics.cc has the same. */
import { isInexact } from '../../../dtype/dtype.js';
import { Complex, type Real } from '../../../scalar/complex.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import type { Arithmetic, RealArithmetic } from '../arithmetic.js';
import { chunkFor } from '../stream/stream.js';

export interface Table {
  readonly math: Arithmetic;
  /** How many elements each cell has had. The driver counts after each step. */
  readonly counts: Float64Array;
}

export interface Statistic {
  reset(cell: number, center: Numeric): void;
  add(cell: number, x: Numeric, place: number): void;
  /** Takes in a cell of later elements, which is not empty. */
  merge(cell: number, later: number): void;
  result(cell: number, ddof: number): Numeric;
}

const realOf = (math: Arithmetic): RealArithmetic => math.parts ?? (math as RealArithmetic);

function shared(real: RealArithmetic, x: Numeric, count: number): Numeric {
  const share = (part: Real): Real => real.divide(part, real.of(count));
  return x instanceof Complex ? new Complex(share(x.re), share(x.im)) : share(x as Real);
}

function dot(real: RealArithmetic, a: Numeric, b: Numeric): Real {
  if (!(a instanceof Complex && b instanceof Complex)) return real.multiply(a as Real, b as Real);
  return real.add(real.multiply(a.re, b.re), real.multiply(a.im, b.im));
}

function count({ counts }: Table): Statistic {
  return { reset() {}, add() {}, merge() {}, result: (cell) => counts[cell] };
}

function end(isFirst: boolean) {
  return ({ counts }: Table): Statistic => {
    const places = new Float64Array(counts.length);
    const add: Statistic['add'] = (cell, _, place) => {
      if (!isFirst || counts[cell] === 0) places[cell] = place;
    };
    return {
      reset() {},
      add,
      merge: (cell, later) => add(cell, 0, places[later]),
      result: (cell) => places[cell],
    };
  };
}

function running({ math, counts }: Table, step: 'add' | 'multiply'): Statistic {
  const totals = chunkFor(math.dtype, counts.length);
  const identity = math.of(step === 'add' ? 0 : 1);
  const add = (cell: number, x: Numeric): void => {
    totals[cell] = math[step](totals[cell], x);
  };
  return {
    reset(cell) {
      totals[cell] = identity;
    },
    add,
    merge: (cell, later) => add(cell, totals[later]),
    result: (cell) => totals[cell],
  };
}

/** Kahan's sum keeps what each addition rounds away. */
function sum(table: Table): Statistic {
  const { math, counts } = table;
  if (!isInexact(math.dtype)) return running(table, 'add');
  const [totals, errors] = [0, 1].map(() => chunkFor(math.dtype, counts.length));
  const zero = math.of(0);
  const add = (cell: number, x: Numeric): void => {
    const before = totals[cell];
    const total = math.add(before, x);
    errors[cell] = math.add(errors[cell], math.subtract(x, math.subtract(total, before)));
    totals[cell] = total;
  };
  return {
    reset(cell) {
      totals[cell] = errors[cell] = zero;
    },
    add,
    merge(cell, later) {
      add(cell, totals[later]);
      errors[cell] = math.add(errors[cell], errors[later]);
    },
    // An infinite total leaves an error that is not finite.
    result: (cell) =>
      math.isFinite(errors[cell]) ? math.add(totals[cell], errors[cell]) : totals[cell],
  };
}

function mean(table: Table): Statistic {
  const sums = sum(table);
  const real = realOf(table.math);
  return { ...sums, result: (cell) => shared(real, sums.result(cell, 0), table.counts[cell]) };
}

/** The sum of the deviations makes up for the rounding of their center. */
function spread(gives: 'var' | 'std' | 'residual') {
  return ({ math, counts }: Table): Statistic => {
    const real = realOf(math);
    const [centers, drifts] = [0, 1].map(() => chunkFor(math.dtype, counts.length));
    const squares = chunkFor(real.dtype, counts.length) as Record<number, Real>;
    const [noDrift, zero] = [math.of(0), real.of(0)];
    const grow = (cell: number, drift: Numeric, square: Real): void => {
      drifts[cell] = math.add(drifts[cell], drift);
      squares[cell] = real.add(squares[cell], square);
    };
    return {
      reset(cell, center) {
        centers[cell] = center;
        drifts[cell] = noDrift;
        squares[cell] = zero;
      },
      add(cell, x) {
        const deviation = math.subtract(x, centers[cell]);
        grow(cell, deviation, dot(real, deviation, deviation));
      },
      merge: (cell, later) => grow(cell, drifts[later], squares[later]),
      result(cell, ddof) {
        const residual = shared(real, drifts[cell], counts[cell]);
        if (gives === 'residual') return residual;
        const excess = dot(real, drifts[cell], residual);
        let total = squares[cell];
        if (real.isFinite(total))
          total = real.less(excess, total) ? real.subtract(total, excess) : zero;
        const variance = real.divide(total, real.subtract(real.of(counts[cell]), real.of(ddof)));
        return gives === 'std' ? real.sqrt(variance) : variance;
      },
    };
  };
}

/** NaN beats every number. The first of equals has the place, but -0 is the lesser value. */
function extreme(pick: 'lesser' | 'greater', givesPlaces: boolean) {
  return ({ math, counts }: Table): Statistic => {
    const [values, places] = [chunkFor(math.dtype, counts.length), new Float64Array(counts.length)];
    const zero = math.of(0);
    const add: Statistic['add'] = (cell, x, place) => {
      const held = values[cell];
      const isEmpty = counts[cell] === 0;
      values[cell] = isEmpty ? x : math[pick](held, x);
      if (isEmpty || !(math.isNaN(held) || math.equal(values[cell], held))) places[cell] = place;
    };
    return {
      reset(cell) {
        values[cell] = zero;
      },
      add,
      merge: (cell, later) => add(cell, values[later], places[later]),
      result: (cell) => (givesPlaces ? places : values)[cell],
    };
  };
}

/** `gives` says what a result is: a value, a float, the real part of one, or a count or a place. */
export const GROUP_STATISTICS = {
  count: { of: count, gives: 'index' },
  sum: { of: sum, gives: 'value' },
  prod: { of: (table: Table) => running(table, 'multiply'), gives: 'value' },
  mean: { of: mean, gives: 'float' },
  var: { of: spread('var'), gives: 'real' },
  std: { of: spread('std'), gives: 'real' },
  /** The mean less the center. */
  residual: { of: spread('residual'), gives: 'float' },
  min: { of: extreme('lesser', false), gives: 'value' },
  max: { of: extreme('greater', false), gives: 'value' },
  argmin: { of: extreme('lesser', true), gives: 'index' },
  argmax: { of: extreme('greater', true), gives: 'index' },
  first: { of: end(true), gives: 'index' },
  last: { of: end(false), gives: 'index' },
} as const;

export type GroupKernel = keyof typeof GROUP_STATISTICS;

/** In the order of the C++ enum. */
export const GROUP_KERNELS = Object.keys(GROUP_STATISTICS) as readonly GroupKernel[];
