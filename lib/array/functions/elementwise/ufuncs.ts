/** The elementwise functions. They broadcast, honour masks, and give an element for scalars. */
import type { UfuncName } from '../../../ops/elementwise/table.js';
import { named } from '../../../support/named.js';
import { callUfunc } from '../../ufunc-calls.js';
import type { BinaryFunction, Rule, UfuncOptions, UnaryFunction } from '../../ufunc-types.js';

function unary<R extends Rule>(name: UfuncName): UnaryFunction<R> {
  const call = (x: unknown, options?: UfuncOptions): unknown => callUfunc(name, [x], options);
  return named(name, call) as UnaryFunction<R>;
}

function binary<R extends Rule>(name: UfuncName): BinaryFunction<R> {
  const call = (x1: unknown, x2: unknown, options?: UfuncOptions): unknown =>
    callUfunc(name, [x1, x2], options);
  return named(name, call) as BinaryFunction<R>;
}

/** x1 + x2. */
export const add = binary<'same'>('add');
/** x1 - x2. */
export const subtract = binary<'same'>('subtract');
/** x1 * x2. */
export const multiply = binary<'same'>('multiply');
/** x1 / x2. A masked array masks quotients that are not finite. */
export const divide = binary<'averaged'>('divide');
/** x1 == x2. */
export const equal = binary<'bool'>('equal');
/** x1 != x2. */
export const notEqual = binary<'bool'>('notEqual');
/** x1 < x2. */
export const less = binary<'bool'>('less');
/** x1 <= x2. */
export const lessEqual = binary<'bool'>('lessEqual');
/** x1 > x2. */
export const greater = binary<'bool'>('greater');
/** x1 >= x2. */
export const greaterEqual = binary<'bool'>('greaterEqual');
/** Whether both are true. */
export const logicalAnd = binary<'bool'>('logicalAnd');
/** Whether either is true. */
export const logicalOr = binary<'bool'>('logicalOr');
/** Whether exactly one is true. */
export const logicalXor = binary<'bool'>('logicalXor');
/** Whether x is false. */
export const logicalNot = unary<'bool'>('logicalNot');
/** Whether x, or either part of it, is NaN. */
export const isnan = unary<'bool'>('isnan');
/** Whether x, or either part of it, is infinite. */
export const isinf = unary<'bool'>('isinf');
/** Whether x is neither infinite nor NaN. */
export const isfinite = unary<'bool'>('isfinite');
/** Whether the sign bit is set, as it is in -0. */
export const signbit = unary<'bool'>('signbit');
/** The magnitude of x1 with the sign of x2. */
export const copysign = binary<'floated'>('copysign');
/** The next value of the format after x1, in the direction of x2. */
export const nextafter = binary<'floated'>('nextafter');
/** The distance from x to its neighbour in the format. */
export const spacing = unary<'floated'>('spacing');
/** x1 / x2, rounded down. */
export const floorDivide = binary<'numeric'>('floorDivide');
/** The remainder of floorDivide. */
export const remainder = binary<'numeric'>('remainder');
/** -x. */
export const negative = unary<'same'>('negative');
/** |x|. */
export const absolute = unary<'part'>('absolute');
/** The square root. */
export const sqrt = unary<'floated'>('sqrt');
/** Rounds down. */
export const floor = unary<'same'>('floor');
/** Rounds up. */
export const ceil = unary<'same'>('ceil');
/** The larger. */
export const maximum = binary<'same'>('maximum');
/** The smaller. */
export const minimum = binary<'same'>('minimum');
