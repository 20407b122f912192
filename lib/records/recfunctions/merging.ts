/** Arrays side by side, as the fields of new records. */
import type { ArrayInput, Checked, KindOf } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import type { ArrayState } from '../../array/state.js';
import { isInexact, NUMERIC } from '../../dtype/dtype.js';
import { isText } from '../../dtype/families.js';
import type { Struct } from '../../dtype/names.js';
import { fieldView, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView } from '../../operand/allocate.js';
import { hasMasked } from '../../operand/masks.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import {
  checkBoolean,
  checkOptions,
  isPlainObject,
  type NoOptions,
} from '../../support/options.js';
import { checkByName } from './fields.js';
import { checkOutput, type Output, OUTPUT_OPTIONS, type OutputOptions, present } from './output.js';
import { type Column, columnOf, columnsIn, Table, toArrays, withNames } from './table.js';
import type { Presented } from './types.js';

export interface PaddingOptions extends OutputOptions {
  /** What stands in the gaps: one value, or an object of values by field. The default is -1. */
  readonly fillValue?: ArrayInput;
}

export interface MergeOptions extends PaddingOptions {
  /** True puts the innermost fields of every array at the top level. */
  readonly flatten?: boolean;
}

const lengthOf = ({ values }: Column): number => values.shape[0];

/** Puts NumPy's default, -1, in each part of a fill value that can hold it. */
function writeMinusOne(fill: View): void {
  const { dtype } = fill;
  const isSigned = isInexact(dtype) ? dtype.type.format?.isSigned : 'imO'.includes(dtype.kind);
  if (isSigned || isText(dtype)) transfer(fill, scalarView(NUMERIC.int8, -1));
  for (const field of dtype.members ?? []) writeMinusOne(fieldView(fill, field));
}

/** Records as long as the longest column. A `fillValue` of null stands for the default. */
export function sideBySide(
  given: readonly Column[],
  fillValue: unknown,
  output: Output,
): ArrayState {
  const columns = withNames(given);
  const ends = [...new Set(columns.map(lengthOf))].sort((a, b) => a - b);
  const length = ends.at(-1) ?? 0;
  const table = new Table(columns, length, output);

  // One value need not suit a field that has no use for it, as NaN does not suit an integer.
  const hasGaps = (column: Column): boolean =>
    lengthOf(column) < length || hasMasked(column.values);
  const fills =
    isPlainObject(fillValue) || fillValue instanceof Map
      ? checkByName('fillValue', fillValue)
      : new Map(fillValue === null ? [] : columns.filter(hasGaps).map((c) => [c.name, fillValue]));
  table.setFills(fills);
  const gaps = columns.map(({ name }) => {
    const padding = copyOf(table.fillFor(name));
    if (!fills.has(name)) writeMinusOne(padding);
    return table.gap(name, padding);
  });

  ends.forEach((end, at) => {
    const start = at === 0 ? 0 : ends[at - 1];
    const rows = (view: View): View => sliceAxis(view, 0, start, end - start);
    const sources = columns.map((c, i) => (lengthOf(c) < end ? gaps[i] : c.values.map(rows)));
    table.write(start, end - start, sources);
  });
  return present(table.records, table.fill, output);
}

function innermost(column: Column): Column[] {
  return column.dtype.members ? columnsIn(column).flatMap(innermost) : [column];
}

/** As in NumPy, records with several fields stay together as one, unless they are the only array. */
export function mergedColumns(arrays: readonly ArrayState[]): Column[] {
  return arrays.map(columnOf).flatMap((column): Column[] => {
    const { members } = column.dtype;
    return members && (members.length === 1 || arrays.length === 1) ? columnsIn(column) : [column];
  });
}

/**
 * Records of one axis with a field for each array, as long as the longest.
 *
 * @example
 * const merged = recfunctions.mergeArrays([[1, 2], [10]]);
 * merged.tolist(); // => [ { f0: 1, f1: 10 }, { f0: 2, f1: -1 } ]
 */
export function mergeArrays<
  A extends AnyArray | readonly ArrayInput[],
  const O extends MergeOptions = NoOptions,
>(seqarrays: A, options?: Checked<O, MergeOptions>): Presented<O, KindOf<A>, Struct>;
export function mergeArrays(seqarrays: unknown, given?: MergeOptions): unknown {
  const options = checkOptions('mergeArrays', given, ['fillValue', 'flatten', ...OUTPUT_OPTIONS]);
  const arrays = toArrays(seqarrays);
  const columns = checkBoolean('flatten', options.flatten, false)
    ? arrays.map(columnOf).flatMap(innermost)
    : mergedColumns(arrays);
  return sideBySide(columns, options.fillValue ?? null, checkOutput(options, arrays, false));
}
