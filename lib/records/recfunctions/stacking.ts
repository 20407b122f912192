/** Records end to end, with their fields matched by name. */
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import { isArray } from '../../array/state.js';
import { allowsCast, promote } from '../../dtype/casting.js';
import type { DType } from '../../dtype/dtype.js';
import { locate, quote, typeError } from '../../support/errors.js';
import { checkBoolean, checkOptions, type NoOptions } from '../../support/options.js';
import { type ByName, checkByName } from './fields.js';
import { checkOutput, OUTPUT_OPTIONS, type OutputOptions, present } from './output.js';
import { type Column, columnOf, columnsIn, Table, toArrays, withNames } from './table.js';
import type { Presented, Stacked } from './types.js';

export interface StackOptions extends OutputOptions {
  /** The fill value of each field. */
  readonly defaults?: ByName<ArrayInput> | null;
  /** True promotes a field whose dtype differs between arrays. The default throws. */
  readonly autoconvert?: boolean;
}

/** Byte order and padding make no difference to the values, so they need no permission. */
function stackedDType(first: DType, next: DType, converts: boolean): DType {
  if (allowsCast(next, first, 'equiv')) return first;
  if (converts) return promote(first, next);
  const problem = `${first.toString()} and ${next.toString()} differ`;
  throw typeError('DTYPE', `${problem}; pass { autoconvert: true } to promote them`);
}

/** Each field once, in the order in which they first appear. */
function unionOfColumns(columns: readonly Column[], converts: boolean): Column[] {
  const union = new Map<string | null, Column>();
  for (const column of columns) {
    const { name } = column;
    const first = union.get(name) ?? column;
    try {
      const dtype = stackedDType(first.dtype, column.dtype, converts);
      union.set(name, { ...first, dtype, fill: first.fill ?? column.fill });
    } catch (error) {
      throw locate(error, name === null ? '' : `field ${quote(name)}`);
    }
  }
  return [...union.values()];
}

/**
 * The rows of all the arrays, along one axis, with every field that any of them has. The result is
 * masked where an array lacks a field, unless `usemask` is false.
 */
export function stackArrays<A extends AnyArray>(arrays: A): A;
export function stackArrays<
  A extends AnyArray | readonly ArrayInput[],
  const O extends StackOptions = NoOptions,
>(arrays: A, options?: Checked<O, StackOptions>): Presented<O, 'masked', Stacked<TagOfInput<A>, O>>;
export function stackArrays(list: unknown, given?: StackOptions): unknown {
  if (isArray(list) && given === undefined) return list;
  const options = checkOptions('stackArrays', given, [
    'defaults',
    'autoconvert',
    ...OUTPUT_OPTIONS,
  ]);
  const arrays = toArrays(list);
  const parts = arrays.map(columnOf).map((all) => (all.dtype.members ? columnsIn(all) : [all]));
  const union = unionOfColumns(
    parts.flat(),
    checkBoolean('autoconvert', options.autoconvert, false),
  );
  const columns = withNames(union);
  const output = checkOutput(options, arrays, true);
  const length = arrays.reduce((sum, { size }) => sum + size, 0);
  const table = new Table(columns, length, output);
  table.setFills(checkByName('defaults', options.defaults ?? {}));

  const gaps = columns.map(({ name }) => table.gap(name));
  let start = 0;
  arrays.forEach(({ size }, at) => {
    const own = new Map(parts[at].map(({ name, values }) => [name, values]));
    const sources = union.map(({ name }, i) => own.get(name) ?? gaps[i]);
    table.write(start, size, sources);
    start += size;
  });
  if (arrays.some(({ dtype }) => dtype.members)) return present(table.records, table.fill, output);
  const [{ name }] = columns;
  return present(table.records.field(name), table.fillFor(name), output);
}
