/** The reductions: for each, the state of a block, how two states merge, and the result of one. */
import { Complex, type Real } from '../../../scalar/complex.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import type { RealArithmetic } from '../arithmetic.js';
import { chunkFor } from '../stream/stream.js';
import type { Block, Fold } from './engine.js';
import { type BlockLoops, type Extreme, forEachValid, loopsFor, type Sum } from './loops.js';
import { mergedMoments, type Moments, momentsOfBlock, squaredDeviations } from './moments.js';

/** @internal */
export interface Reducer<State> extends Fold<State> {
  /** `seed` is one more element; for a variance, the mean to measure from. */
  result(state: State, seed: Numeric | null): Numeric;
  /** Whether the line had enough valid elements. */
  isValid(state: State, seed: Numeric | null): boolean;
}

export interface Settings {
  readonly lanes: number;
  readonly ddof: number;
}

/** @internal */
export function sum(loops: BlockLoops, { lanes }: Settings): Reducer<Sum> {
  const { math } = loops;
  return {
    of: (block) => loops.sum(block, lanes),
    merge: (a, b) => ({ count: a.count + b.count, total: math.add(a.total, b.total) }),
    result: ({ total }, seed) => (seed === null ? total : math.add(seed, total)),
    isValid: ({ count }, seed) => count > 0 || seed !== null,
  };
}

function prod(loops: BlockLoops, settings: Settings): Reducer<Sum> {
  const { math } = loops;
  const isRead = loops.reads === math.dtype;
  return {
    ...sum(loops, settings),
    of(block, before = { count: 0, total: math.of(1) }) {
      let { count, total } = before;
      forEachValid(block, (x) => {
        total = math.multiply(total, isRead ? x : math.of(x as number));
        count++;
      });
      return { count, total };
    },
    merge: (_, later) => later,
    result: ({ total }, seed) => (seed === null ? total : math.multiply(seed, total)),
  };
}

function mean(loops: BlockLoops, settings: Settings): Reducer<Sum> {
  const real = loops.math.parts ?? (loops.math as RealArithmetic);
  const share = (x: Real, count: number): Real => real.divide(x, real.of(count));
  return {
    ...sum(loops, settings),
    result: ({ count, total }) =>
      total instanceof Complex
        ? new Complex(share(total.re, count), share(total.im, count))
        : share(total as Real, count),
    isValid: ({ count }) => count > 0,
  };
}

/** The variance of complex numbers is that of their real parts plus that of their imaginary parts. */
function spread(takesRoot: boolean) {
  return ({ math }: BlockLoops, { lanes, ddof }: Settings): Reducer<readonly Moments[]> => {
    const real = math.parts ?? (math as RealArithmetic);
    const loops = loopsFor(real) as BlockLoops<Real>;
    const ofPart = (block: Block, part: 're' | 'im'): Moments => {
      const [values, mask] = [
        chunkFor(real.dtype, 1 + block.count),
        new Uint8Array(1 + block.count).fill(1),
      ];
      forEachValid(block, (z, i) => {
        [values[1 + i], mask[1 + i]] = [(z as Complex<Real>)[part], 0];
      });
      return momentsOfBlock(loops, { ...block, values, mask, first: 1, start: 1 }, lanes);
    };
    return {
      of: (block) =>
        math.parts
          ? [ofPart(block, 're'), ofPart(block, 'im')]
          : [momentsOfBlock(loops, block, lanes)],
      merge: (a, b) => a.map((part, i) => mergedMoments(real, part, b[i])),
      result(parts, seed) {
        const center = (seed instanceof Complex ? seed.re : seed) as Real | null;
        const { count, total } = squaredDeviations(real, parts[0], center);
        const imaginary = (seed as Complex<Real> | null)?.im ?? null;
        const squares = math.parts
          ? real.add(total, squaredDeviations(real, parts[1], imaginary).total)
          : total;
        const freedom = count > ddof ? real.subtract(real.of(count), real.of(ddof)) : real.of(0);
        const variance = real.divide(squares, freedom);
        const value = takesRoot ? real.sqrt(variance) : variance;
        return math.parts ? new Complex(value) : value;
      },
      isValid: (parts) => parts[0].count > ddof && parts[0].count > 0,
    };
  };
}

/** The first of equal extremes has the place, and NaN beats every number, as in NumPy. */
function extreme(pick: 'lesser' | 'greater') {
  return (loops: BlockLoops): Reducer<Extreme> => {
    const { math } = loops;
    return {
      of: (block) => loops.extreme(block, pick),
      merge(a, b) {
        if (a.place < 0 || b.place < 0) return a.place < 0 ? b : a;
        const value = math[pick](a.value, b.value);
        return {
          value,
          place: math.isNaN(a.value) || math.equal(value, a.value) ? a.place : b.place,
        };
      },
      result: ({ value, place }, seed) =>
        seed === null ? value : place < 0 ? seed : math[pick](seed, value),
      isValid: ({ place }, seed) => place >= 0 || seed !== null,
    };
  };
}

const [min, max] = [extreme('lesser'), extreme('greater')];

function ptp(loops: BlockLoops): Reducer<readonly Extreme[]> {
  const ends = [min(loops), max(loops)];
  return {
    of: (block) => ends.map((end) => end.of(block, undefined)),
    merge: (a, b) => ends.map((end, i) => end.merge(a[i], b[i])),
    result: ([low, high]) => loops.math.subtract(high.value, low.value),
    isValid: ([low]) => low.place >= 0,
  };
}

function placeOf(end: typeof min) {
  return (loops: BlockLoops): Reducer<Extreme> => ({
    ...end(loops),
    result: ({ place }) => loops.math.of(Math.max(place, 0)),
    isValid: ({ place }) => place >= 0,
  });
}

/** What a reduction takes as options, and how its dtypes follow from the input's. */
export type ReductionRule =
  'total' | 'mean' | 'spread' | 'extreme' | 'range' | 'position' | 'truth';

/** @internal */
type ReducerMaker = (loops: BlockLoops, settings: Settings) => Reducer<unknown>;

export interface ReductionRow<Rule extends ReductionRule = ReductionRule> {
  readonly rule: Rule;
  /** @internal Or the name of the row whose kernel serves. */
  readonly kernel: ReducerMaker | 'min' | 'max';
  /** @internal The kernel for a result of bools. */
  readonly ofBools?: 'min' | 'max';
}

function row<Rule extends ReductionRule>(
  rule: Rule,
  kernel: ReductionRow['kernel'],
  ofBools?: 'min' | 'max',
): ReductionRow<Rule> {
  return { rule, kernel, ofBools };
}

/** The functions and their types follow from these. cpp/kernels/simd/reductions.cc has each kernel. */
export const REDUCTIONS = {
  sum: row('total', sum, 'max'),
  prod: row('total', prod, 'min'),
  mean: row('mean', mean),
  var: row('spread', spread(false)),
  std: row('spread', spread(true)),
  min: row('extreme', min),
  max: row('extreme', max),
  ptp: row('range', ptp),
  argmin: row('position', placeOf(min)),
  argmax: row('position', placeOf(max)),
  all: row('truth', 'min'),
  any: row('truth', 'max'),
};

export type ReductionName = keyof typeof REDUCTIONS;

export type ReduceKernel = Exclude<ReductionName, 'all' | 'any'>;

/** @internal */
export function reducerOf(
  name: ReduceKernel,
  loops: BlockLoops,
  settings: Settings,
): Reducer<unknown> {
  return (REDUCTIONS[name].kernel as ReducerMaker)(loops, settings);
}
