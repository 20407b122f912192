/** From arrays to JavaScript lists. */
import type { View } from '../backend/view.js';
import type { Operand } from '../ops/operand.js';
import { realToJSON } from '../scalar/complex.js';
import { elementsOf } from '../scalar/element.js';
import { rangeError } from '../support/errors.js';
import { type Shape, showShape, sizeOf } from '../support/shape.js';

/** V8 ends the process, and does not throw, when a list outgrows about 2^27 items. */
const LONGEST_LIST = 2 ** 26;

/** Calls `visit` with the byte offset and C-order position of each element. */
export function forEachOffset(view: View, visit: (at: number, position: number) => void): void {
  const { shape, strides, size } = view;
  let position = 0;
  const walk = (axis: number, start: number): void => {
    const [extent, stride] = [shape[axis], strides[axis]];
    if (axis + 1 < shape.length)
      for (let i = 0; i < extent; i++) walk(axis + 1, start + i * stride);
    else for (let i = 0; i < extent; i++) visit(start + i * stride, position++);
  };
  if (shape.length === 0) visit(view.offset, 0);
  else if (size > 0) walk(0, view.offset);
}

type Finish = (value: unknown) => unknown;

/** Groups a flat list into one item for each index of the axes before `inner`. */
function grouped(flat: unknown[], outer: Shape, inner: Shape): unknown[] {
  let items = flat;
  for (let axis = inner.length; axis-- > 0;) {
    const [rows, extent] = [items, inner[axis]];
    const count = sizeOf(outer) * sizeOf(inner.slice(0, axis));
    items = Array.from({ length: count }, (_, i) => rows.slice(i * extent, (i + 1) * extent));
  }
  return items;
}

function recordsOf(operand: Operand, names: readonly string[], finish?: Finish): unknown[] {
  // Copies of one object share its hidden class, and have '__proto__' as a field like any other.
  const blank = Object.fromEntries(names.map((name) => [name, null])) as Record<string, unknown>;
  const records = Array.from({ length: operand.data.size }, () => ({ ...blank }));
  for (const name of names) {
    const field = operand.field(name);
    const column = grouped(
      flatValues(field, finish),
      operand.shape,
      field.shape.slice(operand.shape.length),
    );
    for (let i = 0; i < records.length; i++) records[i][name] = column[i];
  }
  return records;
}

/** The elements in C order, with null for masked ones and plain objects for records. */
export function flatValues(operand: Operand, finish?: Finish): unknown[] {
  const { data, liveMask, dtype, shape } = operand;
  if (sizeOf(shape.map((extent) => extent || 1)) > LONGEST_LIST) {
    throw rangeError(
      'MEMORY',
      `shape ${showShape(shape)} is too large for a JavaScript list; use toTypedArray()`,
    );
  }
  if (dtype.names) return recordsOf(operand, dtype.names, finish);
  const values: unknown[] = [];
  const codec = elementsOf(dtype);
  forEachOffset(data, (at) => {
    const value = codec.read(data.memory, at);
    values.push(finish ? finish(value) : value);
  });
  if (liveMask) {
    const flags = liveMask.memory.bytes;
    forEachOffset(liveMask, (at, position) => {
      if (flags.getUint8(at) !== 0) values[position] = null;
    });
  }
  return values;
}

export function nestedValues(operand: Operand, finish?: Finish): unknown {
  return grouped(flatValues(operand, finish), [], operand.shape)[0];
}

/** A value that JSON can hold without losing a digit. */
export function forJSON(value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (typeof value === 'number') return realToJSON(value);
  return value instanceof Uint8Array ? Array.from(value) : value;
}
