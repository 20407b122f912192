/** Sums and variances of one line of real numbers, in the order that ../summation.ts defines. */
import type { Real } from '../../scalar/complex.js';
import { LANES, SHORT_LINE } from '../summation.js';
import type { RealArithmetic } from './arithmetic.js';
import type { BlockLoops, Deviations, Sum } from './block-loops.js';
import { type Block, finishing, type Fold } from './line.js';

export function lanesFor(length: number): number {
  return length < SHORT_LINE ? 1 : LANES;
}

/** Reduces each block of the line, and merges the results pairwise. */
function pairwise<State>(
  reduceBlock: (block: Block) => State,
  merge: (a: State, b: State) => State,
): Fold<State> {
  // One state for each bit that is set in `blocks`, so they merge as a binary counter carries.
  const pending: State[] = [];
  let blocks = 0;
  return {
    add(block) {
      let state = reduceBlock(block);
      for (let rest = ++blocks; rest % 2 === 0; rest /= 2)
        state = merge(pending.pop() as State, state);
      pending.push(state);
    },
    result: () => pending.reduceRight((later, earlier) => merge(earlier, later)),
  };
}

export function summing<T>(loops: BlockLoops<T>, lanes: number): Fold<Sum<T>> {
  return pairwise(
    (block) => loops.sum(block, lanes),
    (a, b) => ({ count: a.count + b.count, total: loops.math.add(a.total, b.total) }),
  );
}

/** The deviations from `center`: their sum, which makes up for its rounding, and their squares. */
interface Moments extends Deviations<Real> {
  readonly count: number;
  readonly center: Real;
}

function momentsOfBlock(loops: BlockLoops<Real>, block: Block, lanes: number): Moments {
  const { count, total } = loops.sum(block, lanes);
  const center = loops.math.divide(total, loops.math.of(count || 1));
  const { drift, squares } = loops.deviations(block, lanes, center);
  return { count, center, drift, squares };
}

function recentered(math: RealArithmetic, moments: Moments, center: Real): Moments {
  const shift = math.subtract(moments.center, center);
  const drift = math.add(moments.drift, math.multiply(math.of(moments.count), shift));
  const squares = math.add(moments.squares, math.multiply(shift, math.add(moments.drift, drift)));
  return { count: moments.count, center, drift, squares };
}

/** Squares that have overflowed stay infinite: moving their center would turn them into NaN. */
function unlessOverflowed(math: RealArithmetic, before: Real, after: Real): Real {
  return math.isFinite(before) ? after : before;
}

function mergedMoments(math: RealArithmetic, first: Moments, second: Moments): Moments {
  const count = first.count + second.count;
  const weight = math.divide(math.of(second.count), math.of(count || 1));
  const center = math.add(
    first.center,
    math.multiply(math.subtract(second.center, first.center), weight),
  );
  const [a, b] = [recentered(math, first, center), recentered(math, second, center)];
  return {
    count,
    center,
    drift: math.add(a.drift, b.drift),
    squares: unlessOverflowed(
      math,
      math.add(first.squares, second.squares),
      math.add(a.squares, b.squares),
    ),
  };
}

/** The sum of squared deviations from `mean`, or if that is null, from the line's own mean. */
function squaredDeviations(math: RealArithmetic, moments: Moments, mean: Real | null): Sum<Real> {
  const { count } = moments;
  const drift = mean === null ? moments.drift : math.of(0);
  const squares =
    mean === null
      ? moments.squares
      : unlessOverflowed(math, moments.squares, recentered(math, moments, mean).squares);
  if (!math.isFinite(squares)) return { count, total: squares };
  const excess = math.multiply(drift, math.divide(drift, math.of(count || 1)));
  return { count, total: math.less(excess, squares) ? math.subtract(squares, excess) : math.of(0) };
}

export function summingSquaredDeviations(
  loops: BlockLoops<Real>,
  lanes: number,
  mean: Real | null,
): Fold<Sum<Real>> {
  const math = loops.math as RealArithmetic;
  const moments = pairwise(
    (block) => momentsOfBlock(loops, block, lanes),
    (a, b) => mergedMoments(math, a, b),
  );
  return finishing(moments, (result) => squaredDeviations(math, result, mean));
}
