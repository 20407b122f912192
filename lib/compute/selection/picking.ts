/** The functions that read elements by position. */
import { toArray } from '../../array/convert.js';
import { checkOptions } from '../../support/options.js';
import {
  alongAxis,
  callChoose,
  callCompress,
  callDiagonal,
  callRepeat,
  callTake,
  callTrace,
} from './calls.js';
import { toPositions } from './indexing.js';
import { takeAlongAxis as takeLines } from './take.js';
import type {
  ChooseFunction,
  CompressFunction,
  DiagonalFunction,
  RepeatFunction,
  TakeAlongAxisFunction,
  TakeFunction,
  TraceFunction,
} from './types.js';

/** A copy of the elements at flat positions, or of the slabs at indices of one axis. */
export const take = ((a, indices, options) =>
  callTake(toArray(a), indices, options)) as TakeFunction;

/** Each line along an axis, at the indices in the same line of `indices`, such as `argsort` gives. */
export const takeAlongAxis = ((a, indices, options) => {
  const { axis = -1 } = checkOptions('takeAlongAxis', options, ['axis']);
  const array = toArray(a);
  const [operand, along] = alongAxis(array.operand, axis);
  return array.derive<unknown>(takeLines(operand, toPositions('indices', indices), along));
}) as TakeAlongAxisFunction;

/** A copy with each element, or each slab along an axis, repeated: all alike, or each by its own count. */
export const repeat = ((a, repeats, options) =>
  callRepeat(toArray(a), repeats, options)) as RepeatFunction;

/** A copy of the elements, or the slabs along an axis, for which `condition` is true. */
export const compress = ((condition, a, options) =>
  callCompress(toArray(a), condition, options)) as CompressFunction;

/** For each integer of `a`, the matching element of the choice with that number. All broadcast. */
export const choose = ((a, choices, options) =>
  callChoose(toArray(a), choices, options)) as ChooseFunction;

/** A read-only view of a diagonal, along a last axis that takes the place of two others. */
export const diagonal = ((a, options) => callDiagonal(toArray(a), options)) as DiagonalFunction;

/** The sums along a diagonal. For a matrix it has no axes, and `item()` gives the element. */
export const trace = ((a, options) => callTrace(toArray(a), options)) as TraceFunction;
