/** The state of a variance of real numbers: how a block gives it, and how two merge. */
import type { Real } from '../../../scalar/complex.js';
import type { RealArithmetic } from '../arithmetic.js';
import type { Block } from './engine.js';
import type { BlockLoops, Deviations, Sum } from './loops.js';

/** The deviations from `center`: their sum, which makes up for its rounding, and their squares. */
export interface Moments extends Deviations<Real> {
  readonly count: number;
  readonly center: Real;
}

export function momentsOfBlock(loops: BlockLoops<Real>, block: Block, lanes: number): Moments {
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

export function mergedMoments(math: RealArithmetic, first: Moments, second: Moments): Moments {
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
export function squaredDeviations(
  math: RealArithmetic,
  moments: Moments,
  mean: Real | null,
): Sum<Real> {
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
