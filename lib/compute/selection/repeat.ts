import { NUMERIC } from '../../dtype/dtype.js';
import { sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, zeroedView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { folded } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { rangeError } from '../../support/errors.js';
import { checkCount } from '../../support/options.js';
import { checkSize, showShape } from '../../support/shape.js';
import { scan } from '../reductions/scan.js';
import { filteredAlong } from './filter.js';
import { flagsOf } from './nonzero.js';
import { extremesOf } from './positions.js';
import { scatter } from './scatter.js';
import { slabPicks, take } from './take.js';

function runningTotals(operand: Operand): Operand {
  return scan('cumsum', operand, { axis: 0, dtype: NUMERIC.int64, out: null });
}

/** 0 as often as the first count says, then 1 as often as the second, and so on. None may be 0. */
function runsOf(counts: Operand, total: number): Operand {
  const starts = new Operand(zeroedView(NUMERIC.bool, [total + 1]));
  scatter(slabPicks(starts, runningTotals(counts), 0), new Operand(flagView(true)), false);
  return runningTotals(starts.map((view) => sliceAxis(view, 0, 0, total)));
}

/** Repeats each slab along `axis`. `counts` is int64: one for all, or one for each. */
export function repeat(operand: Operand, counts: View, axis: number): Operand {
  const { shape, dtype } = operand;
  if (counts.ndim > 1 || (counts.size !== 1 && counts.size !== shape[axis])) {
    const expected = `one count or ${shape[axis]} of them`;
    throw rangeError('SHAPE', `repeats must be ${expected}, got shape ${showShape(counts.shape)}`);
  }
  if (counts.size === 1) {
    const count = checkCount('repeats', firstElement(counts));
    const copies = operand.map((view) => withNewAxes(view, axis + 1, [count]));
    return reshaped(cast(copies, dtype, 'C'), shape.with(axis, shape[axis] * count));
  }
  const each = new Operand(counts);
  const [least = 0n] = extremesOf(each);
  checkCount('repeats', least);
  // In float64, since a sum of int64 could wrap around to a size that looks right.
  const sum = folded(each.live, { kernel: 'sum', dtype: NUMERIC.float64, axes: [0] });
  const total = firstElement(sum) as number;
  checkSize(shape.with(axis, total), dtype.itemsize);
  if (least > 0n) return take(operand, runsOf(each, total), axis);
  const kept = flagsOf(each);
  return take(
    filteredAlong(operand, kept, axis),
    runsOf(filteredAlong(each, kept, 0), total),
    axis,
  );
}
