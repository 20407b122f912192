/** Reductions and scans of text and objects, one element after another. */
import type { ReductionName } from '../../backend/fallback/reduce/reducers.js';
import { mapElements } from '../../backend/values/elements.js';
import { valueFunction } from '../../backend/values/functions.js';
import { foldElements } from '../../backend/values/lines.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { isText } from '../../dtype/families.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { zeroedView } from '../../operand/allocate.js';
import type { Argument } from '../../operand/arguments.js';
import { keptAxes, not } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { flattened, reshaped } from '../../operand/reshape.js';
import { copyOf } from '../../operand/transfer.js';
import { countValid } from '../../operand/valid.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { reducedShape, type ReduceSettings, requireElements } from './reduce.js';

const COMBINERS: Readonly<Partial<Record<ReductionName, string>>> = {
  sum: 'add',
  mean: 'add',
  prod: 'multiply',
  min: 'minimum',
  argmin: 'minimum',
  max: 'maximum',
  argmax: 'maximum',
};

/** Null if the reduction does not take this dtype. */
export function reduceValues(
  name: ReductionName,
  input: Operand,
  settings: ReduceSettings,
): Operand | null {
  const { data, liveMask, dtype, shape } = input;
  const { axes, initial } = settings;
  const combiner = COMBINERS[name];
  const orders = combiner === 'minimum' || combiner === 'maximum';
  const isTaken =
    dtype.kind === 'O' || (isText(dtype) && orders) || (dtype.kind === 'T' && name === 'sum');
  if (combiner === undefined || !isTaken) return null;
  if (orders) requireElements(name, input, settings);

  const combine = valueFunction(combiner, 2);
  const where = settings.where ? broadcastView(settings.where, shape) : null;
  const order = [...keptAxes(data.ndim, axes), ...axes];
  const skipping = { masks: [liveMask?.withAxes(order) ?? null], where: where?.withAxes(order) };
  const lines = foldElements(data.withAxes(order), axes.length, skipping, combine);
  const counts = countValid(shape, liveMask, where, axes);
  const empty = dtype.kind === 'O' ? (name === 'prod' ? 1 : 0) : '';
  const givesPositions = name === 'argmin' || name === 'argmax';
  const out = zeroedView(givesPositions ? NUMERIC.int64 : dtype.native, counts.shape);
  mapElements(out, [counts], {}, (count, _, index) => {
    const line = lines.get(index);
    if (givesPositions) return line?.position ?? 0;
    if (line === undefined) return initial ?? (name === 'mean' ? Number.NaN : empty);
    if (name === 'mean') return valueFunction('divide', 2)(line.value, Number(count));
    return initial === undefined ? line.value : combine(initial, line.value);
  });
  const result = input.withData(out, input.mask && initial === undefined ? not(counts) : null);
  return reshaped(result, reducedShape(shape, settings));
}

export function scanValues(
  name: 'cumsum' | 'cumprod',
  operand: Operand,
  axis: number | null,
): Operand {
  const input = axis === null ? flattened(operand) : operand;
  const order = [...keptAxes(input.data.ndim, [axis ?? 0]), axis ?? 0];
  const walked = (view: View): View => view.withAxes(order);
  const skipping = { masks: [input.liveMask && walked(input.liveMask)] };
  const totals = new Map<number, unknown>();
  const combine = valueFunction(name === 'cumsum' ? 'add' : 'multiply', 2);
  foldElements(walked(input.data), 1, skipping, combine, (total, at) => totals.set(at, total));
  const result = input.rebuild((view) => copyOf(view));
  mapElements(walked(result.data), [walked(input.data)], skipping, (_a, _b, at) => totals.get(at));
  return result;
}

function variance(input: Operand, settings: ReduceSettings): Operand {
  const { axes, ddof = 0, mean: given } = settings;
  const where = settings.where ? broadcastView(settings.where, input.shape) : null;
  const mean = given
    ? new Operand(given)
    : reduceValues('mean', input, { ...settings, keepdims: true });
  const offsets = applyUfunc('subtract', [input, mean as Argument], { where });
  const squares = applyUfunc('multiply', [offsets, offsets], { where });
  const sums = reduceValues('sum', squares, settings) as Operand;
  const counts = new Operand(countValid(input.shape, input.liveMask, where, axes));
  const excess = applyUfunc('subtract', [reshaped(counts, sums.shape), ddof], {
    dtype: NUMERIC.float64,
  });
  const divisors = applyUfunc('maximum', [excess, 0]);
  return applyUfunc('divide', [
    sums.withData(sums.data, input.mask && not(divisors.data)),
    divisors,
  ]);
}

export function spreadOfObjects(
  name: 'ptp' | 'var' | 'std',
  input: Operand,
  settings: ReduceSettings,
): Operand {
  if (name === 'var') return variance(input, settings);
  if (name === 'std') return applyUfunc('power', [variance(input, settings), 0.5]);
  const extremes = (['max', 'min'] as const).map((end) => reduceValues(end, input, settings));
  return applyUfunc('subtract', extremes as Operand[]);
}
