/** `ptp`, `var` and `std` of objects, by the arithmetic of the objects themselves. */
import { NUMERIC } from '../../dtype/dtype.js';
import { broadcastView } from '../../memory/layout.js';
import type { Argument } from '../../operand/arguments.js';
import { countValid } from '../../operand/count.js';
import { not } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import type { ReduceSettings } from './reduce.js';
import { reduceValues } from './values.js';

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
