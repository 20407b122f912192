/** Sorts and searches. NaN goes after all other values, and masked elements after NaN. */
import { requireInputs, toArray, toOperand } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import { wrap } from '../../array/state.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { pickAlong } from '../../memory/layout.js';
import { zeroedView } from '../../operand/allocate.js';
import type { Operand } from '../../operand/operand.js';
import { rangeError, typeError } from '../../support/errors.js';
import { checkBoolean, checkOptions } from '../../support/options.js';
import { checkAxis, sameShape, showShape, upTo } from '../../support/shape.js';
import { asPositions } from '../selection/calls.js';
import type { Positions } from '../selection/types.js';
import { callSearch, orderedPositions, partitionPlan, sortPlan, withAnAxis } from './calls.js';
import { leavesOf } from './keys.js';
import { lexicalOrder, sort as sortOperand } from './sort.js';
import type {
  ArgsortFunction,
  PartitionFunction,
  PartitionOptions,
  Places,
  SearchOptions,
  SortFunction,
  UniqueFunction,
  UniqueOptions,
} from './types.js';
import { unique as uniqueOperands } from './unique.js';

/** A sorted copy. Equal elements keep their order. */
export const sort: SortFunction = (a, options) => {
  const array = toArray(a);
  return array.derive(sortOperand(...sortPlan('sort', array.operand, options)));
};

/** The positions that would sort an array. */
export const argsort: ArgsortFunction = (a, options) =>
  orderedPositions(sortPlan('argsort', withAnAxis(toArray(a)), options));

/**
 * A copy in which each position in `kth` has the element that a sort would put there, with no
 * greater one before it and no smaller one after it.
 */
export const partition: PartitionFunction = (a, kth, options) => {
  const array = toArray(a);
  return array.derive(sortOperand(...partitionPlan('partition', array.operand, kth, options)));
};

/** The positions that would partition an array. */
export function argpartition(
  a: ArrayInput,
  kth: ArrayInput,
  options?: PartitionOptions,
): Positions {
  return orderedPositions(partitionPlan('argpartition', withAnAxis(toArray(a)), kth, options));
}

function toKeys(keys: unknown): Operand[] {
  if (Array.isArray(keys)) return Array.from(keys, (key) => toOperand(key));
  const stacked = toOperand(keys);
  return upTo(stacked.shape[0] ?? 0).map((i) => stacked.map((view) => pickAlong(view, 0, i)));
}

/**
 * The positions that sort by several keys of one shape. As in NumPy, the last key leads.
 *
 * @example
 * lexsort([[2, 1, 0], [0, 0, 1]]).tolist(); // => [ 1n, 0n, 2n ]
 */
export function lexsort(keys: ArrayInput, options?: { readonly axis?: number }): Positions {
  const { axis = -1 } = checkOptions('lexsort', options, ['axis']);
  const operands = toKeys(keys);
  if (operands.length === 0) throw typeError('ARGUMENT', 'lexsort needs at least one key');
  const [{ shape }] = operands;
  const odd = operands.find((key) => !sameShape(key.shape, shape));
  if (odd) {
    throw rangeError(
      'SHAPE',
      `keys must have one shape, got ${showShape(shape)} and ${showShape(odd.shape)}`,
    );
  }
  const line = { axis: checkAxis(axis, Math.max(shape.length, 1)) };
  const leaves = operands.toReversed().flatMap((key) => leavesOf(key));
  const order =
    shape.length === 0 ? zeroedView(NUMERIC.int64, []) : lexicalOrder(leaves, shape, line);
  return asPositions(order);
}

/** Where each of `v` would go in the sorted array `a`, to keep it sorted. */
export function searchsorted<V extends ArrayInput>(
  a: ArrayInput,
  v: V,
  options?: SearchOptions,
): Places<V> {
  requireInputs('searchsorted', [a, v]);
  return callSearch(toArray(a), v, options) as Places<V>;
}

const EXTRAS = [
  ['returnIndex', 'index'],
  ['returnInverse', 'inverse'],
  ['returnCounts', 'counts'],
] as const;

/**
 * The distinct values, in order. With any of the `return` options it gives a list: the values, then
 * the first positions, the inverse and the counts, as far as they are asked for.
 *
 * @example
 * const [values, counts] = unique([3, 1, 3], { returnCounts: true });
 * values.tolist(); // => [ 1, 3 ]
 * counts.tolist(); // => [ 1n, 2n ]
 */
export const unique = ((a: unknown, given?: UniqueOptions): unknown => {
  const flags = EXTRAS.map(([flag]) => flag);
  const options = checkOptions('unique', given, [...flags, 'axis', 'equalNan', 'sorted']);
  const array = toArray(a);
  const { axis = null } = options;
  checkBoolean('sorted', options.sorted, true);
  const [values, ...extras] = uniqueOperands(array.operand, {
    axis: axis === null ? null : checkAxis(axis, array.ndim),
    equalNan: checkBoolean('equalNan', options.equalNan, true),
    extras: EXTRAS.flatMap(([flag, extra]) =>
      checkBoolean(flag, options[flag], false) ? extra : [],
    ),
  });
  const distinct = array.derive(values);
  return extras.length === 0 ? distinct : [distinct, ...extras.map((extra) => wrap(extra))];
}) as UniqueFunction;
