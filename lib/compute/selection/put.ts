/** Assignment by position in C order, in which the values repeat as often as they are needed. */
import type { View } from '../../memory/view.js';
import { assign } from '../../operand/assign.js';
import type { Operand, Target } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { type Shape, sizeOf } from '../../support/shape.js';
import { cycled } from '../arranging/tile.js';
import { checkBounds, flatPicks } from './picks.js';
import { scatter } from './scatter.js';

/** Something that broadcasts to `shape` and runs through `values` in C order, over and over. */
function repeated(values: Operand, shape: Shape): Operand {
  const { size } = values.data;
  if (size === 1 || size === sizeOf(shape)) return reshaped(values, size === 1 ? [] : shape);
  return values.rebuild((view) => cycled(view, shape));
}

/** As in NumPy, no values means that there is nothing to write. */
export function put({ operand, hardMask }: Target, positions: Operand, values: Operand): void {
  const picks = flatPicks(operand, positions);
  if (values.data.size === 0) checkBounds(picks);
  else scatter(picks, repeated(values, positions.shape), hardMask);
}

/** Gives each element the value with its own position; or only those that `where` selects. */
export function putInOrder(target: Target, values: Operand, where: View | null = null): void {
  if (values.data.size > 0) assign(target, repeated(values, target.operand.shape), where);
}
