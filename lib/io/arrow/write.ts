/** Writes an operand as one Arrow chunk. Only the innermost values are ever null. */
import * as arrow from 'apache-arrow';

import { integerRange } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isText, isTime } from '../../dtype/families.js';
import { isCalendar, lengthOf, type TimeStep } from '../../dtype/time-steps.js';
import { isAligned, isContiguous } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView, zeroedView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { both, compute, either, firstTrue, not, test } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { asCounts } from '../../operand/routing.js';
import { isNaT } from '../../operand/times/nat.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { countValid } from '../../operand/valid.js';
import { rangeError } from '../../support/errors.js';
import { showShape, sizeOf, unravel, upTo } from '../../support/shape.js';
import { packBits } from './bitmaps.js';
import { writeStrings } from './strings.js';
import { dtypeOf, fixedTypeOf, inField, storageOf } from './types.js';

/** `makeData` has an overload for each type, and none for a type that is known at run time. */
const makeData = arrow.makeData as (props: { readonly type: arrow.DataType }) => arrow.Data;

/** Times as counts of the unit of `dtype`, for `storage`. Throws if a valid one would not fit. */
function inUnitOf(dtype: DType, given: Operand, storage: DType): View {
  const { int64 } = NUMERIC;
  const stepOf = ({ step }: DType): TimeStep => step as TimeStep;
  const { data, liveMask, shape } = isCalendar(stepOf(given.dtype)) ? cast(given, dtype) : given;
  const factor = lengthOf(stepOf(data.dtype)) / lengthOf(stepOf(dtype));
  if (factor === 1n && isTime(storage)) return data;
  const counts = asCounts(data);
  const range = integerRange(isTime(storage) ? int64 : storage);
  const [low, high] = range.map((end) => scalarView(int64, end / factor));
  const outside = either(test('less', int64, counts, low), test('less', int64, high, counts));
  const position = firstTrue(liveMask ? both(outside, not(liveMask)) : outside);
  if (position < 0) return compute('multiply', int64, int64, counts, scalarView(int64, factor));
  const problem = `the time is outside the range of Arrow's ${dtype.name}`;
  throw rangeError('VALUE', `at ${showShape(unravel(position, shape))}: ${problem}`);
}

/** The array's own bytes if Arrow can read them, or else a copy with zeros for the nulls. */
function fixedValues(given: Operand, type: arrow.DataType, mayShare: boolean): Uint8Array {
  const { data, liveMask: nulls } = given;
  if (type.typeId === arrow.Type.Bool) return packBits(nulls ? both(data, not(nulls)) : data);
  const dtype = dtypeOf(type);
  const storage = storageOf(type, dtype);
  const isReadable = data.dtype.equals(storage) && isContiguous(data) && isAligned(data);
  let values = data;
  if (!mayShare || !isReadable || data.size === 0) {
    values = copyOf(isTime(dtype) ? inUnitOf(dtype, given, storage) : data, storage, 'C');
    if (nulls) transfer(values, zeroedView(storage, []), nulls);
  }
  return values.memory.slice(values.offset, values.size * storage.itemsize);
}

function leafChunk({ data, liveMask, dtype, shape }: Operand, mayShare: boolean): arrow.Data {
  const type = isText(dtype) || dtype.kind === 'O' ? null : fixedTypeOf(dtype);
  // Arrow has no NaT, and would read it as a time long ago.
  const flags = unionOf(liveMask, isTime(dtype) ? isNaT(data) : null);
  const nullCount =
    data.size - Number(firstElement(countValid(shape, flags, null, upTo(data.ndim))));
  const nulls = nullCount > 0 ? flags : null;
  const values = type
    ? { type, data: fixedValues(new Operand(data, nulls), type, mayShare) }
    : writeStrings(data, nulls);
  const validity = { length: data.size, nullCount, nullBitmap: nulls && packBits(not(nulls)) };
  return makeData({ ...values, ...validity });
}

/** A struct of the columns, whose first `depth` axes count its `length` rows. */
export function structChunk(
  columns: readonly (readonly [name: string, column: Operand])[],
  length: number,
  mayShare: boolean,
  depth = 1,
): arrow.Data<arrow.Struct> {
  const children = columns.map(([name, column]) =>
    inField(name, () => chunkOf(column, mayShare, depth)),
  );
  const fields = columns.map(([name], i) => new arrow.Field(name, children[i].type, true));
  return arrow.makeData({ type: new arrow.Struct(fields), length, children });
}

export function columnsOf(records: Operand): [name: string, column: Operand][] {
  return (records.dtype.names ?? []).map((name) => [name, records.field(name)]);
}

/** The first `depth` axes count the rows, and each later one becomes a list of fixed size. */
export function chunkOf(operand: Operand, mayShare: boolean, depth = 1): arrow.Data {
  const { shape, dtype } = operand;
  const length = sizeOf(shape.slice(0, depth));
  if (depth < shape.length) {
    const child = chunkOf(operand, mayShare, depth + 1);
    const type = new arrow.FixedSizeList(shape[depth], new arrow.Field('item', child.type, true));
    return arrow.makeData({ type, length, child });
  }
  if (dtype.members) return structChunk(columnsOf(operand), length, mayShare, depth);
  return leafChunk(operand, mayShare);
}
