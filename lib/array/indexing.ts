/** The items of `index` and `set`. */
import { assign } from '../ops/assign.js';
import type { Operand, Target } from '../ops/operand.js';
import { type BasicIndex, indexView, parseSlice, Slice } from '../ops/slicing.js';
import { rangeError, show } from '../support/errors.js';

/** An integer, a slice (`'1:5:2'` or `slice(1, 5, 2)`), `'...'` or `newaxis`. */
export type IndexItem = number | bigint | string | Slice | null;

function parseItem(item: unknown): BasicIndex {
  if (typeof item === 'number' || typeof item === 'bigint') return Number(item);
  if (typeof item === 'string') return parseSlice(item);
  if (item === null || item instanceof Slice) return item;
  throw rangeError('INDEX', `${show(item)} is not an index`);
}

export function select(operand: Operand, items: readonly unknown[]): Operand {
  const parsed = Array.from(items, parseItem);
  return operand.map((view) => indexView(view, parsed));
}

export function assignAt(target: Target, items: readonly unknown[], value: Operand): void {
  assign({ ...target, operand: select(target.operand, items) }, value);
}
