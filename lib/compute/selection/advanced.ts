/** Indexing with arrays of integers and bools, mixed with the items of basic indexing. */
import { withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { assign } from '../../operand/assign.js';
import { truthOf } from '../../operand/masks.js';
import { Operand, type Target } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { axesLeft, type BasicIndex, indexView, slice } from '../../operand/slicing.js';
import { locate, rangeError, typeError } from '../../support/errors.js';
import { sameShape, showShape } from '../../support/shape.js';
import { filtered } from './filter.js';
import { gather } from './gather.js';
import { trueCoordinates, truePositions } from './nonzero.js';
import { type AxisIndex, flatPicks, type Picks, picksAlong } from './picks.js';
import { checkPositions } from './positions.js';
import { scatter } from './scatter.js';

/** An operand is bool or int64. */
export type Index = BasicIndex | Operand;

const WHOLE_AXIS = slice(null);

function axesUsedBy(item: Index): number {
  if (item === null || item === '...') return 0;
  return item instanceof Operand && item.dtype.kind === 'b' ? item.data.ndim : 1;
}

/** An array in an index as one array of positions for each axis that it uses, from `first` on. */
function positionsFor(item: Operand, { shape }: Operand, first: number): Operand[] {
  if (item.dtype.kind !== 'b') {
    // Like a plain integer, it must be in range even if another index is empty.
    if (item.data.ndim === 0) checkPositions(item, shape[first], first);
    return [item];
  }
  if (item.shape.some((extent, i) => extent !== 0 && extent !== shape[first + i])) {
    const axes = showShape(shape.slice(first, first + item.data.ndim));
    const expected = `a boolean index from axis ${first} on must have shape ${axes}`;
    throw rangeError('INDEX', `${expected}, got ${showShape(item.shape)}`);
  }
  const flags = truthOf(item);
  // A lone flag indexes a new axis of length 1.
  const lines = flags.ndim === 0 ? withNewAxes(flags, 0, [1]) : flags;
  return trueCoordinates(lines).map((view) => new Operand(view));
}

/** Whether no slice, ellipsis or new axis stands between the arrays and integers of an index. */
function areNeighbours(items: readonly Index[]): boolean {
  const picks = items.map((item) => item instanceof Operand || typeof item === 'number');
  return picks.slice(picks.indexOf(true), picks.lastIndexOf(true)).every(Boolean);
}

function picksFor(operand: Operand, items: readonly Index[]): Picks {
  const used = items.reduce<number>((count, item) => count + axesUsedBy(item), 0);
  const skipped = axesLeft(items, used, operand.data.ndim);
  // The basic items go first, and leave whole the axes that the arrays then pick along.
  const basic: BasicIndex[] = [];
  const axes: number[] = [];
  const indices: AxisIndex[] = [];
  let [given, left] = [0, 0];
  for (const item of items) {
    if (item instanceof Operand) {
      positionsFor(item, operand, given).forEach((positions, i) => {
        basic.push(axesUsedBy(item) === 0 ? null : WHOLE_AXIS);
        axes.push(left++);
        indices.push({ positions, axis: given + i });
      });
    } else {
      basic.push(item);
      if (typeof item !== 'number') left += item === '...' ? skipped : 1;
    }
    given += item === '...' ? skipped : axesUsedBy(item);
  }
  const sliced = operand.map((view) => indexView(view, basic));
  try {
    return picksAlong(sliced, axes, indices, areNeighbours(items) ? axes[0] : 0);
  } catch (error) {
    throw locate(error, 'the arrays of an index');
  }
}

/** The flags of an index that is one boolean array, shaped as the leading axes are; or else null. */
function loneFlags({ shape }: Operand, items: readonly Index[]): View | null {
  const [item] = items;
  if (items.length > 1 || !(item instanceof Operand) || item.dtype.kind !== 'b') return null;
  return sameShape(item.shape, shape.slice(0, item.data.ndim)) ? truthOf(item) : null;
}

/** A copy of what an index with at least one array selects. */
export function selectByArrays(operand: Operand, items: readonly Index[]): Operand {
  const flags = loneFlags(operand, items);
  return flags ? filtered(operand, flags) : gather(picksFor(operand, items));
}

function assignByFlags(target: Target, flags: View, value: Operand): void {
  const { operand, hardMask } = target;
  const rest = operand.shape.slice(flags.ndim);
  if (rest.length === 0 && value.data.ndim > 1) {
    const got = showShape(value.shape);
    throw typeError('SHAPE', `a value for a boolean index has at most one axis, got shape ${got}`);
  }
  // One value for all needs no positions.
  if (value.data.size === 1)
    assign(target, reshaped(value, []), withNewAxes(flags, flags.ndim, rest.fill(1)));
  else scatter(flatPicks(operand, new Operand(truePositions(flags)), flags.ndim), value, hardMask);
}

/** Assigns to what `selectByArrays` would copy. */
export function assignByArrays(target: Target, items: readonly Index[], value: Operand): void {
  const flags = loneFlags(target.operand, items);
  if (flags) assignByFlags(target, flags, value);
  else scatter(picksFor(target.operand, items), value, target.hardMask);
}
