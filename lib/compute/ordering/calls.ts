/** From the options of the public sorts and searches to their operations. */
import { dtypeBeside } from '../../array/beside.js';
import { isLongDoubleText, toIntegers, toOperand } from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import { checkFill, keyDType } from '../../array/special-values.js';
import { type ArrayState, isArray, wrap } from '../../array/state.js';
import { flatValues } from '../../array/values/to-values.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { fieldOf } from '../../dtype/structured.js';
import { flagView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { requireUnmasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { checkIndex } from '../../operand/slicing.js';
import { transfer } from '../../operand/transfer.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkBoolean, checkChoice, checkOptions } from '../../support/options.js';
import { checkAxis, sameShape, showShape } from '../../support/shape.js';
import { asPositions } from '../selection/calls.js';
import { take } from '../selection/take.js';
import type { Positions } from '../selection/types.js';
import { searchsorted } from './search.js';
import { argsort, sort, type SortOrder } from './sort.js';
import type { PartitionOptions, SearchOptions, SortOptions } from './types.js';

/** What is to be ordered, and how. */
type Plan = [Operand, SortOrder];

const SHARED = ['axis', 'kind', 'order', 'endwith', 'fillValue'] as const;

function checkFields(order: unknown, dtype: DType): string[] {
  const given: unknown[] = Array.isArray(order) ? order : [order];
  const fields = given.map((name) => fieldOf(dtype, name));
  if (new Set(fields).size === fields.length) return given as string[];
  throw rangeError('FIELD', `order must not repeat a field, got ${show(order)}`);
}

function planOf(operand: Operand, options: SortOptions | PartitionOptions): Plan {
  const { axis = -1, order = null, fillValue = null } = options;
  const settings = {
    axis: axis === null ? null : checkAxis(axis, operand.data.ndim),
    maskedFirst: !checkBoolean('endwith', options.endwith, true),
    fields: order === null ? [] : checkFields(order, operand.dtype),
    fill: fillValue === null ? null : checkFill(fillValue, operand.dtype),
  };
  return [operand, settings];
}

export function sortPlan(name: string, operand: Operand, given?: SortOptions): Plan {
  const options = checkOptions(name, given, [...SHARED, 'stable']);
  const { kind = null, stable = null } = options;
  checkChoice('kind', kind, ['quicksort', 'mergesort', 'heapsort', 'stable'], 'stable');
  checkBoolean('stable', stable, true);
  if (kind !== null && stable !== null)
    throw rangeError('ARGUMENT', 'pass kind or stable, not both');
  return planOf(operand, options);
}

export function partitionPlan(
  name: string,
  operand: Operand,
  kth: unknown,
  given?: PartitionOptions,
): Plan {
  const options = checkOptions(name, given, SHARED);
  checkChoice('kind', options.kind, ['introselect'], 'introselect');
  const [items, order] = planOf(operand, options);
  const wanted = new Operand(requireUnmasked('kth', toIntegers('kth', kth)));
  if (wanted.data.ndim > 1)
    throw rangeError(
      'SHAPE',
      `kth must have one axis at most, got shape ${showShape(wanted.shape)}`,
    );
  const length = order.axis === null ? items.data.size : items.shape[order.axis];
  // As in NumPy, any rank will do for an empty array.
  const ranks = (items.data.size === 0 ? [] : flatValues(wanted)).map((rank) =>
    checkIndex(rank, length, order.axis ?? 0),
  );
  return [items, { ...order, ranks: [...new Set(ranks)].sort((a, b) => a - b) }];
}

/** As in NumPy, the functions that give positions take an array of no axes as one of one element. */
export function withAnAxis({ operand, ndim }: ArrayState): Operand {
  return ndim === 0 ? flattened(operand) : operand;
}

export function orderedPositions(plan: Plan): Positions {
  return asPositions(argsort(...plan));
}

/** Masked elements move with their data, so even a hard mask uncovers nothing. */
export function orderInPlace(array: ArrayState, [items, order]: Plan): void {
  const { data, liveMask } = array.target().operand;
  if (order.axis === null)
    throw typeError('ARGUMENT', 'to order an array in place, axis must be an integer, got null');
  const ordered = sort(items, order);
  transfer(data, ordered.data);
  if (liveMask) transfer(liveMask, ordered.liveMask ?? flagView(false));
}

function inOrderOf(sorter: unknown, values: Operand): Operand {
  const places = requireUnmasked('sorter', toIntegers('sorter', sorter));
  if (sameShape(places.shape, values.shape)) return take(values, new Operand(places), 0);
  const [expected, got] = [values.shape, places.shape].map(showShape);
  throw rangeError('SHAPE', `sorter must have shape ${expected}, got ${got}`);
}

export function callSearch(
  { operand, ndim, dtype }: ArrayState,
  v: unknown,
  given?: SearchOptions,
): unknown {
  const { side, sorter = null } = checkOptions('searchsorted', given, ['side', 'sorter']);
  const afterEquals = checkChoice('side', side, ['left', 'right'], 'left') === 'right';
  if (ndim !== 1)
    throw rangeError(
      'SHAPE',
      `searchsorted needs an array of one axis, got shape ${showShape(operand.shape)}`,
    );
  const keys = toOperand(
    v,
    isLongDoubleText(v, dtype) ? dtype : (keyDType(dtype) ?? dtypeBeside(v, dtype)),
  );
  const places = searchsorted(
    sorter === null ? operand : inOrderOf(sorter, operand),
    keys,
    afterEquals,
  );
  if (keys.data.ndim > 0 || isArray(v) || Array.isArray(v)) return wrap(places);
  return scalarAt(cast(places, NUMERIC.float64));
}
