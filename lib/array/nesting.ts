/** Finds the shape of nested lists, and gathers what is at the bottom of them. */
import { type DType } from '../dtype/dtype.js';
import { dtypeOfTypedArray, isTypedArray } from '../dtype/parse.js';
import { View } from '../backend/view.js';
import { Operand } from '../ops/operand.js';
import { unravel } from '../ops/slicing.js';
import { Memory } from '../scalar/memory.js';
import { rangeError, show } from '../support/errors.js';
import { isPlainObject } from '../support/options.js';
import { checkDimensions, checkSize, sameShape, type Shape, showShape } from '../support/shape.js';
import { RecordView } from './record-view.js';
import { ArrayState } from './state.js';

/** Neighbouring elements, from C-order position `start` on: single values, or a whole array. */
export interface Segment {
  readonly start: number;
  readonly items: unknown[] | Operand;
}

export interface Nesting {
  readonly shape: Shape;
  readonly segments: readonly Segment[];
}

/** The memory of an array, a record or a typed array. Null for any other value. */
export function operandBehind(value: unknown): Operand | null {
  if (typeof value !== 'object') return null;
  if (value instanceof ArrayState) return value.operand;
  if (value instanceof RecordView) return operandBehind(value.host);
  if (!isTypedArray(value)) return null;
  const dtype = dtypeOfTypedArray(value);
  const memory = Memory.over(value.buffer, value.byteOffset, value.byteLength);
  return new Operand(new View(memory, dtype, [value.length], [dtype.itemsize], 0));
}

/** Whether a Uint8Array is one element of the dtype, and not a list of numbers. */
function holdsBytes(dtype: DType | null): boolean {
  return dtype?.kind === 'V' && dtype.members === null;
}

/** Whether `value` can be the value of a field, judging by how deep its lists go. */
function fitsField(value: unknown, { base, ndim }: DType): boolean {
  let [item, depth] = [value, 0];
  for (; depth < ndim && Array.isArray(item); depth++) item = item[0];
  if (Array.isArray(item)) return isRecordList(item, base);
  if (isPlainObject(item)) return base.names?.every((name) => name in item) ?? true;
  const rest = item instanceof Uint8Array && holdsBytes(base) ? 0 : operandBehind(item)?.data.ndim;
  return (
    [0, ndim].includes(depth + (rest ?? 0)) &&
    !(item instanceof RecordView && !item.dtype.equals(base))
  );
}

/** JavaScript has no tuples, so a list is a record if its items fit the fields. */
function isRecordList(list: readonly unknown[], { members }: DType): boolean {
  return (
    members?.length === list.length && members.every((field, i) => fitsField(list[i], field.dtype))
  );
}

export function nestingOf(root: unknown, dtype: DType | null): Nesting {
  const blockIn = (value: unknown): Operand | null =>
    value instanceof Uint8Array && holdsBytes(dtype) ? null : operandBehind(value);

  const shape: number[] = [];
  let first = root;
  for (; Array.isArray(first) && !(dtype && isRecordList(first, dtype)); first = first[0]) {
    shape.push(first.length);
    checkDimensions(shape.length);
  }

  shape.push(...(blockIn(first)?.shape ?? []));
  checkSize(shape, 1);

  const segments: Segment[] = [];
  let values: unknown[] | null = null;
  let position = 0;
  const ragged = (value: unknown, depth: number): RangeError => {
    const place = showShape(
      unravel(
        position,
        shape.map((extent) => extent || 1),
      ).slice(0, depth),
    );
    const expected =
      depth < shape.length ? `shape ${showShape(shape.slice(depth))}` : 'one element';
    return rangeError(
      'SHAPE',
      `the input is ragged at ${place}: expected ${expected}, got ${show(value)}`,
    );
  };
  const visit = (value: unknown, depth: number): void => {
    if (Array.isArray(value) && !(depth === shape.length && dtype?.members)) {
      if (value.length !== shape[depth]) throw ragged(value, depth);
      for (let i = 0; i < value.length; i++) visit(value[i], depth + 1);
      return;
    }
    const block = blockIn(value);
    if (block ? !sameShape(block.shape, shape.slice(depth)) : depth < shape.length)
      throw ragged(value, depth);
    if (block) {
      segments.push({ start: position, items: block });
      values = null;
    } else {
      if (values === null) segments.push({ start: position, items: (values = []) });
      values.push(value);
    }
    position += block?.data.size ?? 1;
  };
  visit(root, 0);
  return { shape, segments };
}
