/** Single elements of arrays. */
import type { View } from '../memory/view.js';
import type { Operand, Target } from '../operand/operand.js';
import { checkIndex, indexView } from '../operand/slicing.js';
import { elementsOf } from '../scalar/element.js';
import { masked } from '../scalar/masked.js';
import { rangeError } from '../support/errors.js';
import { type RecordHost, RecordView } from './record-view.js';
import type { ArrayState } from './state.js';
import { operandBehind } from './values/nesting.js';

/** The byte offset of the element at `indices`, which has one for each axis. */
export function offsetAt({ shape, strides, offset }: View, indices: readonly unknown[]): number {
  if (indices.length !== shape.length) {
    const remedy = indices.length < shape.length ? '; index() gives part of an array' : '';
    throw rangeError(
      'INDEX',
      `an element needs ${shape.length} indices, got ${indices.length}${remedy}`,
    );
  }
  let at = offset;
  for (let axis = 0; axis < shape.length; axis++)
    at += checkIndex(indices[axis], shape[axis], axis) * strides[axis];
  return at;
}

/** The element of an unstructured operand, or `masked`. */
export function scalarAt({ data, liveMask }: Operand, indices: readonly unknown[] = []): unknown {
  const at = offsetAt(data, indices);
  if (liveMask && liveMask.memory.bytes.getUint8(offsetAt(liveMask, indices)) !== 0) return masked;
  return elementsOf(data.dtype).read(data.memory, at);
}

export function elementAt(array: ArrayState, indices: readonly unknown[] = []): unknown {
  const { operand } = array;
  if (operand.dtype.members === null) return scalarAt(operand, indices);
  offsetAt(operand.data, indices);
  return new RecordView(
    array.derive<RecordHost>(operand.map((view) => indexView(view, indices.map(Number)))),
  );
}

/**
 * The short way to assign one primitive, or one object, to one element. Gives false, having
 * done nothing, for any other assignment.
 */
export function writeScalar(
  { operand, hardMask }: Target,
  items: readonly unknown[],
  value: unknown,
): boolean {
  const { data, liveMask } = operand;
  if (value === null || value === undefined || value === masked) return false;
  // One element of an array of objects takes even a list as it is.
  if (
    typeof value === 'object' &&
    (data.dtype.kind !== 'O' || operandBehind(value)?.data.ndim === 0)
  )
    return false;
  if (data.dtype.members !== null || items.length !== data.ndim) return false;
  for (let axis = 0; axis < items.length; axis++) if (typeof items[axis] !== 'number') return false;
  const flag = liveMask ? offsetAt(liveMask, items) : 0;
  if (hardMask && liveMask?.memory.bytes.getUint8(flag)) return false;
  elementsOf(data.dtype).write(data.memory, offsetAt(data, items), value);
  liveMask?.memory.bytes.setUint8(flag, 0);
  return true;
}
