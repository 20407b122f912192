/** The dtypes that are not numbers: text, times and objects. */
import { DType, isInexact, isNumeric, partOf } from './dtype.js';
import { BYTES, DATETIME, OBJECT, STR, STRING, TIMEDELTA } from './scalar-types.js';
import { checkItemsize } from './structured.js';
import { BASE_UNITS, type TimeStep } from './time-steps.js';

export const OBJECT_DTYPE = new DType({ type: OBJECT });
export const STRING_DTYPE = new DType({ type: STRING });

/** `length` counts bytes for 'S' and code points for 'U'. 0 leaves it to the values. */
export function textDType(kind: 'S' | 'U', length: number): DType {
  const type = kind === 'S' ? BYTES : STR;
  return new DType({ type, itemsize: checkItemsize(length * type.alignment) });
}

export function timeDType(kind: 'M' | 'm', step: TimeStep | null): DType {
  return new DType({ type: kind === 'M' ? DATETIME : TIMEDELTA, step });
}

export const isFixedText = (dtype: DType): dtype is DType & { kind: 'S' | 'U' } =>
  dtype.kind === 'S' || dtype.kind === 'U';
export const isText = (dtype: DType): boolean => isFixedText(dtype) || dtype.kind === 'T';
export const isTime = (dtype: DType): dtype is DType & { kind: 'M' | 'm' } =>
  dtype.kind === 'M' || dtype.kind === 'm';
export const isRaw = ({ kind, members, subdtype }: DType): boolean =>
  kind === 'V' && !members && !subdtype;

/** Whether the dtype still lacks a size or a unit, which a cast then takes from its source. */
export function isOpen(dtype: DType): boolean {
  return isTime(dtype)
    ? dtype.step === null
    : dtype.itemsize === 0 && (isFixedText(dtype) || isRaw(dtype));
}

/** In the order of BASE_UNITS. */
const DATETIME_WIDTHS = [22, 25, 28, 28, 32, 35, 38, 42, 45, 48, 51, 54, 57];

/** The characters that NumPy sets aside for a value as text, or null if that depends on the value. */
export function textWidth(dtype: DType): number | null {
  const { kind, itemsize, step } = dtype;
  if (isFixedText(dtype)) return itemsize / dtype.alignment;
  if (kind === 'M') return step ? DATETIME_WIDTHS[BASE_UNITS.indexOf(step.unit)] : 4;
  if (kind === 'm') return 21;
  if (!isNumeric(dtype)) return isRaw(dtype) ? itemsize : null;
  if (isInexact(dtype))
    return (partOf(dtype).type.id === 'longdouble' ? 48 : 32) * (kind === 'c' ? 2 : 1);
  return kind === 'b' ? 5 : String(2n ** BigInt(8 * itemsize)).length + (kind === 'i' ? 1 : 0);
}

/** `to`, with the size or unit that it lacks taken from `from`, if that can tell. */
export function completedBy(from: DType, to: DType): DType {
  if (!isOpen(to)) return to;
  if (isTime(to)) return from.kind === to.kind ? to.with({ step: from.step }) : to;
  if (isRaw(to)) return from.hasobject ? to : to.with({ itemsize: from.itemsize });
  return to.with({ itemsize: checkItemsize((textWidth(from) ?? 0) * to.alignment) });
}
