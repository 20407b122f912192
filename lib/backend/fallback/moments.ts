/** Sums and variances of one line of real numbers, in the order that ../summation.ts defines. */
import type { Real } from '../../scalar/complex.js';
import { LANES, SHORT_LINE } from '../summation.js';
import type { Arithmetic, RealArithmetic } from './arithmetic.js';
import { type Block, finishing, type Fold } from './line.js';

export function lanesFor(length: number): number {
  return length < SHORT_LINE ? 1 : LANES;
}

/** Reduces each block of the line, and merges the results pairwise. */
function pairwise<T, State>(
  reduceBlock: (block: Block<T>) => State,
  merge: (a: State, b: State) => State,
): Fold<State, T> {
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

/** The sum of term(x) over the valid values of a block. */
function blockSum<T>(
  math: Arithmetic<T>,
  { values, mask, count }: Block<T>,
  lanes: number,
  term: (x: T) => T,
): T {
  // The lanes from `lane` on, `step` apart. Splitting them by parity gives the order of halving.
  const sumOfLanes = (lane: number, step: number): T => {
    if (step < lanes)
      return math.add(sumOfLanes(lane, 2 * step), sumOfLanes(lane + step, 2 * step));
    let total = math.of(0);
    for (let i = lane; i < count; i += lanes)
      if (!mask[i]) total = math.add(total, term(values[i]));
    return total;
  };
  return sumOfLanes(0, 1);
}

export interface Sum<T> {
  readonly count: number;
  readonly total: T;
}

function sumOfBlock<T>(math: Arithmetic<T>, block: Block<T>, lanes: number): Sum<T> {
  let count = block.count;
  for (let i = 0; i < block.count; i++) count -= block.mask[i];
  return { count, total: blockSum(math, block, lanes, (x) => x) };
}

export function summing<T>(math: Arithmetic<T>, lanes: number): Fold<Sum<T>, T> {
  return pairwise(
    (block) => sumOfBlock(math, block, lanes),
    (a, b) => ({ count: a.count + b.count, total: math.add(a.total, b.total) }),
  );
}

/** The deviations from `center`: their sum, which makes up for its rounding, and their squares. */
interface Moments {
  readonly count: number;
  readonly center: Real;
  readonly drift: Real;
  readonly squares: Real;
}

function momentsOfBlock(math: RealArithmetic, block: Block<Real>, lanes: number): Moments {
  const { count, total } = sumOfBlock(math, block, lanes);
  const center = math.divide(total, math.of(count || 1));
  const deviation = (x: Real): Real => math.subtract(x, center);
  const squares = blockSum(math, block, lanes, (x) => math.multiply(deviation(x), deviation(x)));
  return { count, center, drift: blockSum(math, block, lanes, deviation), squares };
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
  math: RealArithmetic,
  lanes: number,
  mean: Real | null,
): Fold<Sum<Real>, Real> {
  const moments = pairwise<Real, Moments>(
    (block) => momentsOfBlock(math, block, lanes),
    (a, b) => mergedMoments(math, a, b),
  );
  return finishing(moments, (result) => squaredDeviations(math, result, mean));
}
