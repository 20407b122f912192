/** Order, equality and truth of the JavaScript values in arrays of text and objects. */
import { Buffer } from 'node:buffer';

import { types } from '../support/builtins.js';
import { show, typeError } from '../support/errors.js';
import { Complex } from './complex.js';
import { compareRatios, type Ratio } from './exact.js';
import { LongDouble, ratioOf } from './long-double.js';
import { isNonzero } from './numeric-cast.js';
import type { Numeric } from './numeric-codec.js';
import { compareText } from './text.js';
import { TimeValue } from './time.js';

const isReal = (x: unknown): x is number =>
  typeof x === 'number' || typeof x === 'bigint' || typeof x === 'boolean';

const isOrdered = (x: unknown): x is number | LongDouble => isReal(x) || x instanceof LongDouble;
const exactly = (x: number | LongDouble): Ratio => ratioOf(typeof x === 'boolean' ? Number(x) : x);

/** Calls the method of `a` with this name, or returns undefined if it has none. */
export function callMethod(a: unknown, name: string, ...args: unknown[]): unknown {
  const method = typeof a === 'object' && a !== null ? (a as Record<string, unknown>)[name] : null;
  return typeof method === 'function' ? Reflect.apply(method, a, args) : undefined;
}

/** Null if the two have no order. */
function orderOf(a: unknown, b: unknown): number | null {
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  if (isReal(a) && isReal(b)) return a < b ? -1 : a > b ? 1 : a <= b ? 0 : Number.NaN;
  if (isOrdered(a) && isOrdered(b)) return compareRatios(exactly(a), exactly(b));
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b);
  if (types.isDate(a) && types.isDate(b)) return Math.sign(a.getTime() - b.getTime());
  const isAlike =
    typeof a === 'object' && typeof b === 'object' && a?.constructor === b?.constructor;
  const order = isAlike ? callMethod(a, 'compare', b) : null;
  return typeof order === 'number' ? Math.sign(order) : null;
}

/** -1, 0 or 1, or NaN if either is NaN. Objects of one class need a `compare` method. */
export function orderOfElements(a: unknown, b: unknown): number {
  const order = orderOf(a, b);
  if (order !== null) return order;
  throw typeError('VALUE', `${show(a)} and ${show(b)} have no order`);
}

/** As orderOfElements, but NaN comes after all else, so that it can drive a sort. */
export function compareElements(a: unknown, b: unknown): number {
  const order = orderOfElements(a, b);
  if (!Number.isNaN(order)) return order;
  return Number(Number.isNaN(orderOf(a, a))) - Number(Number.isNaN(orderOf(b, b)));
}

/** By value where the two have an order or an `equals` method, and otherwise by identity. */
export function equalElements(a: unknown, b: unknown): boolean {
  if (a instanceof Complex && b instanceof Complex)
    return equalElements(a.re, b.re) && equalElements(a.im, b.im);
  if (a instanceof Complex && isOrdered(b)) return equalElements(a.re, b) && equalElements(a.im, 0);
  if (b instanceof Complex && isOrdered(a)) return equalElements(b, a);
  const order = orderOf(a, b);
  if (order !== null) return order === 0;
  return a === b || (a?.constructor === b?.constructor && callMethod(a, 'equals', b) === true);
}

/** NumPy's truth, in which NaN is true, and empty text and bytes are false. */
export function isTruthy(value: unknown): boolean {
  if (typeof value === 'number' || value instanceof LongDouble || value instanceof Complex)
    return isNonzero(value as Numeric);
  if (value instanceof Uint8Array) return value.some((byte) => byte !== 0);
  return Boolean(value instanceof TimeValue ? value.value : value);
}
