/** The functions that copy an array with something put in or left out. */
import { toArray } from '../../array/convert.js';
import { requireUnmasked } from '../../operand/masks.js';
import { named } from '../../support/named.js';
import { checkOptions } from '../../support/options.js';
import { alongAxis, toValues } from './calls.js';
import { listed, parseLineItem } from './indexing.js';
import { withoutSlabs, withSlabs } from './splice.js';
import type { AxisOptions, DeleteFunction, InsertFunction } from './types.js';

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
