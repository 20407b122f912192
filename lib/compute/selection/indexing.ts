/** The items of `index` and `set`, and the arrays of indices that functions take. */
import { toOperand } from '../../array/convert.js';
import type { AnyArray } from '../../array/kinds.js';
import { operandBehind } from '../../array/values/nesting.js';
import { isInteger, NUMERIC } from '../../dtype/dtype.js';
import type { TypedArray } from '../../dtype/spec.js';
import { firstElement } from '../../operand/allocate.js';
import { assign } from '../../operand/assign.js';
import { firstTrue, test } from '../../operand/kernels.js';
import { requireUnmasked, truthOf } from '../../operand/masks.js';
import { Operand, type Target } from '../../operand/operand.js';
import { type BasicIndex, indexView, parseSlice, Slice, slice } from '../../operand/slicing.js';
import { copyOf } from '../../operand/transfer.js';
import { type Masked, masked } from '../../scalar/masked.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { sameShape, showShape, unravel } from '../../support/shape.js';
import { assignByArrays, type Index, selectByArrays } from './advanced.js';
import { truePositions } from './nonzero.js';
import { positionsIn } from './positions.js';

/** Integers or bools: one, an array, or nested lists. In a list, null is a masked one. */
export type IndexArray =
  number | bigint | boolean | Masked | AnyArray | TypedArray | readonly (IndexArray | null)[];

/** An integer, a slice (`'1:5:2'` or `slice(1, 5, 2)`), `'...'`, `newaxis`, or integers or bools. */
export type IndexItem = IndexArray | string | Slice | null;

const { int64, float64 } = NUMERIC;

/** Lists of JavaScript numbers are float64, so that dtype may hold indices too. */
function holdsIndices({ dtype }: Operand): boolean {
  return dtype.kind === 'b' || isInteger(dtype) || dtype.type === float64.type;
}

function asInt64(name: string, operand: Operand): Operand {
  const { data, mask, dtype, shape } = operand;
  if (dtype.equals(int64)) return operand;
  const positions = copyOf(data, int64);
  if (dtype.itemsize === 8 && dtype.kind !== 'i') {
    const changed = new Operand(test('notEqual', float64, data, positions), mask);
    const first = firstTrue(truthOf(changed));
    if (first >= 0) {
      const value = firstElement(indexView(data, unravel(first, shape)));
      throw rangeError('INDEX', `${name} must hold integers that fit int64, got ${show(value)}`);
    }
  }
  return new Operand(positions, mask);
}

/** An argument of integers as int64. Bools count as 0 and 1. */
export function toPositions(name: string, input: unknown): Operand {
  const operand = input === undefined || input === null ? null : toOperand(input);
  if (operand && holdsIndices(operand)) return asInt64(name, operand);
  const got = operand ? `dtype ${operand.dtype.toString()}` : show(input);
  throw typeError('ARGUMENT', `${name} must hold integers, got ${got}`);
}

/** One item of an index. An array in it becomes bool or int64. */
function parseItem(item: unknown): Index {
  if (typeof item === 'number' || typeof item === 'bigint') return Number(item);
  if (typeof item === 'string') return parseSlice(item);
  if (item === null || item instanceof Slice) return item;
  const isListed = Array.isArray(item) || typeof item === 'boolean' || item === masked;
  const operand = isListed ? toOperand(item) : operandBehind(item);
  if (operand === null) throw rangeError('INDEX', `${show(item)} is not an index`);
  if (operand.dtype.kind === 'b') return operand;
  if (holdsIndices(operand)) return asInt64('an index', operand);
  const got = operand.dtype.toString();
  throw rangeError('INDEX', `an index must hold integers or bools, got dtype ${got}`);
}

/**
 * What one item names on an axis of `extent`: a slice, or int64 positions. Bools must have that
 * length, if it is given.
 */
export function parseLineItem(item: unknown, extent: number | null): Slice | Operand {
  const index = parseItem(item);
  if (index === null) throw rangeError('INDEX', `${show(item)} is not an index of one axis`);
  if (index === '...') return slice(null);
  if (typeof index === 'number') return toPositions('an index', item);
  if (index instanceof Slice || index.dtype.kind !== 'b') return index;
  const shape = [extent ?? index.data.size];
  if (sameShape(index.shape, shape)) return new Operand(truePositions(truthOf(index)));
  const got = showShape(index.shape);
  throw rangeError('INDEX', `a boolean index must have shape ${showShape(shape)}, got ${got}`);
}

/** The positions that an item from `parseLineItem` stands for. */
export function listed(item: Slice | Operand, extent: number): Operand {
  return item instanceof Slice ? positionsIn(item, extent) : item;
}

function isBasic(index: Index[]): index is BasicIndex[] {
  return !index.some((item) => item instanceof Operand);
}

/** What was picked from `operand`, as the same kind of array. A plain one takes no masked index. */
export function keepingKind(operand: Operand, picked: Operand): Operand {
  return operand.mask ? picked : new Operand(requireUnmasked('an NDArray', picked));
}

export function select(operand: Operand, items: readonly unknown[]): Operand {
  const index = Array.from(items, parseItem);
  if (isBasic(index)) return operand.map((view) => indexView(view, index));
  return keepingKind(operand, selectByArrays(operand, index));
}

/** How many axes `select` would give, of an operand that has `ndim`. */
export function selectedAxes(ndim: number, items: readonly unknown[]): number {
  let [kept, broadcast] = [ndim, 0];
  for (const item of Array.from(items, parseItem)) {
    if (item instanceof Operand) {
      const isFlags = item.dtype.kind === 'b';
      kept -= isFlags ? item.data.ndim : 1;
      broadcast = Math.max(broadcast, isFlags ? 1 : item.data.ndim);
    } else if (item === null) kept++;
    else if (typeof item === 'number') kept--;
  }
  return Math.max(kept, 0) + broadcast;
}

export function assignAt(target: Target, items: readonly unknown[], value: Operand): void {
  const index = Array.from(items, parseItem);
  if (!isBasic(index)) assignByArrays(target, index, value);
  else assign({ ...target, operand: target.operand.map((view) => indexView(view, index)) }, value);
}
