/** From JavaScript values to a new operand. It is masked if any value is a gap or a masked array. */
import type { View } from '../backend/view.js';
import { promote } from '../dtype/casting.js';
import { type DType, type NamedField, NUMERIC } from '../dtype/dtype.js';
import { flagView, zeroedView } from '../ops/allocate.js';
import { assign } from '../ops/assign.js';
import { pickAlong, sliceAxis } from '../ops/layout.js';
import { Operand } from '../ops/operand.js';
import { reshaped } from '../ops/reshape.js';
import { unravel } from '../ops/slicing.js';
import { transfer } from '../ops/transfer.js';
import { dtypeOfScalar, elementsOf } from '../scalar/element.js';
import { masked } from '../scalar/masked.js';
import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import { sizeOf, showShape } from '../support/shape.js';
import type { Gap } from './inputs.js';
import { nestingOf, operandBehind, type Segment } from './nesting.js';
import { ArrayState } from './state.js';

export function isGap(value: unknown): value is Gap {
  return value === null || value === undefined || value === masked;
}

/** Names the place of value number `i`, for an error. */
type Place = (i: number) => string;

function inferDType(segments: readonly Segment[], place: Place): DType {
  let common: DType | undefined;
  const include = (dtype: DType): void => {
    if (dtype !== common) common = common ? promote(common, dtype) : dtype;
  };
  for (const { start, items } of segments) {
    if (items instanceof Operand) include(items.dtype);
    else {
      items.forEach((value, i) => {
        const dtype = dtypeOfScalar(value);
        if (dtype) include(dtype);
        else if (!isGap(value)) {
          throw locate(
            typeError('VALUE', `cannot infer a dtype from ${show(value)}; pass one`),
            place(start + i),
          );
        }
      });
    }
  }
  return common ?? NUMERIC.float64;
}

/** The value that a record has for field number `index`. A scalar stands for every field. */
function fieldIn(record: unknown, members: readonly NamedField[], index: number): unknown {
  const { name } = members[index];
  if (Array.isArray(record)) {
    if (record.length === members.length) return record[index];
    throw rangeError('FIELD', `a record needs ${members.length} values, got ${show(record)}`);
  }
  if (isGap(record) || dtypeOfScalar(record) || typeof record !== 'object') return record;
  const isInherited = name in Object.prototype && !Object.hasOwn(record, name);
  if (name in record && !isInherited) return (record as Record<string, unknown>)[name];
  throw rangeError('FIELD', 'the record has no such property');
}

/** Writes values to an operand that starts as zeros, and keeps track of whether any were gaps. */
class ValueWriter {
  isMasked = false;

  /** `to` has one index along its first axis for each value. */
  write(to: Operand, values: readonly unknown[], place: Place): void {
    const { members } = to.dtype;
    const isNested =
      to.data.ndim > 1 || (members !== null && values.some((value) => operandBehind(value)));
    if (members && !isNested) {
      members.forEach(({ name }, index) => {
        const inField: Place = (i) => [place(i), `field ${quote(name)}`].filter(Boolean).join(', ');
        const column: unknown[] = [];
        each(values, inField, (record) => column.push(fieldIn(record, members, index)));
        this.write(to.field(name), column, inField);
      });
      return;
    }
    const { data } = to;
    const codec = elementsOf(data.dtype);
    each(values, place, (value, i) => {
      if (isGap(value)) this.#maskOut(to.mask as View, i);
      else if (isNested || value instanceof ArrayState)
        this.assign(
          to.map((view) => pickAlong(view, 0, i)),
          operandBehind(value) ?? operandFromValues(value, to.dtype),
        );
      else codec.write(data.memory, data.offset + i * data.strides[0], value);
    });
  }

  assign(to: Operand, value: Operand): void {
    this.isMasked ||= value.mask !== null;
    assign({ operand: to, hardMask: false }, value);
  }

  #maskOut(mask: View, i: number): void {
    this.isMasked = true;
    if (mask.ndim === 1 && mask.dtype.kind === 'b')
      mask.memory.bytes.setUint8(mask.offset + i * mask.strides[0], 1);
    else transfer(pickAlong(mask, 0, i), flagView(true));
  }
}

function each(
  values: readonly unknown[],
  place: Place,
  visit: (value: unknown, i: number) => void,
): void {
  let i = 0;
  try {
    for (; i < values.length; i++) visit(values[i], i);
  } catch (error) {
    throw locate(error, place(i));
  }
}

/** `dtype` is inferred if it is null. The axes of a subarray dtype must be in the values. */
export function operandFromValues(root: unknown, wanted: DType | null): Operand {
  const { shape, segments } = nestingOf(root, wanted?.base ?? null);
  const place: Place = (i) => (shape.length === 0 ? '' : `at ${showShape(unravel(i, shape))}`);
  const dtype = wanted?.base ?? inferDType(segments, place);
  const flat = new Operand(zeroedView(dtype, [sizeOf(shape)])).withMask();
  const writer = new ValueWriter();
  for (const { start, items } of segments) {
    const length = items instanceof Operand ? items.data.size : items.length;
    const part = flat.map((view) => sliceAxis(view, 0, start, length));
    if (items instanceof Operand) writer.assign(reshaped(part, items.shape), items);
    else {
      if (dtype.members && shape.length > 0) requireRecords(items, dtype);
      writer.write(part, items, (i) => place(start + i));
    }
  }
  return reshaped(writer.isMasked ? flat : new Operand(flat.data), shape);
}

/** In a list, scalars are far more likely a record of the wrong length than one for every field. */
function requireRecords(values: readonly unknown[], dtype: DType): void {
  const stray = values.find(
    (value) => !isGap(value) && (typeof value !== 'object' || dtypeOfScalar(value)),
  );
  if (stray === undefined) return;
  const expected = `an object, or a list of ${dtype.names?.length} values that fit ${dtype.toString()}`;
  throw rangeError('FIELD', `a record must be ${expected}; got ${show(stray)} in a list`);
}
