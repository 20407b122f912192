/** Finds the shape of nested lists, and gathers what is at the bottom of them. */
import { View } from '../backend/view.js';
import type { DType } from '../dtype/dtype.js';
import { isRaw } from '../dtype/families.js';
import { dtypeOfTypedArray, isTypedArray } from '../dtype/parse.js';
import { Operand } from '../ops/operand.js';
import { masked } from '../scalar/masked.js';
import { Memory } from '../scalar/memory.js';
import { rangeError, show } from '../support/errors.js';
import { isPlainObject } from '../support/options.js';
import {
  checkDimensions,
  checkSize,
  sameShape,
  type Shape,
  showShape,
  unravel,
} from '../support/shape.js';
import type { Gap } from './inputs.js';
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

export function isGap(value: unknown): value is Gap {
  return value === null || value === undefined || value === masked;
}

/** As operandBehind, except where a Uint8Array is one element and not a list of numbers. */
export function blockIn(value: unknown, dtype: DType | null): Operand | null {
  const takesBytes = dtype !== null && (dtype.kind === 'S' || dtype.kind === 'O' || isRaw(dtype));
  return takesBytes && value instanceof Uint8Array ? null : operandBehind(value);
}

/** Whether `value` can be the value of a field, judging by how deep its lists go. */
function fitsField(value: unknown, { base, ndim }: DType): boolean {
  if (base.kind === 'O' && ndim === 0) return true;
  let [item, depth] = [value, 0];
  for (; depth < ndim && Array.isArray(item); depth++) item = item[0];
  if (Array.isArray(item)) return isRecordList(item, base);
  if (isPlainObject(item)) return base.names?.every((name) => name in item) ?? base.kind === 'O';
  const rest = blockIn(item, base)?.data.ndim;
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

/** How many leading axes of `shape` every item has. Below them, an array of objects holds lists. */
function evenDepth(value: unknown, shape: Shape, dtype: DType): number {
  if (!Array.isArray(value)) {
    const own = blockIn(value, dtype)?.shape ?? [];
    return sameShape(own, shape) ? shape.length : 0;
  }
  if (value.length !== shape[0]) return 0;
  const inner = shape.slice(1);
  return (
    1 +
    value.reduce<number>(
      (least, item) => Math.min(least, evenDepth(item, inner, dtype)),
      inner.length,
    )
  );
}

function shapeOf(root: unknown, dtype: DType | null): Shape {
  const shape: number[] = [];
  let first = root;
  for (; Array.isArray(first) && !(dtype && isRecordList(first, dtype)); first = first[0]) {
    shape.push(first.length);
    checkDimensions(shape.length);
  }
  shape.push(...(blockIn(first, dtype)?.shape ?? []));
  checkSize(shape, 1);
  return dtype?.kind === 'O' ? shape.slice(0, evenDepth(root, shape, dtype)) : shape;
}

export function nestingOf(root: unknown, dtype: DType | null): Nesting {
  const shape = shapeOf(root, dtype);
  const holdsAnything = dtype?.kind === 'O';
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
    if (Array.isArray(value) && !(depth === shape.length && (holdsAnything || dtype?.members))) {
      if (value.length !== shape[depth]) throw ragged(value, depth);
      for (let i = 0; i < value.length; i++) visit(value[i], depth + 1);
      return;
    }
    const found = blockIn(value, dtype);
    const block = holdsAnything && depth === shape.length && found?.data.ndim ? null : found;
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
