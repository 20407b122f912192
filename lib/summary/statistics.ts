/** From a tally to the statistics that users ask for. Each is new memory, masked where it has no value. */
import { NUMERIC } from '../dtype/dtype.js';
import { isTime } from '../dtype/families.js';
import { withNewAxes } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { firstElement, scalarView } from '../operand/allocate.js';
import { anyTrue, both, compute, either, not, test } from '../operand/kernels.js';
import { Operand } from '../operand/operand.js';
import { isNaT, patched } from '../operand/times/nat.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { meansOf, wrapsOf } from '../operand/wide-integers.js';
import { NAT } from '../scalar/time.js';
import { rangeError } from '../support/errors.js';
import { apply, asReals, centerOf, squaredMagnitude, type Tally } from './tally.js';

const { float64 } = NUMERIC;

const constant = (value: number): View => scalarView(float64, value);

/** NaT is the smallest count, so the minimum shows whether a line has one. */
function result({ count, min, dtype }: Tally, values: View): Operand {
  const operand = new Operand(values, not(count));
  return min && isTime(dtype) ? patched(operand, isNaT(min), NAT, dtype) : operand;
}

/** The sum of the integers of a tally of one line, however large. Null for any other tally. */
export function exactSum({ dtype, count, sum, low }: Tally): bigint | null {
  if (!sum || !low || isTime(dtype) || firstElement(count) === 0n) return null;
  const wraps = BigInt(firstElement(wrapsOf({ low, estimate: sum })) as number);
  return (firstElement(low) as bigint) + (wraps << 64n);
}

function total(tally: Tally): Operand | null {
  const { dtype, min, sum, low } = tally;
  if (!sum || !low) return sum ? result(tally, copyOf(sum)) : null;
  if (anyTrue(wrapsOf({ low, estimate: sum }), min && isTime(dtype) ? isNaT(min) : null))
    throw rangeError('VALUE', `a sum of ${dtype.name} does not fit 64 bits`);
  return result(tally, copyOf(low));
}

/** A residual has the rounding errors of the spread, so it only helps a mean that dwarfs that. */
const DWARFS = 2 ** 20;

function mean(tally: Tally): Operand | null {
  const { count, sum, low, residual, variance } = tally;
  if (!sum || !residual || !variance)
    return sum && low ? result(tally, meansOf({ low, estimate: sum }, count)) : null;
  const center = centerOf(sum, count);
  const bound = apply('multiply', variance, constant(DWARFS));
  const helps = test('less', variance.dtype, bound, squaredMagnitude(center));
  transfer(center, apply('add', center, residual), helps);
  if (sum.dtype.kind === 'c') {
    // Complex division lets an infinite part turn the other into NaN.
    const paired = (view: View): View => withNewAxes(view, view.ndim, [1]);
    const isLost = paired(test('notFinite', sum.dtype, sum));
    transfer(asReals(center), centerOf(asReals(sum), paired(count)), isLost);
  }
  return result(tally, center);
}

function spread({ count, min, max, variance }: Tally, ddof: number): Operand | null {
  if (!variance) return null;
  const { dtype } = variance;
  const freedom = compute('subtract', dtype, dtype, count, constant(ddof));
  const scaled = apply('multiply', variance, compute('divide', dtype, dtype, count, freedom));
  if (min?.dtype.kind === 'f' && max) {
    // Among finite elements, NaN comes only of a sum that overflowed.
    const hasOthers = either(test('notFinite', dtype, min), test('notFinite', dtype, max));
    transfer(
      scaled,
      constant(Infinity),
      both(test('notEqual', dtype, variance, variance), not(hasOthers)),
    );
  }
  return new Operand(scaled, test('lessEqual', float64, count, constant(Math.max(ddof, 0))));
}

/** Each gives null if the dtype has no such statistic. */
export type StatisticName = 'count' | 'sum' | 'mean' | 'var' | 'std' | 'min' | 'max';

export const STATISTICS: Record<StatisticName, (tally: Tally, ddof: number) => Operand | null> = {
  count: ({ count }) => new Operand(copyOf(count)),
  sum: total,
  mean,
  var: spread,
  std(tally, ddof) {
    const variance = spread(tally, ddof);
    return variance && new Operand(apply('sqrt', variance.data), variance.mask);
  },
  min: (tally) => (tally.min ? result(tally, copyOf(tally.min)) : null),
  max: (tally) => (tally.max ? result(tally, copyOf(tally.max)) : null),
};
