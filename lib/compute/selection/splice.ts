/** Copies with slabs along an axis put in or left out. */
import { toArray } from '../../array/convert.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { axesInOrder, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { assign } from '../../operand/assign.js';
import { calculate, isNegative } from '../../operand/integers.js';
import { not } from '../../operand/kernels.js';
import { hasMasked, requireUnmasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { checkIndex } from '../../operand/slicing.js';
import { argsortLines, movedTo } from '../../operand/sorted-lines.js';
import { rangeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { checkOptions } from '../../support/options.js';
import { showShape, upTo } from '../../support/shape.js';
import { concatenate } from '../arranging/join.js';
import { positions as counting } from '../creation/progression.js';
import { alongAxis, toValues } from './calls.js';
import { filteredAlong } from './filter.js';
import { listed, parseLineItem } from './indexing.js';
import { truePositions } from './nonzero.js';
import { extremesOf } from './positions.js';
import { scatter } from './scatter.js';
import { slabPicks } from './take.js';
import type { AxisOptions, DeleteFunction, InsertFunction } from './types.js';

const { bool } = NUMERIC;

function slabs(operand: Operand, axis: number, start: number, stop = operand.shape[axis]): Operand {
  return operand.map((view) => sliceAxis(view, axis, start, stop - start));
}

/** A flag for each index of an axis of `extent`, which is set unless it is one of `positions`. */
function flagsBut(positions: Operand, extent: number, axis: number): View {
  const named = new Operand(zeroedView(bool, [extent]));
  const picks = { ...slabPicks(named, positions, 0), indices: [{ positions, axis }] };
  scatter(picks, new Operand(flagView(true)), false);
  return not(named.data);
}

/** Without the slabs at int64 `positions`, of which masked ones name none. */
export function withoutSlabs(operand: Operand, positions: Operand, axis: number): Operand {
  const { shape, dtype } = operand;
  if (positions.data.size !== 1 || hasMasked(positions))
    return filteredAlong(operand, flagsBut(positions, shape[axis], axis), axis);
  const at = checkIndex(firstElement(positions.data), shape[axis], axis);
  return concatenate([slabs(operand, axis, 0, at), slabs(operand, axis, at + 1)], axis, { dtype });
}

/** Room for `operand` and `count` more slabs. It is masked if `operand` or `values` is. */
function widened(operand: Operand, count: number, axis: number, values: Operand): Operand {
  const { data, dtype, shape, mask } = operand;
  // Nothing is written under a masked value.
  const allocate = operand.liveMask || values.liveMask ? zeroedView : unwrittenView;
  const room = allocate(dtype, shape.with(axis, shape[axis] + count), axesInOrder(data, 'A'));
  return mask || values.mask ? new Operand(room).withMask() : new Operand(room);
}

/** All of `values` go before one slab. */
function insertRun(operand: Operand, position: View, given: Operand, axis: number): Operand {
  const { shape, data } = operand;
  const lacking = upTo(data.ndim - given.data.ndim).fill(1);
  let values = given.map((view) => withNewAxes(view, 0, lacking));
  // As in NumPy, the values for a lone integer have the new slabs along their first axis.
  if (position.ndim === 0) {
    const order = upTo(values.data.ndim).slice(1).toSpliced(axis, 0, 0);
    values = values.map((view) => view.withAxes(order));
  }
  const [index, count] = [Number(firstElement(position)), values.shape[axis]];
  const at = index < 0 ? index + shape[axis] : index;
  const result = widened(operand, count, axis, values);
  const write = (part: Operand, start: number, stop?: number): void =>
    assign({ operand: slabs(result, axis, start, stop), hardMask: false }, part);
  write(values, at, at + count);
  write(slabs(operand, axis, 0, at), 0, at);
  write(slabs(operand, axis, at), at + count);
  return result;
}

/** Where each new slab ends up: at its position, moved on by the new ones that go before it. */
function finalPlaces(positions: View, extent: number): Operand {
  const data = calculate('add', positions, calculate('multiply', isNegative(positions), extent));
  const order = argsortLines(new Operand(data), { axis: 0 });
  return new Operand(calculate('add', data, movedTo(order, counting(data.size))));
}

/** With `values` as new slabs before those at int64 `positions`, which may also be the end. */
export function withSlabs(
  operand: Operand,
  positions: View,
  values: Operand,
  axis: number,
): Operand {
  const extent = operand.shape[axis];
  if (positions.ndim > 1) {
    const got = showShape(positions.shape);
    throw rangeError('SHAPE', `the places to insert at have at most one axis, got shape ${got}`);
  }
  for (const extreme of extremesOf(new Operand(positions)))
    if (Number(extreme) !== extent) checkIndex(extreme, extent, axis);
  if (positions.size === 1) return insertRun(operand, positions, values, axis);
  const result = widened(operand, positions.size, axis, values);
  const places = finalPlaces(positions, extent);
  scatter(slabPicks(result, places, axis), values, false);
  const others = truePositions(flagsBut(places, result.shape[axis], axis));
  scatter(slabPicks(result, new Operand(others), axis), operand, false);
  return result;
}

/** A copy with `values`, cast to its dtype, before the elements or the slabs that `before` names. */
export const insert = ((a, before, values, options) => {
  const array = toArray(a);
  const [operand, axis] = alongAxis(array.operand, checkOptions('insert', options, ['axis']).axis);
  const positions = listed(parseLineItem(before, null), operand.shape[axis]);
  const places = requireUnmasked('the places to insert at', positions);
  return array.derive<unknown>(withSlabs(operand, places, toValues('insert', values, array), axis));
}) as InsertFunction;

/** A copy without the elements, or the slabs along an axis, that a slice, integers or bools name. */
const remove = named('delete', (a: unknown, which: unknown, options?: AxisOptions): unknown => {
  const array = toArray(a);
  const [operand, axis] = alongAxis(array.operand, checkOptions('delete', options, ['axis']).axis);
  const extent = operand.shape[axis];
  return array.derive(withoutSlabs(operand, listed(parseLineItem(which, extent), extent), axis));
}) as DeleteFunction;
export { remove as delete };
