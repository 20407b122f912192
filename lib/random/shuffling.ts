/** Random orders. */
import { typedArrayOf } from '../array/bytes.js';
import { toArray } from '../array/convert.js';
import type { ArrayInput, KindOf, TagOfInput } from '../array/inputs.js';
import type { AnyArray, ArrayOf } from '../array/kinds.js';
import { type ArrayState, isArray, wrap } from '../array/state.js';
import { positions } from '../compute/creation/progression.js';
import { take } from '../compute/selection/take.js';
import { NUMERIC } from '../dtype/dtype.js';
import { isTypedArray } from '../dtype/parse.js';
import type { TypedArray } from '../dtype/spec.js';
import type { View } from '../memory/view.js';
import type { NDArray } from '../ndarray/ndarray.js';
import { Operand } from '../operand/operand.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { rangeError, show, typeError } from '../support/errors.js';
import { checkInteger, checkOptions, isPlainObject, refuseOptions } from '../support/options.js';
import { stream } from './stream.js';

const MOST_ITEMS = 2 ** 32;

/** Fisher and Yates's shuffle, from the end. */
function swapAround(items: { [index: number]: unknown; readonly length: number }): void {
  const twister = stream();
  for (let i = items.length - 1; i > 0; i--) {
    const j = twister.atMost(i);
    const item = items[j];
    items[j] = items[i];
    items[i] = item;
  }
}

/** The integers below `count` in a random order, as int64. */
export function shuffledPositions(count: number): View {
  if (count > MOST_ITEMS)
    throw rangeError('SHAPE', `at most 2^32 items can be shuffled, got ${count}`);
  const order = positions(count, NUMERIC.uint32);
  swapAround(typedArrayOf(order, true));
  return copyOf(order, NUMERIC.int64);
}

function shuffledRows({ operand, ndim }: ArrayState): Operand {
  if (ndim === 0) throw typeError('ARGUMENT', 'an array of no axes has no order to change');
  return take(operand, new Operand(shuffledPositions(operand.shape[0])), 0);
}

/** Reorders a list, a typed array or the first axis of an array, in place. A mask moves along. */
export function shuffle(x: AnyArray | TypedArray | unknown[]): void {
  refuseOptions('shuffle', arguments[1]);
  if (Array.isArray(x)) {
    if (Object.isFrozen(x) && x.length > 0) throw rangeError('READ_ONLY', 'the list is frozen');
    swapAround(x);
  } else if (isArray(x) || isTypedArray(x)) {
    const array = toArray(x);
    const { data, liveMask } = array.target().operand;
    const rows = shuffledRows(array);
    // Not `assign`, which would leave hidden values, and a hard mask, where they were.
    transfer(data, rows.data);
    if (liveMask && rows.mask) transfer(liveMask, rows.mask);
  } else throw typeError('ARGUMENT', `shuffle takes an array or a list, got ${show(x)}`);
}

/** The integers below `x` in a random order, or a copy of an array with its first axis shuffled. */
export function permutation(x: number | bigint): NDArray<'int64'>;
export function permutation<A extends ArrayInput>(x: A): ArrayOf<KindOf<A>, TagOfInput<A>>;
export function permutation(x: unknown, options?: unknown): unknown {
  if (isPlainObject(options) && (checkOptions('permutation', options, ['axis']).axis ?? 0) !== 0)
    throw typeError('ARGUMENT', 'permutation takes no axis; it shuffles the first');
  if (typeof x === 'number' || typeof x === 'bigint')
    return wrap(new Operand(shuffledPositions(Math.max(checkInteger('x', x), 0))));
  const array = toArray(x);
  return array.derive(shuffledRows(array));
}
