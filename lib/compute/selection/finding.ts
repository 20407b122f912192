/** The functions that go by the truth of elements. A masked element is never true. */
import { toOperand } from '../../array/convert.js';
import type { ArrayInput, Checked } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import { resultOf, wrap } from '../../array/state.js';
import { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { countValid } from '../../operand/valid.js';
import { rangeError } from '../../support/errors.js';
import { checkOptions, type NoOptions, refuseOptions } from '../../support/options.js';
import { checkReducedAxes, givesElement } from '../reductions/calls.js';
import { reducedShape } from '../reductions/reduce.js';
import type { ByAxis, CountOptions } from '../reductions/types.js';
import { asPositions, callNonzero, toChoices, toCondition } from './calls.js';
import { where as merge } from './choose.js';
import { countTrue, flagsOf, truePositions, trueRows } from './nonzero.js';
import type { WhereFunction } from './types.js';

/** For each axis, the indices of the elements that are true, in C order. */
export function nonzero(a: ArrayInput): ArrayOf<'plain', 'int64'>[] {
  refuseOptions('nonzero', arguments[1]);
  return callNonzero(toOperand(a)) as ArrayOf<'plain', 'int64'>[];
}

/** The flat positions of the elements that are true. */
export function flatnonzero(a: ArrayInput): ArrayOf<'plain', 'int64'> {
  refuseOptions('flatnonzero', arguments[1]);
  return asPositions(truePositions(flagsOf(toOperand(a))));
}

/** A row of indices for each element that is true. */
export function argwhere(a: ArrayInput): ArrayOf<'plain', 'int64'> {
  refuseOptions('argwhere', arguments[1]);
  return asPositions(trueRows(flagsOf(toOperand(a))));
}

/** How many elements are true. */
export function countNonzero<const O extends CountOptions = NoOptions>(
  a: ArrayInput,
  options?: Checked<O, CountOptions>,
): ByAxis<O, ArrayOf<'plain', 'int64'>, number>;
export function countNonzero(a: ArrayInput, given?: CountOptions): unknown {
  const options = checkOptions('countNonzero', given, ['axis', 'keepdims']);
  const flags = flagsOf(toOperand(a));
  const reduced = checkReducedAxes(options, flags.ndim);
  if (givesElement(options)) return countTrue(flags);
  const counts = new Operand(countValid(flags.shape, null, flags, reduced.axes));
  return wrap(reshaped(counts, reducedShape(flags.shape, reduced)));
}

/**
 * `x` where `condition` is true and `y` elsewhere, and masked where `condition` is. All three
 * broadcast. With `condition` alone it is `nonzero`.
 */
export const where = ((condition: unknown, x?: unknown, y?: unknown, extra?: unknown) => {
  refuseOptions('where', extra);
  if (x === undefined && y === undefined) return callNonzero(toCondition(condition));
  if (x === undefined || y === undefined)
    throw rangeError('ARGUMENT', 'where takes both x and y, or neither');
  const [ifTrue, ifFalse] = toChoices([x, y]);
  return resultOf(merge(toCondition(condition), ifTrue, ifFalse), [x, y, condition]);
}) as WhereFunction;
