/** The values that stand in for masked elements. */
import { elementAt } from '../array/elements.js';
import { checkFill } from '../array/special-values.js';
import { wrap } from '../array/state.js';
import { currentBackend } from '../backend/current.js';
import { allowsCast, integerRange } from '../dtype/casting.js';
import { type DType, type Field, isInteger, isNumeric, NUMERIC, partOf } from '../dtype/dtype.js';
import { isFixedText, isText, isTime, textDType } from '../dtype/families.js';
import { broadcastView, fieldView } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { firstElement, scalarView, zeroedView } from '../operand/allocate.js';
import { firstMisfit } from '../operand/misfit.js';
import { Operand } from '../operand/operand.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { rangeError, typeError } from '../support/errors.js';
import { sameShape } from '../support/shape.js';

const NO_TEXT = 'N/A';

/** A record with what `make` gives for the dtype of each field, and its position. */
function recordOf(dtype: DType, make: (field: DType, index: number) => View): View {
  const record = zeroedView(dtype, []);
  dtype.members?.forEach((field, i) => transfer(fieldView(record, field), make(field.dtype, i)));
  return record;
}

/** NumPy's default, or the dtype's maximum if that does not fit. */
function defaultScalar(dtype: DType): unknown {
  if (dtype.kind === 'b') return true;
  if (!isNumeric(dtype))
    return isTime(dtype) ? 'NaT' : isText(dtype) ? NO_TEXT : dtype.kind === 'O' ? '?' : '???';
  const { max } = currentBackend().limits(partOf(dtype).native);
  const usual = isInteger(dtype) ? 999_999 : 1e20;
  return Number(max) < usual ? max : usual;
}

/** As in NumPy, that of text keeps its length until it is written to an array. */
export function defaultFill({ base }: DType): View {
  if (base.members) return recordOf(base, defaultFill);
  const dtype = isFixedText(base) ? textDType(base.kind, NO_TEXT.length) : base;
  return scalarView(dtype, defaultScalar(dtype));
}

/** The value that no other of `dtype` is above, or for a `sign` of -1, below. */
export function extremeFill({ base: dtype }: DType, sign: 1 | -1): View {
  if (dtype.members) return recordOf(dtype, (field) => extremeFill(field, sign));
  if (dtype.kind === 'b') return scalarView(dtype, sign > 0);
  if (isTime(dtype)) {
    // The least count of all is NaT.
    const count = BigInt(sign) * integerRange(NUMERIC.int64)[1];
    return scalarView(NUMERIC.int64, count).withDType(dtype.native);
  }
  if (!isNumeric(dtype))
    throw typeError('DTYPE', `dtype ${dtype.toString()} has no least or greatest value`);
  const [part, infinity] = [partOf(dtype).native, sign * Infinity];
  const isUnbounded =
    part.kind === 'f' && Number(firstElement(scalarView(part, infinity))) === infinity;
  const bound = scalarView(
    part,
    isUnbounded ? infinity : currentBackend().limits(part)[sign > 0 ? 'max' : 'lowest'],
  );
  if (dtype.kind !== 'c') return bound;
  return copyOf(broadcastView(bound, [2]))
    .withDType(dtype.native)
    .withAxes([]);
}

/** A caller's fill value for a whole array, or null for the default. */
export function checkOneFill(value: unknown, dtype: DType): View | null {
  if (value === null || value === undefined) return null;
  const fill = checkFill(value, dtype);
  if (fill.ndim === 0) return fill;
  throw rangeError('SHAPE', 'fillValue must be one element, got an array');
}

function keepsValue(fill: View, to: DType): boolean {
  const { dtype: from } = fill;
  if (isNumeric(from) && isNumeric(to)) return !firstMisfit(new Operand(fill), to);
  if (from.kind === 'U' && to.kind === 'T') return true;
  return from.kind === to.kind && allowsCast(from, to, 'safe');
}

/**
 * A fill value of another array as one of `dtype`, or null if it would not stay the same value.
 * Fields go by position, as in a cast, and each falls back to its default alone.
 */
export function carriedFill(fill: View, dtype: DType): View | null {
  const { dtype: own } = fill;
  if (own.equals(dtype)) return fill;
  if (own.members || dtype.members) {
    const { members } = own;
    if (fill.ndim > 0 || !members || members.length !== dtype.members?.length) return null;
    return recordOf(dtype, (field, i) => {
      const part = fieldView(fill, members[i]);
      const fits = part.ndim === 0 || sameShape(part.shape, field.shape);
      return (fits ? carriedFill(part, field.base) : null) ?? defaultFill(field);
    });
  }
  return keepsValue(fill, dtype) ? copyOf(fill, dtype) : null;
}

const byOffset = new WeakMap<DType, Map<number, DType[]>>();

/** The dtypes of the fields that start at `offset`. An index keeps the view of a field cheap. */
function dtypesAt(record: DType, offset: number): readonly DType[] {
  let index = byOffset.get(record);
  if (index === undefined) {
    byOffset.set(record, (index = new Map<number, DType[]>()));
    for (const field of record.members ?? []) {
      const found = index.get(field.offset) ?? [];
      found.push(field.dtype);
      index.set(field.offset, found);
    }
  }
  return index.get(offset) ?? [];
}

/**
 * The part of the fill value of records that goes with a view of `dtype`, `shift` bytes into them:
 * one field, of a subarray its first element, or several fields. Null for any other view.
 */
export function fillOfFields(fill: View, dtype: DType, shift: number): View | null {
  if (dtype.equals(fill.dtype)) return fill;
  const isField = ({ dtype: wanted, offset }: Field): boolean =>
    dtypesAt(fill.dtype, offset + shift).some(
      (own) => own.itemsize > 0 && (own.equals(wanted) || own.base.equals(wanted)),
    );
  const isPart =
    isField({ dtype, offset: 0, title: null }) ||
    (shift === 0 && dtype.itemsize === fill.dtype.itemsize && dtype.members?.every(isField));
  return isPart ? fill.withDType(dtype, shift) : null;
}

/** A fill value as an element. A record is read-only, since writing to it would change no array. */
export function fillElement(fill: View): unknown {
  return elementAt(wrap(new Operand(fill)).locked());
}
