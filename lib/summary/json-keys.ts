/** The keys of a summary as JSON: numbers and times as text, and items of a fixed size as bytes. */
import { flatValues } from '../array/values/to-values.js';
import { wrap } from '../array/state.js';
import { positions } from '../compute/creation/progression.js';
import { labelsOf } from '../compute/groups/labels.js';
import { type DType, isNumeric, NUMERIC } from '../dtype/dtype.js';
import { isTime } from '../dtype/families.js';
import { withShape } from '../dtype/parse-text.js';
import { toDType } from '../dtype/parse.js';
import { structOf } from '../dtype/structured.js';
import { fieldView } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { zeroedView } from '../operand/allocate.js';
import { anyTrue, test } from '../operand/kernels.js';
import { Operand } from '../operand/operand.js';
import { asCounts } from '../operand/routing.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { elementsOf } from '../scalar/element.js';
import { isPlainObject } from '../support/options.js';
import { checkShape, type Shape, sizeOf } from '../support/shape.js';
import { expect, MAX_DEPTH } from '../support/untrusted.js';
import { decodeNumbers, encodeNumbers, isShortText, spellingOf } from './json-numbers.js';

const { int64 } = NUMERIC;

function encodeValues(view: View): unknown {
  const { dtype, size } = view;
  if (isNumeric(dtype) || isTime(dtype)) return encodeNumbers(asCounts(view));
  if (dtype.kind === 'T') return flatValues(new Operand(view));
  const { memory } = copyOf(view, dtype, 'C');
  return Buffer.from(memory.slice(0, size * dtype.itemsize)).toString('base64');
}

export function encodeKeys(view: View): object {
  const { dtype } = view;
  if (!dtype.members) return { dtype: spellingOf(dtype), values: encodeValues(view) };
  const fields = dtype.members.map((field) => {
    const part = fieldView(view, field);
    return [field.name, part.shape.slice(view.ndim), encodeKeys(part)];
  });
  return { fields };
}

function decodeValues(values: unknown, dtype: DType, shape: Shape): View {
  if (isNumeric(dtype)) return decodeNumbers('keys', values, dtype, shape);
  if (isTime(dtype)) return decodeNumbers('keys', values, int64, shape).withDType(dtype);
  const size = sizeOf(shape);
  if (dtype.kind === 'T') {
    expect(Array.isArray(values) && values.length === size, `${size} keys`, values);
    const view = zeroedView(dtype, shape);
    for (const [i, text] of (values as unknown[]).entries()) {
      expect(typeof text === 'string', 'text for a key', text);
      elementsOf(dtype).write(view.memory, i * dtype.itemsize, text);
    }
    return view;
  }
  const bytes = Buffer.from(typeof values === 'string' ? values : '', 'base64');
  const isWhole = bytes.length === size * dtype.itemsize && bytes.toString('base64') === values;
  expect(isWhole, `${size} keys in base64`, values);
  const view = zeroedView(dtype, shape);
  view.memory.slice(0, bytes.length).set(bytes);
  return view;
}

function decode(json: unknown, shape: Shape, depth: number): View {
  expect(isPlainObject(json) && depth <= MAX_DEPTH, 'keys', json);
  const { fields } = json;
  if (fields === undefined) {
    expect(isShortText(json.dtype), 'a dtype', json.dtype);
    const dtype = toDType(json.dtype);
    const isPlain = !dtype.members && !dtype.subdtype && dtype.kind !== 'O';
    expect(isPlain && (dtype.itemsize > 0 || dtype.kind === 'V'), 'the dtype of a key', json.dtype);
    return decodeValues(json.values, dtype, shape);
  }
  expect(Array.isArray(fields), 'a list of fields', fields);
  const parts = (fields as unknown[]).map((field) => {
    expect(Array.isArray(field), 'a name, a shape and keys', field);
    const [name, extents, keys] = field as unknown[];
    expect(typeof name === 'string' && Array.isArray(extents), 'a name and a shape', field);
    const view = decode(keys, checkShape([...shape, ...(extents as unknown[])]), depth + 1);
    return { name, view, dtype: withShape(view.dtype, extents) };
  });
  const records = zeroedView(structOf(parts, false), shape);
  records.dtype.members?.forEach((field, i) => transfer(fieldView(records, field), parts[i].view));
  return records;
}

export function decodeKeys(json: unknown, count: number): View {
  const keys = decode(json, [count], 0);
  // Keys without bytes are all equal, and the text sets no limit to their number.
  const areOrdered =
    (count < 2 || keys.dtype.itemsize > 0) &&
    !anyTrue(test('notEqual', int64, labelsOf(wrap(new Operand(keys))).codes, positions(count)));
  if (!areOrdered) throw new Error('the keys are not distinct and ascending');
  return keys;
}
