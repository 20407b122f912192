/** Finds the shape of nested lists, and gathers what is at the bottom of them. */
import type { DType } from '../../dtype/dtype.js';
import { isRaw } from '../../dtype/families.js';
import { dtypeOfTypedArray, isTypedArray } from '../../dtype/parse.js';
import { Memory } from '../../memory/memory.js';
import { View } from '../../memory/view.js';
import { Operand } from '../../operand/operand.js';
import { masked } from '../../scalar/masked.js';
import { isComplexObject } from '../../scalar/numeric-elements.js';
import { hasProperty, isRecordObject } from '../../scalar/record-elements.js';
import { isByteList } from '../../scalar/text-elements.js';
import { rangeError, show } from '../../support/errors.js';
import { isPlainObject } from '../../support/options.js';
import {
  checkDimensions,
  checkSize,
  MAX_DIMENSIONS,
  sameShape,
  type Shape,
  showShape,
  unravel,
} from '../../support/shape.js';
import type { Gap } from '../inputs.js';
import { RecordView } from '../record-view.js';
import { ArrayState } from '../state.js';

/** Neighbouring elements, from C-order position `start` on: single values, or a whole array. */
export interface Segment {
  readonly start: number;
  readonly items: readonly unknown[] | Operand;
}

export interface Nesting {
  readonly shape: Shape;
  readonly segments: readonly Segment[];
}

/** The memory of an array, a record or a typed array. Null for any other value. */
export function operandBehind(value: unknown): Operand | null {
  if (typeof value !== 'object') return null;
  if (value instanceof ArrayState) return value.operand;
  if (value instanceof RecordView) return operandBehind(RecordView.hostOf(value as RecordView));
  if (!isTypedArray(value)) return null;
  const dtype = dtypeOfTypedArray(value);
  const memory = Memory.over(value.buffer, value.byteOffset, value.byteLength);
  return new Operand(new View(memory, dtype, [value.length], [dtype.itemsize], 0));
}

export function isGap(value: unknown): value is Gap {
  return value === null || value === undefined || value === masked;
}

/** Whether a value is null, or lists with a null among them. */
export function hasNull(value: unknown, depth = 0): boolean {
  if (!Array.isArray(value)) return value === null;
  checkDimensions(depth + 1);
  return value.some((item) => hasNull(item, depth + 1));
}

/** As operandBehind, except where a Uint8Array is one element and not a list of numbers. */
export function blockIn(value: unknown, dtype: DType | null): Operand | null {
  const takesBytes = dtype !== null && (dtype.kind === 'S' || dtype.kind === 'O' || isRaw(dtype));
  return takesBytes && value instanceof Uint8Array ? null : operandBehind(value);
}

function hasFieldsOf(value: unknown, { names }: DType): boolean {
  if (names === null || !isRecordObject(value) || operandBehind(value)) return false;
  return names.every((name) => hasProperty(value, name));
}

/** Whether `value` can be the value of a field, judging by how deep its lists go. */
function fitsField(value: unknown, { base, ndim }: DType): boolean {
  if (base.kind === 'O') return true;
  let [item, depth] = [value, 0];
  for (; depth < ndim && Array.isArray(item); depth++) item = item[0];
  if (Array.isArray(item)) return fitsFields(item, base);
  if (isPlainObject(item))
    return base.kind === 'c' ? isComplexObject(item) : hasFieldsOf(item, base);
  const block = blockIn(item, base);
  if (block?.dtype.members && block.dtype.names?.length !== base.names?.length) return false;
  return [0, ndim].includes(depth + (block?.data.ndim ?? 0));
}

function fitsFields(list: readonly unknown[], { members }: DType): boolean {
  return (
    members?.length === list.length && members.every((field, i) => fitsField(list[i], field.dtype))
  );
}

/** Whether `value` is a record of `dtype` itself, or lists of them. */
function holdsRecords(value: unknown, dtype: DType): boolean {
  let item = value;
  for (let depth = 0; depth < MAX_DIMENSIONS && Array.isArray(item); depth++, item = item[0]) {
    // Only a field of objects can take a list that is meant as a whole record.
    if (dtype.hasobject && fitsFields(item, dtype)) return true;
  }
  const names = operandBehind(item)?.dtype.names;
  if (names) return names.join() === dtype.names?.join();
  // A field of objects would take a record with a misspelt key, too.
  const isMeant = (name: string): boolean => isPlainObject(item) && Object.hasOwn(item, name);
  return hasFieldsOf(item, dtype) || (dtype.hasobject && (dtype.names ?? []).some(isMeant));
}

/** Whether lists have a length that a subarray field cannot take, and could be records instead. */
function isRowsFor(value: unknown, { shape }: DType, dtype: DType): boolean {
  let [item, isMisfit] = [value, false];
  for (let axis = 0; axis < shape.length && Array.isArray(item); axis++, item = item[0]) {
    isMisfit ||= item.length !== shape[axis] && item.length !== 1;
    if (isMisfit && fitsFields(item, dtype)) return true;
  }
  return false;
}

/**
 * JavaScript has no tuples, so a list is a record if its items fit the fields, unless none is a
 * scalar and one is a record itself, or all have the length of one and some subarray has not.
 */
export function isRecordList(list: readonly unknown[], dtype: DType): boolean {
  if (!fitsFields(list, dtype)) return false;
  if (!list.every(mayBeRecord)) return true;
  if (list.some((item) => holdsRecords(item, dtype))) return false;
  const lengths = new Set(list.filter((item) => Array.isArray(item)).map((item) => item.length));
  return (
    lengths.size > 1 || !dtype.members?.some((field, i) => isRowsFor(list[i], field.dtype, dtype))
  );
}

export function mayBeRecord(value: unknown): boolean {
  return Array.isArray(value) || isRecordObject(value) || isGap(value);
}

/** In a list, scalars are far more likely a record of the wrong length than one for every field. */
export function notARecord(value: unknown, dtype: DType): RangeError {
  const expected = `an object, or a list of ${dtype.names?.length} values that fit ${dtype.toString()}`;
  return rangeError('FIELD', `a record must be ${expected}; got ${show(value)} in a list`);
}

function holdsNoObjects(list: readonly unknown[]): boolean {
  for (let i = 0; i < list.length; i++)
    if (typeof list[i] === 'object' && list[i] !== null) return false;
  return true;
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

/**
 * Whether the innermost lists are all as JSON has the elements of `dtype`, be it 'S' or 'V'. A lone
 * list of numbers is not one for 'S', which takes each number as its text.
 */
function holdsByteLists(root: unknown, dtype: DType | null): boolean {
  if (!dtype?.itemsize || !Array.isArray(root) || !(dtype.kind === 'S' || isRaw(dtype)))
    return false;
  const { itemsize, kind } = dtype;
  const holds = (value: unknown, depth: number): boolean => {
    if (!Array.isArray(value)) return isGap(value);
    checkDimensions(depth);
    if (!isByteList(value)) return value.every((item) => holds(item, depth + 1));
    if (kind === 'V') return value.length === itemsize;
    return depth > 0 && value.length <= itemsize && value.at(-1) !== 0;
  };
  return holds(root, 0);
}

function shapeOf(root: unknown, dtype: DType | null, mostAxes: number, hasBytes: boolean): Shape {
  const isItem = (list: unknown[]): boolean =>
    hasBytes ? isByteList(list) : dtype !== null && isRecordList(list, dtype);
  const shape: number[] = [];
  let first = root;
  for (; Array.isArray(first) && !isItem(first); first = first[0]) {
    if (dtype?.kind === 'O' && shape.length === mostAxes) break;
    shape.push(first.length);
    checkDimensions(shape.length);
  }
  shape.push(...(blockIn(first, dtype)?.shape ?? []));
  checkSize(shape, 1);
  return dtype?.kind === 'O'
    ? shape.slice(0, Math.min(evenDepth(root, shape, dtype), mostAxes))
    : shape;
}

/** Shorter lists are cheaper to join than to keep as segments of their own. */
const LONG_LIST = 64;

export function nestingOf(root: unknown, dtype: DType | null, mostAxes = Infinity): Nesting {
  const hasBytes = holdsByteLists(root, dtype);
  const shape = shapeOf(root, dtype, mostAxes, hasBytes);
  const holdsAnything = dtype?.kind === 'O';
  const takesLists = holdsAnything || hasBytes || Boolean(dtype?.members);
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
  const gather = (list: readonly unknown[]): void => {
    if (list.length >= LONG_LIST) {
      segments.push({ start: position, items: list });
      values = null;
    } else {
      if (values === null) segments.push({ start: position, items: (values = []) });
      for (let i = 0; i < list.length; i++) values.push(list[i]);
    }
    position += list.length;
  };
  const visit = (value: unknown, depth: number): void => {
    if (Array.isArray(value) && !(depth === shape.length && takesLists)) {
      if (value.length !== shape[depth]) throw ragged(value, depth);
      const isLast = depth === shape.length - 1;
      if (isLast && (dtype?.members || holdsNoObjects(value))) gather(value);
      else for (let i = 0; i < value.length; i++) visit(value[i], depth + 1);
      return;
    }
    const found = blockIn(value, dtype);
    const block = holdsAnything && depth === shape.length && found?.data.ndim ? null : found;
    if (block ? !sameShape(block.shape, shape.slice(depth)) : depth < shape.length)
      throw ragged(value, depth);
    if (block === null) return gather([value]);
    if (depth > 0 && dtype?.members && !block.dtype.members) throw notARecord(value, dtype);
    segments.push({ start: position, items: block });
    values = null;
    position += block.data.size;
  };
  visit(root, 0);
  return { shape, segments };
}
