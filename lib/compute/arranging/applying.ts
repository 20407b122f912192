/** A caller's own function over the lines or axes of an array. */
import { toArray } from '../../array/convert.js';
import type { ArrayInput, KindOf, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf, Joined, Kind } from '../../array/kinds.js';
import { wrap } from '../../array/state.js';
import { operandFromValues } from '../../array/values/from-values.js';
import { operandBehind } from '../../array/values/nesting.js';
import type { DTypeTag } from '../../dtype/names.js';
import { withNewAxes } from '../../memory/layout.js';
import { cast } from '../../operand/assign.js';
import { keptAxes } from '../../operand/kernels.js';
import { reshaped } from '../../operand/reshape.js';
import { indexView } from '../../operand/slicing.js';
import { rangeError, typeError } from '../../support/errors.js';
import { checkFunction, refuseOptions } from '../../support/options.js';
import {
  checkAxis,
  checkDimensions,
  checkIntegers,
  showShape,
  sizeOf,
  unravel,
  upTo,
} from '../../support/shape.js';
import type { Rearranged } from './types.js';

export type ApplyAlongAxis<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  Result extends ArrayInput,
  Rest extends unknown[],
>(
  fn: (line: Rearranged<A, Floor>, ...rest: Rest) => Result,
  axis: number,
  a: A,
  ...rest: Rest
) => ArrayOf<Joined<KindOf<A, Floor>, KindOf<Result>>, TagOfInput<Result>>;

export type ApplyOverAxes<Floor extends Kind = 'plain'> = <A extends ArrayInput>(
  fn: (a: ArrayOf<KindOf<A, Floor>, DTypeTag>, axis: number) => ArrayInput,
  a: A,
  axes: number | readonly number[],
) => ArrayOf<KindOf<A, Floor>, DTypeTag>;

/** The results wait in a JavaScript list. */
const MOST_LINES = 2 ** 25;

/** A function may return the same array or list each time, with new contents. */
function snapshot(result: unknown, depth = 0): unknown {
  checkDimensions(depth);
  if (Array.isArray(result)) return result.map((item) => snapshot(item, depth + 1));
  const operand = operandBehind(result);
  return operand ? wrap(cast(operand, operand.dtype)) : result;
}

/**
 * Calls `fn` with a view of each line along `axis`. The axes of its results take the place of that
 * axis, and their dtypes are promoted together.
 */
export const applyAlongAxis = ((
  fn: unknown,
  given: unknown,
  a: unknown,
  ...rest: unknown[]
): unknown => {
  const [apply, array] = [checkFunction('fn', fn), toArray(a)];
  const axis = checkAxis(given, array.ndim);
  const lines = array.operand.map((view) => view.withAxes([...keptAxes(array.ndim, [axis]), axis]));
  const outer = lines.shape.slice(0, -1);
  if (sizeOf(outer) === 0)
    throw rangeError('SHAPE', `shape ${showShape(array.shape)} has no line along axis ${axis}`);
  if (sizeOf(outer) > MOST_LINES)
    throw rangeError(
      'MEMORY',
      `applyAlongAxis takes at most ${MOST_LINES} lines, got ${sizeOf(outer)}`,
    );
  const results = Array.from({ length: sizeOf(outer) }, (_, i) => {
    const result = apply(
      array.derive(lines.map((view) => indexView(view, unravel(i, outer)))),
      ...rest,
    );
    if (result === undefined) throw typeError('VALUE', 'fn must return a value, got undefined');
    return snapshot(result);
  });
  const stacked = operandFromValues(results, null, true);
  const whole = reshaped(array.operand.mask ? stacked.withMask() : stacked, [
    ...outer,
    ...stacked.shape.slice(1),
  ]);
  const axes = upTo(whole.data.ndim);
  const order = [
    ...axes.slice(0, axis),
    ...axes.slice(outer.length),
    ...axes.slice(axis, outer.length),
  ];
  return array.derive(whole.map((view) => view.withAxes(order)));
}) as ApplyAlongAxis;

/** Calls `fn(result, axis)` for each axis in turn. An axis that it drops comes back with length 1. */
export const applyOverAxes = ((
  fn: unknown,
  a: unknown,
  axes: unknown,
  extra?: unknown,
): unknown => {
  refuseOptions('applyOverAxes', extra);
  const [apply, array] = [checkFunction('fn', fn), toArray(a)];
  return checkIntegers('axes', axes).reduce((before, given) => {
    const axis = checkAxis(given, array.ndim, 'axes');
    const after = toArray(apply(before, axis));
    if (after.ndim === array.ndim) return after;
    if (after.ndim === array.ndim - 1)
      return after.derive(after.operand.map((view) => withNewAxes(view, axis, [1])));
    throw rangeError('SHAPE', `fn must keep or drop one axis, got shape ${showShape(after.shape)}`);
  }, array);
}) as ApplyOverAxes;
