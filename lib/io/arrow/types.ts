/**
 * Which dtype stands for which Arrow type. The guards of `DataType` go by type id, so they take the
 * types of any copy of apache-arrow.
 */
import * as arrow from 'apache-arrow';

import { type DType, NUMERIC, rawBytes, subarrayOf } from '../../dtype/dtype.js';
import { isRaw, isTime, OBJECT_DTYPE, STRING_DTYPE, timeDType } from '../../dtype/families.js';
import { structOf } from '../../dtype/structured.js';
import { BASE_UNITS, type BaseUnit, isCalendar, stepOf } from '../../dtype/time-steps.js';
import { locate, quote, typeError } from '../../support/errors.js';

const { DataType, DateUnit, TimeUnit, Type } = arrow;

/** In the order of Arrow's `TimeUnit`. */
const UNITS: readonly BaseUnit[] = ['s', 'ms', 'us', 'ns'];
const ARROW_UNITS: Partial<Record<BaseUnit, arrow.TimeUnit>> = {
  ms: TimeUnit.MILLISECOND,
  us: TimeUnit.MICROSECOND,
  ns: TimeUnit.NANOSECOND,
};
/** In the order of Arrow's `Precision`. */
const FLOATS = [NUMERIC.float16, NUMERIC.float32, NUMERIC.float64];

const PLAIN_TYPES = new Map<arrow.Type, DType>([
  [Type.Null, NUMERIC.float64],
  [Type.Bool, NUMERIC.bool],
  [Type.Utf8, STRING_DTYPE],
  [Type.LargeUtf8, STRING_DTYPE],
  [Type.Utf8View, STRING_DTYPE],
  // Not 'S', which would drop trailing zeros.
  [Type.Binary, OBJECT_DTYPE],
  [Type.LargeBinary, OBJECT_DTYPE],
  [Type.BinaryView, OBJECT_DTYPE],
]);

export function inField<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, `field ${quote(name)}`);
  }
}

export function recordDTypeOf(fields: readonly arrow.Field<arrow.DataType>[]): DType {
  return structOf(
    fields.map(({ name, type }) => ({ name, dtype: inField(name, () => dtypeOf(type)) })),
  );
}

export function dtypeOf(type: arrow.DataType): DType {
  const { typeId } = type;
  const plain = PLAIN_TYPES.get(typeId);
  if (plain) return plain;
  if (DataType.isInt(type)) return NUMERIC[`${type.isSigned ? '' : 'u'}int${type.bitWidth}`];
  if (DataType.isFloat(type)) return FLOATS[type.precision];
  if (DataType.isDate(type)) return timeDType('M', stepOf(type.unit === DateUnit.DAY ? 'D' : 'ms'));
  if (DataType.isTimestamp(type)) {
    const { unit, timezone } = type;
    const dtype = timeDType('M', stepOf(UNITS[unit]));
    return timezone ? dtype.with({ metadata: Object.freeze({ timezone }) }) : dtype;
  }
  if (DataType.isTime(type) || DataType.isDuration(type))
    return timeDType('m', stepOf(UNITS[type.unit]));
  if (DataType.isFixedSizeBinary(type)) return rawBytes(type.byteWidth);
  if (DataType.isFixedSizeList(type)) {
    const item = dtypeOf(type.valueType as arrow.DataType);
    return subarrayOf(item.base, [type.listSize, ...item.shape]);
  }
  if (DataType.isStruct(type)) return recordDTypeOf(type.children);
  if (DataType.isDictionary(type)) return dtypeOf(type.dictionary as arrow.DataType);
  const advice = 'convert it first, or leave the column out with table.select()';
  throw typeError('DTYPE', `no dtype holds Arrow's ${Type[typeId]} type; ${advice}`);
}

/** How Arrow stores one value of a type of fixed width, whose dtype is `dtype`. */
export function storageOf(type: arrow.DataType, dtype: DType): DType {
  const isNarrow =
    (DataType.isDate(type) && type.unit === DateUnit.DAY) ||
    (DataType.isTime(type) && type.bitWidth === 32);
  return isNarrow ? NUMERIC.int32 : dtype;
}

function refusal(dtype: DType, advice: string): TypeError {
  return typeError('DTYPE', `no Arrow type holds ${dtype.toString()}; ${advice}`);
}

/** The coarsest type that is exact for every count of the dtype's unit. */
function timeTypeOf(dtype: DType): arrow.DataType {
  const { kind, step, metadata } = dtype;
  const advice = 'convert it with astype() to a unit from weeks to nanoseconds';
  if (step === null || (kind === 'm' && isCalendar(step))) throw refusal(dtype, advice);
  const isCoarserThan = (unit: BaseUnit): boolean =>
    BASE_UNITS.indexOf(step.unit) < BASE_UNITS.indexOf(unit);
  if (!isCoarserThan('ps')) throw refusal(dtype, advice);
  const unit = ARROW_UNITS[step.unit] ?? TimeUnit.SECOND;
  if (kind === 'm') return new arrow.Duration(unit);
  if (isCoarserThan('h')) return new arrow.DateDay();
  return new arrow.Timestamp(
    unit,
    typeof metadata?.timezone === 'string' ? metadata.timezone : null,
  );
}

/** The type of fixed width that holds every value of a dtype without fields, text or objects. */
export function fixedTypeOf(dtype: DType): arrow.DataType {
  const { kind, itemsize, type } = dtype;
  if (kind === 'b') return new arrow.Bool();
  if (kind === 'i' || kind === 'u')
    return new arrow.Int(kind === 'i', (8 * itemsize) as arrow.Int['bitWidth']);
  if (isTime(dtype)) return timeTypeOf(dtype);
  if (isRaw(dtype)) return new arrow.FixedSizeBinary(itemsize);
  if (kind === 'c') throw refusal(dtype, 'pass its real and imaginary parts as two columns');
  if (type.id === 'longdouble') throw refusal(dtype, "round it with astype('float64')");
  if (type.id === 'float16') return new arrow.Float16();
  return type.id === 'float64' ? new arrow.Float64() : new arrow.Float32();
}
