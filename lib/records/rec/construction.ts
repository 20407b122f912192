/** Record arrays from columns, rows, other arrays and bytes. */
import { frombuffer } from '../../array/conversion.js';
import { toArray, toOperand } from '../../array/convert.js';
import type { ArrayInput, Checked } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import { viewedAs } from '../../array/reinterpret.js';
import { type ArrayState, wrap } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import { nestedValues } from '../../array/values/to-values.js';
import { requireCast } from '../../dtype/casting.js';
import { type DType, subarrayOf } from '../../dtype/dtype.js';
import { OBJECT_DTYPE } from '../../dtype/families.js';
import { pickAlong } from '../../memory/layout.js';
import { NDArray } from '../../ndarray/ndarray.js';
import { cast } from '../../operand/assign.js';
import { requireUnmasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { isRecordObject } from '../../scalar/record-elements.js';
import { types } from '../../support/builtins.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkBoolean, checkOptions, type NoOptions } from '../../support/options.js';
import { MAX_DIMENSIONS, upTo } from '../../support/shape.js';
import { packColumns, requireFields } from '../columns.js';
import {
  givenPart,
  LAYOUT_OPTIONS,
  layoutOf,
  type LayoutOptions,
  namesIn,
  statedLayout,
} from './layout.js';
import { RecArray as Records } from './rec-array.js';
import type { OfAny, OfColumns, OfRows, RecArray, Stated } from './types.js';

export interface RecOptions extends LayoutOptions {
  /** For bytes: how many to skip. */
  readonly offset?: number;
  /** For bytes: the distance from one record to the next, along each axis of `shape`. */
  readonly strides?: readonly number[] | null;
  /** False shares the memory of an array or of bytes. */
  readonly copy?: boolean;
}

const unmasked = (operand: Operand): Operand => new Operand(requireUnmasked('rec.array', operand));

function finished(operand: Operand, { shape = null }: LayoutOptions, base?: ArrayState): Records {
  const records = new Records(unmasked(operand));
  if (base) records.viewing(base);
  return shape === null ? records : records.reshape(shape);
}

function fromColumns(list: unknown, stated: DType | null, options: LayoutOptions): Operand {
  if (!Array.isArray(list))
    throw typeError('ARGUMENT', `rec.fromarrays takes a list of arrays, got ${show(list)}`);
  const members = stated?.members;
  if (members && members.length !== list.length)
    throw rangeError('FIELD', `there are ${list.length} arrays for ${members.length} fields`);
  const columns = Array.from(
    list,
    (item, i) => operandBehind(item) ?? toOperand(item, members?.[i].dtype.base),
  );
  const dtype =
    stated ??
    layoutOf(
      columns.map((column) => column.dtype),
      options,
    );
  dtype.members?.forEach((field, i) =>
    requireCast(`array ${i}`, columns[i].dtype, field.dtype.base, 'unsafe'),
  );
  return packColumns(dtype, columns, null);
}

/** The first object or innermost list. */
function firstRow(rows: unknown): unknown {
  let row = rows;
  for (let depth = 0; depth < MAX_DIMENSIONS && Array.isArray(row); depth++) {
    if (!Array.isArray(row[0]) && !(depth === 0 && isRecordObject(row[0]))) break;
    row = row[0];
  }
  return row;
}

/** Gathers the values as objects first, which checks the rows, and then infers each column. */
function inferredFromRows(rows: unknown, options: LayoutOptions): Operand {
  const row = firstRow(rows);
  const given = namesIn(options);
  const keys = isRecordObject(row) ? (given.length > 0 ? given : Object.keys(row)) : null;
  const count = keys?.length ?? (Array.isArray(row) ? row.length : 0);
  if (count === 0)
    throw rangeError('ARGUMENT', `cannot infer fields from ${show(rows)}; pass dtype or formats`);
  const named = { ...options, names: keys ?? given };
  const anything = layoutOf(
    upTo(count).map(() => OBJECT_DTYPE),
    named,
  );
  const boxed = toOperand(rows, anything);
  const columns = (anything.names ?? []).map((name) => toOperand(nestedValues(boxed.field(name))));
  const formats = columns.map(({ dtype, shape }) =>
    subarrayOf(dtype, shape.slice(boxed.data.ndim)),
  );
  return packColumns(layoutOf(formats, named), columns, null);
}

function fromRows(rows: unknown, stated: DType | null, options: LayoutOptions): Operand {
  const holdsArrays = operandBehind(rows) ?? operandBehind(Array.isArray(rows) ? rows[0] : null);
  if (holdsArrays === null)
    return stated ? toOperand(rows, stated) : inferredFromRows(rows, options);
  const table = toOperand(rows);
  const { members } = table.dtype;
  if (members) {
    const names = options.names ?? table.dtype.names;
    const formats = members.map((field) => field.dtype);
    const dtype =
      stated ?? (givenPart(options) ? layoutOf(formats, { ...options, names }) : table.dtype);
    requireCast('the records', table.dtype, dtype, 'unsafe');
    return cast(table, dtype, 'C');
  }
  const last = table.data.ndim - 1;
  if (last < 0) throw rangeError('SHAPE', 'rec.fromrecords needs an axis for the fields');
  const column = (i: number): ArrayState => wrap(table.map((view) => pickAlong(view, last, i)));
  return fromColumns(upTo(table.shape[last]).map(column), stated, options);
}

/** Zeros for null, and otherwise a view of the bytes. */
function overBytes(buffer: unknown, dtype: DType | null, options: RecOptions): NDArray {
  const { shape = null, offset, strides } = options;
  if (dtype === null) throw typeError('OPTION', 'rec.array needs dtype or formats for this input');
  if (shape !== null)
    return new NDArray(shape, { dtype, buffer: buffer as ArrayBuffer | null, offset, strides });
  if (buffer === null || strides)
    throw typeError('OPTION', 'rec.array needs shape for null, and with strides');
  return frombuffer(buffer as ArrayBuffer, { dtype, offset });
}

/**
 * A record array with one column from each of `arrays`.
 *
 * @example
 * rec.fromarrays([[1, 2], [20.5, 21]], { names: 'id, temp' }).temp.mean(); // => 20.75
 */
export function fromarrays<
  const A extends readonly ArrayInput[],
  const O extends LayoutOptions = NoOptions,
>(arrays: A, options?: Checked<O, LayoutOptions>): RecArray<Stated<O, OfColumns<A, O>>>;
export function fromarrays(arrays: unknown, given?: LayoutOptions): unknown {
  const options = checkOptions('rec.fromarrays', given, LAYOUT_OPTIONS);
  return finished(fromColumns(arrays, statedLayout('rec.fromarrays', options), options), options);
}

/** A record array from rows, which are lists or objects. The keys of objects name the fields. */
export function fromrecords<
  const A extends AnyArray | readonly ArrayInput[],
  const O extends LayoutOptions = NoOptions,
>(records: A, options?: Checked<O, LayoutOptions>): RecArray<Stated<O, OfRows<A, O>>>;
export function fromrecords(records: unknown, given?: LayoutOptions): unknown {
  const options = checkOptions('rec.fromrecords', given, LAYOUT_OPTIONS);
  return finished(fromRows(records, statedLayout('rec.fromrecords', options), options), options);
}

/**
 * A structured array whose fields are also properties. It takes a structured array, a list of rows,
 * a list of arrays as columns, bytes, or null for zeros.
 *
 * @example
 * const bytes = Uint8Array.of(7, 1, 0);
 * rec.array(bytes, { formats: 'u1,>u2', names: 'id,level' }).get(0).level; // => 256
 */
export function array<const A extends ArrayInput, const O extends RecOptions = NoOptions>(
  object: A,
  options?: Checked<O, RecOptions>,
): RecArray<Stated<O, OfAny<A, O>>>;
export function array(object: unknown, given?: RecOptions): unknown {
  const options = checkOptions('rec.array', given, [
    ...LAYOUT_OPTIONS,
    'offset',
    'strides',
    'copy',
  ]);
  const stated = statedLayout('rec.array', options);
  const copies = checkBoolean('copy', options.copy, true) && object !== null;
  const isBytes = object === null || types.isAnyArrayBuffer(object) || ArrayBuffer.isView(object);
  if (!isBytes && (options.offset || options.strides))
    throw typeError('OPTION', 'rec.array takes offset and strides only with bytes');
  if (!isBytes && operandBehind(object) === null) {
    const isColumns = Array.isArray(object) && operandBehind(object[0])?.data.ndim;
    return finished((isColumns ? fromColumns : fromRows)(object, stated, options), options);
  }
  const source = isBytes ? overBytes(object, stated, options) : toArray(object);
  const part = stated === null && givenPart(options);
  if (part) throw typeError('OPTION', `rec.array: for an array, ${part} needs formats too`);
  const operand = viewedAs(unmasked(source.operand), stated ?? source.dtype);
  requireFields('rec.array', operand.dtype);
  if (copies) return finished(cast(operand, operand.dtype, 'C'), options);
  return finished(operand, options, object === null ? undefined : source);
}
