/** The join of two tables: its keys, and the names and order of its fields. */
import type { ArrayInput, Checked } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import { withFields } from '../../array/reinterpret.js';
import { shapeable } from '../../compute/arranging/arguments.js';
import { concatenate } from '../../compute/arranging/join.js';
import { leavesOf } from '../../compute/ordering/keys.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, isInteger, isNumeric } from '../../dtype/dtype.js';
import { isText } from '../../dtype/families.js';
import type { DTypeTag, FieldName } from '../../dtype/names.js';
import { fieldNamed, structOf } from '../../dtype/structured.js';
import { sliceAxis } from '../../memory/layout.js';
import { cast } from '../../operand/assign.js';
import { anyTrue, test } from '../../operand/kernels.js';
import { firstMisfit } from '../../operand/misfit.js';
import type { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { locate, quote, rangeError, typeError } from '../../support/errors.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import { named } from '../../support/named.js';
import { checkBoolean, checkChoice, checkOptions, type NoOptions } from '../../support/options.js';
import { packColumns, requireFields } from '../columns.js';
import { type ByName, checkByName, checkNames, checkString, memberOf } from './fields.js';
import { lookUpRows } from './lookup.js';
import { JOIN_TYPES, type JoinType, matchRows, type Rows, takeRows } from './matching.js';
import { checkOutput, OUTPUT_OPTIONS, type OutputOptions, present } from './output.js';
import { type Column, columnOf, columnsIn, type NamedColumn, Table } from './table.js';
import type { JoinedFields, Presented } from './types.js';

export interface JoinOptions extends OutputOptions {
  /** Which rows without a partner to keep: none ('inner', the default), those of `r1`, or all. */
  readonly jointype?: JoinType;
  /** False keeps the order of `r1`, and is quicker. Rows that only `r2` has then come last. */
  readonly sort?: boolean;
  /** What to add to a name that both have. The defaults are '1' and '2'. */
  readonly r1postfix?: string;
  readonly r2postfix?: string;
  /** The fill value of each field of the result. */
  readonly defaults?: ByName<ArrayInput> | null;
}

export type JoinFunction<M extends Mode = 'now'> = <
  Left extends DTypeTag,
  Right extends DTypeTag,
  const Key extends FieldName<Left> & FieldName<Right>,
  const O extends With<M, JoinOptions> = NoOptions,
>(
  key: Key | readonly Key[],
  r1: AnyArray<Left>,
  r2: AnyArray<Right>,
  options?: Checked<O, With<M, JoinOptions>>,
) => Outcome<M, Presented<O, 'masked', JoinedFields<Left, Right, Key, O>>>;

const KNOWN = [
  'jointype',
  'sort',
  'r1postfix',
  'r2postfix',
  'defaults',
  ...OUTPUT_OPTIONS,
] as const;

/** Throws if comparing the values as `common` could pair keys that differ. */
function requireExact(leaf: Operand, common: DType): void {
  const { dtype, data, liveMask } = leaf;
  if (isNumeric(dtype) && isText(common))
    throw typeError('DTYPE', 'a key cannot be numbers in one array and text in the other');
  if (!isInteger(dtype) || dtype.itemsize < 8 || !isInexact(common)) return;
  const rounded = cast(leaf, common);
  const changes = test('notEqual', dtype.native, data, copyOf(rounded.data, dtype.native));
  if (anyTrue(changes, liveMask) || firstMisfit(rounded, dtype)) {
    const problem = `a key of ${dtype.name} would round as ${common.name}`;
    throw rangeError('VALUE', `${problem}; give both arrays the same dtype for it`);
  }
}

/** The keys of the left and then those of the right, as records with the fields in `names`. */
function keysOf(sides: readonly Column[], names: readonly string[]): Operand {
  if (names.length === 0) throw rangeError('ARGUMENT', 'key must name at least one field');
  const drafts = names.map((name) => {
    const fields = sides.map(({ dtype }, i) => {
      try {
        return memberOf(dtype, name);
      } catch (error) {
        throw locate(error, `r${i + 1}`);
      }
    });
    const [{ dtype: left, title }, { dtype: right }] = fields;
    return { name, title, dtype: left.equals(right) ? left : promote(left, right) };
  });
  const parts = sides.map(({ values }) => withFields(values, names));
  const keys = concatenate(parts, 0, { dtype: structOf(drafts), casting: 'unsafe' });
  const common = leavesOf(keys);
  for (const part of parts)
    leavesOf(part).forEach((leaf, i) => requireExact(leaf, common[i].dtype));
  return keys;
}

/** Some columns of a table, at the given rows. All move together, as records. */
function columnsAt(columns: NamedColumn[], table: Operand, rows: Rows): NamedColumn[] {
  if (columns.length === 0 || rows.length === 0) return columns;
  // A short table sheds its other fields before its rows are repeated.
  const isShort = table.data.size < rows[rows.length - 1].data.size / 2;
  const packed = (): Operand =>
    packColumns(
      structOf(columns.map(({ name, dtype }) => ({ name, dtype }))),
      columns.map(({ values }) => values),
      null,
    );
  const taken = takeRows(isShort ? packed() : table, rows);
  return columns.map((column) => ({ ...column, values: taken.field(column.name) }));
}

/** The fields of the left and then the right, except that those of one name stand together. */
function interleaved(
  left: readonly NamedColumn[],
  right: readonly NamedColumn[],
  postfixes: readonly string[],
): NamedColumn[] {
  const unpaired = new Map(right.map((column) => [column.name, column]));
  const leading = left.flatMap((column) => {
    const { name } = column;
    const namesake = unpaired.get(name);
    if (namesake === undefined) return column;
    if (postfixes[0] === postfixes[1])
      throw rangeError('FIELD', `both have a field ${quote(name)}, so the postfixes must differ`);
    unpaired.delete(name);
    const title = column.title === namesake.title ? { title: null } : {};
    return [column, namesake].map((one, i) => ({ ...one, ...title, name: name + postfixes[i] }));
  });
  return [...leading, ...unpaired.values()];
}

/**
 * Joins two arrays of records on one or more fields, and orders the result by them unless `sort` is
 * false. As in SQL, keys that repeat give every pair, and a key that is NaN or masked matches
 * nothing. The result is masked unless `usemask` is false.
 *
 * @example
 * const log = pack({ id: [1, 2], temp: [20, 21] }, { id: 'u1', temp: 'f4' });
 * const sensors = pack({ id: [2], room: ['hall'] }, { id: 'u1', room: 'U8' });
 * const joined = recfunctions.joinBy('id', log, sensors, { jointype: 'leftouter' });
 * joined.field('room').tolist(); // => [ null, 'hall' ]
 */
export const joinBy = named(
  'joinBy',
  (key: unknown, r1: unknown, r2: unknown, given?: JoinOptions): unknown => {
    const options = checkOptions('joinBy', given, KNOWN);
    const type = checkChoice('jointype', options.jointype, JOIN_TYPES, 'inner');
    const match = checkBoolean('sort', options.sort, true) ? matchRows : lookUpRows;
    const postfixes = [
      checkString('r1postfix', options.r1postfix ?? '1'),
      checkString('r2postfix', options.r2postfix ?? '2'),
    ];
    const defaults = checkByName('defaults', options.defaults ?? {});
    const [names, arrays] = [checkNames('key', key), [shapeable(r1), shapeable(r2)]];
    for (const { dtype } of arrays) requireFields('joinBy', dtype);
    const output = checkOutput(options, arrays, true);
    const [left, right] = arrays.map(columnOf);

    const keys = keysOf([left, right], names);
    const matches = match(keys, arrays[0].size, type);
    const keyValues =
      matches.key.length > 0
        ? takeRows(keys, matches.key)
        : keys.map((view) => sliceAxis(view, 0, 0, arrays[0].size));
    const isKey = ({ name }: NamedColumn): boolean => fieldNamed(keys.dtype, name) !== undefined;
    const keyColumns = columnsIn(left)
      .filter(isKey)
      .map((column) => ({
        ...column,
        dtype: memberOf(keys.dtype, column.name).dtype,
        values: keyValues.field(column.name),
      }));
    const others = (side: Column, rows: Rows): NamedColumn[] =>
      columnsAt(
        columnsIn(side).filter((column) => !isKey(column)),
        side.values,
        rows,
      );
    const columns = [
      ...keyColumns,
      ...interleaved(others(left, matches.left), others(right, matches.right), postfixes),
    ];

    const [length] = keyValues.shape;
    const table = new Table(columns, length, output);
    table.setFills(defaults);
    const sources = columns.map(({ values }) => values);
    table.write(0, length, sources);
    // Otherwise a row that one side lacks would hide the values of some other row.
    const { data, liveMask } = table.records;
    if (liveMask) transfer(data, table.fill, liveMask);
    return present(table.records, table.fill, output);
  },
) as JoinFunction;
