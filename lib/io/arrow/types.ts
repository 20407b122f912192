/** Which dtype stands for which Arrow type. Type ids are the same in every copy of apache-arrow. */
import * as arrow from 'apache-arrow';

import { type DType, NUMERIC, rawBytes, subarrayOf } from '../../dtype/dtype.js';
import { isRaw, isTime, OBJECT_DTYPE, STRING_DTYPE, timeDType } from '../../dtype/families.js';
import type { IntegerName } from '../../dtype/names.js';
import { structOf } from '../../dtype/structured.js';
import { BASE_UNITS, type BaseUnit, isCalendar, stepOf } from '../../dtype/time-steps.js';
import { locate, quote, typeError } from '../../support/errors.js';

const { DateUnit, TimeUnit, Type } = arrow;

/** In the order of Arrow's `TimeUnit`. */
const UNITS: readonly BaseUnit[] = ['s', 'ms', 'us', 'ns'];
/** In the order of Arrow's `Precision`. */
const FLOATS = [NUMERIC.float16, NUMERIC.float32, NUMERIC.float64];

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
  switch (type.typeId) {
    case Type.Null:
      return NUMERIC.float64;
    case Type.Bool:
      return NUMERIC.bool;
    case Type.Int: {
      const { isSigned, bitWidth } = type as arrow.Int;
      return NUMERIC[`${isSigned ? '' : 'u'}int${bitWidth}` satisfies IntegerName];
    }
    case Type.Float:
      return FLOATS[(type as arrow.Float).precision];
    case Type.Date:
      return timeDType('M', stepOf((type as arrow.Date_).unit === DateUnit.DAY ? 'D' : 'ms'));
    case Type.Timestamp: {
      const { unit, timezone } = type as arrow.Timestamp;
      const dtype = timeDType('M', stepOf(UNITS[unit]));
      return timezone ? dtype.with({ metadata: Object.freeze({ timezone }) }) : dtype;
    }
    case Type.Time:
    case Type.Duration:
      return timeDType('m', stepOf(UNITS[(type as arrow.Duration).unit]));
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return STRING_DTYPE;
    // Not 'S', which would drop trailing zeros.
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
      return OBJECT_DTYPE;
    case Type.FixedSizeBinary:
      return rawBytes((type as arrow.FixedSizeBinary).byteWidth);
    case Type.FixedSizeList: {
      const item = dtypeOf(type.children[0].type as arrow.DataType);
      return subarrayOf(item.base, [(type as arrow.FixedSizeList).listSize, ...item.shape]);
    }
    case Type.Struct:
      return recordDTypeOf(type.children);
    case Type.Dictionary:
      return dtypeOf((type as arrow.Dictionary<arrow.DataType>).dictionary);
    default: {
      const advice = 'convert it first, or leave the column out with table.select()';
      throw typeError('DTYPE', `no dtype holds Arrow's ${Type[type.typeId]} type; ${advice}`);
    }
  }
}

/** How Arrow stores one value of a type of fixed width, whose dtype is `dtype`. */
export function storageOf(type: arrow.DataType, dtype: DType): DType {
  const isNarrow =
    (type.typeId === Type.Date && (type as arrow.Date_).unit === DateUnit.DAY) ||
    (type.typeId === Type.Time && (type as arrow.Time).bitWidth === 32);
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
  const unit = isCoarserThan('s') ? TimeUnit.SECOND : UNITS.indexOf(step.unit);
  if (kind === 'm') return new arrow.Duration(unit);
  if (isCoarserThan('h')) return new arrow.DateDay();
  return new arrow.Timestamp(unit, typeof metadata?.timezone === 'string' ? metadata.timezone : null);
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
