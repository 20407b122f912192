/** One view as plain data. */
import { memoryOf, viewOver } from '../array/buffers.js';
import { RecordView } from '../array/record-view.js';
import { isArray } from '../array/state.js';
import { flatValues } from '../array/values/to-values.js';
import { rawBytes } from '../dtype/dtype.js';
import { fieldView, isContiguous } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { firstElement, scalarView, zeroedView } from '../operand/allocate.js';
import { Operand } from '../operand/operand.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { Complex } from '../scalar/complex.js';
import { dtypeOfScalar, elementsOf } from '../scalar/element.js';
import { LongDouble } from '../scalar/long-double.js';
import { masked } from '../scalar/masked.js';
import { TimeValue } from '../scalar/time.js';
import { types } from '../support/builtins.js';
import { show, typeError } from '../support/errors.js';
import { checkCount, isPlainObject } from '../support/options.js';
import { checkIntegers, checkShape } from '../support/shape.js';
import { expect } from '../support/untrusted.js';
import { decodeDType, encodeDType } from './dtypes.js';
import type { ViewMessage } from './message.js';

/** The parts of a view that hold JavaScript values, and not bytes. */
function valueFields(view: View): View[] {
  const { hasobject, members } = view.dtype;
  if (!hasobject) return [];
  return members?.flatMap((field) => valueFields(fieldView(view, field))) ?? [view];
}

/** Cloning drops classes, so ndmask's scalars go as views. Any other object is wrapped to match. */
function encodeValue(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isArray(value) || value instanceof RecordView || value === masked)
    throw typeError('VALUE', `${show(value)} in an array of objects would not survive cloning`);
  const isOurs = [Complex, LongDouble, TimeValue].some((type) => value instanceof type);
  const dtype = isOurs && dtypeOfScalar(value);
  return dtype ? { scalar: encodeView(scalarView(dtype, value)) } : { value };
}

function decodeValue(encoded: unknown): unknown {
  if (!isPlainObject(encoded)) return encoded;
  if (!('scalar' in encoded)) return encoded.value;
  const view = decodeView(encoded.scalar, false);
  expect(view.ndim === 0 && !view.dtype.members, 'one element', view.shape);
  return firstElement(view);
}

/** The message names the whole buffer of the view. */
export function encodeView(view: View): ViewMessage {
  const { buffer, byteOffset } = view.memory.bytes;
  return {
    dtype: encodeDType(view.dtype),
    shape: [...view.shape],
    strides: [...view.strides],
    offset: view.size === 0 ? 0 : byteOffset + view.offset,
    buffer,
    values: valueFields(view).map((field) => flatValues(new Operand(field)).map(encodeValue)),
  };
}

/** A copy in a buffer that holds nothing else, with zeros between fields. */
export function encodeCopy(view: View): ViewMessage {
  return encodeView(copyOf(view, view.dtype, view.dtype.hasobject ? 'C' : 'K'));
}

function restoreValues(field: View, values: unknown): void {
  const { dtype, shape, size } = field;
  expect(Array.isArray(values) && values.length === size, `${size} values`, values);
  const [packed, codec] = [zeroedView(dtype, shape), elementsOf(dtype)];
  for (let i = 0; i < size; i++) {
    const value: unknown = values[i];
    expect(dtype.kind === 'O' || typeof value === 'string', 'a string', value);
    codec.write(packed.memory, i * dtype.itemsize, decodeValue(value));
  }
  transfer(field, packed);
}

/** A view of the message's own buffer, every element of which lies inside it. */
export function decodeView(message: unknown, mayHoldValues = true): View {
  expect(isPlainObject(message), 'the parts of an array', message);
  const { buffer, shape, strides, offset, values } = message;
  const dtype = decodeDType(message.dtype);
  const isAllowed = !dtype.subdtype && (mayHoldValues || !dtype.hasobject);
  expect(isAllowed, 'another dtype', dtype.toString());
  expect(types.isAnyArrayBuffer(buffer), 'a buffer', buffer);
  expect(Array.isArray(shape) && Array.isArray(strides), 'a shape and strides', [shape, strides]);
  const bytes = viewOver(
    memoryOf(buffer),
    rawBytes(dtype.itemsize),
    checkShape(shape),
    checkCount('offset', offset),
    checkIntegers('strides', strides),
  );
  const view = bytes.withDType(dtype);
  if (!dtype.hasobject) return view;
  // Values are known by their offsets, so they must not overlap.
  expect(isContiguous(view) && view.offset === 0, 'packed values', strides);
  const fields = valueFields(view);
  expect(Array.isArray(values) && values.length === fields.length, 'lists of values', values);
  fields.forEach((field, i) => restoreValues(field, values[i]));
  return view;
}
