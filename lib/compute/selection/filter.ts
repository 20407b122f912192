/** The elements, or the slabs along an axis, that flags select. */
import type { View } from '../../memory/view.js';
import { not } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { without } from '../../operand/valid.js';
import { sameShape } from '../../support/shape.js';
import { gather } from './gather.js';
import { countTrue, truePositions } from './nonzero.js';
import { flatPicks } from './picks.js';
import { take } from './take.js';

/** A copy of what `flags` selects, whose shape is that of the leading axes. They become one. */
export function filtered(operand: Operand, flags: View): Operand {
  if (flags.ndim < operand.data.ndim)
    return gather(flatPicks(operand, new Operand(truePositions(flags)), flags.ndim));
  const [dropped, count] = [not(flags), countTrue(flags)];
  return operand.rebuild((view) => without(view, dropped, count));
}

/** A copy of the slabs that `flags`, of one axis, selects. It may be shorter than `axis` is. */
export function filteredAlong(operand: Operand, flags: View, axis: number): Operand {
  if (sameShape(operand.shape, flags.shape)) return filtered(operand, flags);
  return take(operand, new Operand(truePositions(flags)), axis);
}
