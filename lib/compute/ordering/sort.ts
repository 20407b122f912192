/** Sorts and partitions of any dtype. All are stable, with NaN last and masked elements after it. */
import { broadcastView, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { filled } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { argsortLines, type LineOrder, sortLines } from '../../operand/sorted-lines.js';
import { copyOf } from '../../operand/transfer.js';
import type { Shape } from '../../support/shape.js';
import { positions } from '../creation/progression.js';
import { takeAlongAxis } from '../selection/take.js';
import { keysOf, leavesOf } from './keys.js';

export interface SortOrder extends LineOrder<number | null> {
  /** The fields to compare first. The others break ties, in the order of the dtype. */
  readonly fields?: readonly string[];
  /** The value that masked elements are ordered as. They stay masked. */
  readonly fill?: View | null;
}

/**
 * The positions that order by the first leaf, then by the second, and so on. Each leaf has `shape`,
 * and may have further axes.
 */
export function lexicalOrder(
  leaves: readonly Operand[],
  shape: Shape,
  { axis, maskedFirst = false }: LineOrder,
): View {
  const line = { axis, maskedFirst };
  let order: Operand | null = null;
  // Each sort is stable, so it leaves its ties in the order of the less significant keys.
  for (const key of keysOf(leaves, shape.length, maskedFirst).toReversed()) {
    const moves: Operand = new Operand(
      argsortLines(order ? takeAlongAxis(key, order, axis) : key, line),
    );
    order = order ? takeAlongAxis(order, moves, axis) : moves;
  }
  if (order) return order.data;
  const unmoved = withNewAxes(positions(shape[axis]), 1, shape.slice(axis + 1));
  return copyOf(broadcastView(unmoved, shape));
}

/** For each place in the ordered lines, the position that its element has now, as int64. */
export function argsort(operand: Operand, order: SortOrder): View {
  const { axis, fill, fields } = order;
  if (axis === null) return argsort(flattened(operand), { ...order, axis: 0 });
  const keys = fill && operand.liveMask ? new Operand(filled(operand, fill)) : operand;
  if (keys.dtype.members === null) return argsortLines(keys, { ...order, axis });
  return lexicalOrder(leavesOf(keys, fields), keys.shape, { ...order, axis });
}

/** An ordered copy. */
export function sort(operand: Operand, order: SortOrder): Operand {
  if (operand.dtype.members === null && !order.fill) return sortLines(operand, order);
  if (order.axis === null) return sort(flattened(operand), { ...order, axis: 0 });
  return takeAlongAxis(operand, new Operand(argsort(operand, order)), order.axis);
}
