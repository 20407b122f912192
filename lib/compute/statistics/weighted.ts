/** Averages and quantiles in which each element has a weight. It counts only if neither is masked. */
import type { MapKernel } from '../../backend/fallback/maps/table.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { broadcastView, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView, zeroedView } from '../../operand/allocate.js';
import { cast, filled } from '../../operand/assign.js';
import { auditResult } from '../../operand/float-audit.js';
import { isWatched } from '../../operand/float-status.js';
import { anyTrue, compute, not, test } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { argsortLines, asLines } from '../../operand/sorted-lines.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { reduceAny } from '../reductions/dispatch.js';
import { type Axes, count, reduce, requireNumbers } from '../reductions/reduce.js';
import { scan } from '../reductions/scan.js';
import { takeAlongAxis } from '../selection/take.js';
import { pickRanks } from './ranks.js';

const { float64, int64 } = NUMERIC;

/** A mask for a result, where the weights of its line sum to zero. A plain result throws instead. */
function weightlessLines(totals: View, isMasked: boolean): View | null {
  const isZero = not(totals);
  if (isMasked) return isZero;
  if (anyTrue(isZero)) throw rangeError('VALUE', 'weights must not sum to zero');
  return null;
}

/** The average of each line and the sum of its weights. `weights` have the input's shape. */
export function average(
  input: Operand,
  weights: Operand | null,
  settings: Omit<Axes, 'out'>,
): [average: Operand, totals: () => Operand] {
  const lines = { ...settings, out: null };
  if (weights === null) {
    const mean = reduceAny('mean', input, lines);
    const dtype = isNumeric(mean.dtype) ? mean.dtype : float64;
    return [mean, () => input.withData(copyOf(count(input, settings).data, dtype))];
  }
  requireNumbers('average', input.dtype);
  const dtype = promote(isInexact(input.dtype) ? input.dtype : float64, weights.dtype);
  const wide = promote(dtype, float64);
  const mask = unionOf(input.liveMask, weights.liveMask);
  const like = input.mask ? input : weights;
  const sumOf = (terms: View): Operand =>
    reduce('sum', like.withData(terms, mask), { ...lines, dtype: wide });
  const totals = sumOf(weights.data);
  const weightless = weightlessLines(totals.data, like.mask !== null);
  const step = (kernel: MapKernel, to: DType, inputs: View[], ignored: View | null): View => {
    const result = compute(kernel, wide, to, ...inputs);
    const recomputed = (wider: DType): View => compute(kernel, wider, wider, ...inputs);
    if (isWatched()) auditResult('average', { inputs, result, ignored, recomputed });
    return result;
  };
  const sums = sumOf(step('multiply', wide, [input.data, weights.data], mask));
  const gaps = unionOf(weightless, totals.liveMask);
  const means = step('divide', dtype, [sums.data, totals.data], gaps);
  return [new Operand(means, gaps), () => cast(totals, dtype)];
}

/** For each quantile, how many shares of each line are below it. They rise to 1 along the last axis. */
function countBelow(shares: View, quantiles: View): View {
  const axis = shares.ndim - 1;
  let places = zeroedView(int64, shares.shape.with(axis, quantiles.size));
  // One binary search for every line and quantile at once.
  for (let span = shares.shape[axis]; span > 1; span = Math.ceil(span / 2)) {
    const half = Math.floor(span / 2);
    const ahead = sliceAxis(shares, axis, half - 1, shares.shape[axis] - half + 1);
    const probes = takeAlongAxis(new Operand(ahead), new Operand(places), axis).data;
    const steps = compute(
      'multiply',
      int64,
      int64,
      test('less', float64, probes, quantiles),
      scalarView(int64, half),
    );
    places = compute('add', int64, int64, places, steps);
  }
  return places;
}

/** The least value of each line at which its weights reach each quantile, along a last axis. */
export function weightedQuantiles(
  input: Operand,
  weights: Operand,
  quantiles: View,
  axes: readonly number[],
): Operand {
  const mask = unionOf(input.liveMask, weights.liveMask);
  const isMasked = input.mask !== null || weights.mask !== null;
  const values = asLines(new Operand(input.data, mask), axes);
  const axis = values.data.ndim - 1;
  const shape = values.shape.with(axis, quantiles.size);
  if (values.data.size === 0)
    return new Operand(
      zeroedView(input.dtype.native, shape),
      isMasked ? copyOf(flagView(true, shape)) : null,
    );

  const order = new Operand(argsortLines(values, { axis }));
  const counted = asLines(
    new Operand(filled(new Operand(weights.data, mask), flagView(false))),
    axes,
  );
  const running = scan('cumsum', takeAlongAxis(counted, order, axis), {
    axis,
    dtype: float64,
    out: null,
  }).data;
  const totals = sliceAxis(running, axis, values.shape[axis] - 1, 1);
  if (
    anyTrue(test('less', float64, counted.data, flagView(false))) ||
    anyTrue(test('notFinite', float64, totals))
  )
    throw rangeError('VALUE', 'weights must be finite and not negative');
  const weightless = weightlessLines(totals, isMasked);
  // Quantile 0 is the least value that has any weight.
  const wanted = copyOf(quantiles, float64);
  transfer(wanted, scalarView(float64, Number.MIN_VALUE), not(wanted));
  const ranks = countBelow(compute('divide', float64, float64, running, totals), wanted);
  const picked = pickRanks(takeAlongAxis(values, order, axis), ranks);
  return new Operand(picked, weightless && copyOf(broadcastView(weightless, shape)));
}
