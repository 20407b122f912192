import { rangeError, show } from './errors.js';
import { checkInteger, ndimOf } from './options.js';

export type Shape = readonly number[];
export type ShapeLike = number | Shape;

/** As in NumPy. */
export const MAX_DIMENSIONS = 64;

/** The most elements, and the most bytes, of an array: every offset is exact in a `number`. */
const MAX_BYTES = Number.MAX_SAFE_INTEGER;

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.length === b.length && a.every((extent, axis) => extent === b[axis]);
}

export function showShape(shape: Shape): string {
  return `[${shape.join(', ')}]`;
}

/** 0, 1, ..., count - 1. */
export function upTo(count: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < count; i++) list.push(i);
  return list;
}

function isDetached(buffer: ArrayBufferLike): boolean {
  try {
    buffer.slice(0, 0);
    return false;
  } catch {
    return true;
  }
}

/** Far more than a list of lengths or axes can need, and few enough to read at once. */
const MOST_INTEGERS = 4096;

/** One integer, or a list or array of them, as a new list. */
export function checkIntegers(name: string, value: unknown): number[] {
  const isList = typeof value === 'object' && value !== null && Symbol.iterator in value;
  if (!isList || ndimOf(value) === 0) return [checkInteger(name, value)];
  if (ArrayBuffer.isView(value) && isDetached(value.buffer))
    throw rangeError('BUFFER', `the buffer of ${name} is detached`);
  return Array.from(value as Iterable<unknown>, (item, i) => {
    if (i < MOST_INTEGERS) return checkInteger(name, item);
    throw rangeError(
      'SHAPE',
      `${name} is too long: an array has at most ${MAX_DIMENSIONS} dimensions`,
    );
  });
}

export function checkDimensions(ndim: number): void {
  if (ndim > MAX_DIMENSIONS) {
    throw rangeError('SHAPE', `an array has at most ${MAX_DIMENSIONS} dimensions, got ${ndim}`);
  }
}

/** Throws if no array of this shape can exist. An axis of length 0 does not excuse the others. */
export function checkSize(shape: Shape, itemsize: number): void {
  checkDimensions(shape.length);
  let bytes = Math.max(itemsize, 1);
  for (const extent of shape) bytes *= Math.max(extent, 1);
  if (bytes > MAX_BYTES) {
    throw rangeError('SHAPE', `an array of shape ${showShape(shape)} exceeds 2^53 - 1 bytes`);
  }
}

export function checkShape(value: unknown): number[] {
  const shape = checkIntegers('shape', value);
  if (shape.some((extent) => extent < 0)) {
    throw rangeError('SHAPE', `shape must not have negative lengths, got ${show(value)}`);
  }
  checkSize(shape, 1);
  return shape;
}

/** An axis as an index from 0. Negative ones count from the end. */
export function checkAxis(value: unknown, ndim: number, name = 'axis'): number {
  const axis = checkInteger(name, value);
  if (axis < -ndim || axis >= ndim) {
    throw rangeError('AXIS', `${name} ${axis} is out of bounds for an array of ${ndim} dimensions`);
  }
  return axis < 0 ? axis + ndim : axis;
}

export function checkAxes(value: unknown, ndim: number, name = 'axis'): number[] {
  const axes = checkIntegers(name, value).map((axis) => checkAxis(axis, ndim, name));
  if (axes.some((axis, i) => axes.indexOf(axis) !== i)) {
    throw rangeError('AXIS', `${name} must not repeat an axis, got ${show(value)}`);
  }
  return axes;
}

/** The shape that all of `shapes` broadcast to. */
export function commonShape(shapes: readonly Shape[]): number[] {
  const ndim = shapes.reduce((most, shape) => Math.max(most, shape.length), 0);
  const common = upTo(ndim).fill(1);
  for (const shape of shapes) {
    shape.forEach((extent, i) => {
      const axis = ndim - shape.length + i;
      if (common[axis] === 1) common[axis] = extent;
      else if (extent !== 1 && extent !== common[axis]) {
        throw rangeError('SHAPE', `shapes ${shapes.map(showShape).join(', ')} do not broadcast`);
      }
    });
  }
  checkSize(common, 1);
  return common;
}

/** The indices of the element at a C-order position. */
export function unravel(position: number, shape: Shape): number[] {
  const indices = shape.slice();
  for (
    let axis = shape.length, rest = position;
    axis-- > 0;
    rest = Math.floor(rest / shape[axis])
  ) {
    indices[axis] = rest % shape[axis];
  }
  return indices;
}

/** As in NumPy, an array of no axes takes axis 0 or -1 to mean its one element. */
export function isWhole(axis: unknown, ndim: number): boolean {
  return axis === undefined || axis === null || (ndim === 0 && (axis === 0 || axis === -1));
}

export function roundUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

/** A shape as Python writes a tuple. */
export function tupleText(items: readonly (number | string)[]): string {
  return `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
}
