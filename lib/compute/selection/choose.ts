/** Results that take each element from one of several inputs. */
import type { DType } from '../../dtype/dtype.js';
import { maskDTypeOf } from '../../dtype/structured.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { deferredMask, flagView, unwrittenView } from '../../operand/allocate.js';
import { type Argument, commonDType, operandIn } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { axesFollowing } from '../../operand/kernels.js';
import { elementMask } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { blend, cannotFail, transfer } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { commonShape, upTo } from '../../support/shape.js';
import { concatenate } from '../arranging/join.js';
import { gather } from './gather.js';
import { flagsOf } from './nonzero.js';
import { confined, extremesOf, type Mode } from './positions.js';

/** The choices as operands that cast, without fail, to the dtype that they have in common. */
function inCommon(choices: readonly Argument[]): [DType, Operand[]] {
  const dtype = commonDType(choices);
  const operands = choices.map((choice) => {
    const operand = operandIn(dtype, choice);
    return cannotFail(operand.dtype, dtype) ? operand : cast(operand, dtype);
  });
  return [dtype, operands];
}

/** `ifTrue` where the condition holds and `ifFalse` elsewhere. It is masked where the condition is. */
export function where(condition: Operand, ifTrue: Argument, ifFalse: Argument): Operand {
  const [dtype, [x, y]] = inCommon([ifTrue, ifFalse]);
  const inputs = [x, y, condition];
  const shape = commonShape(inputs.map((input) => input.shape));
  const axes = axesFollowing(inputs.map(({ data }) => broadcastView(data, shape)));
  const flags = flagsOf(condition);
  const merged = (type: DType, first: View | null, second: View | null): View =>
    blend(
      unwrittenView(type, shape, axes),
      flags,
      first ?? flagView(false),
      second ?? flagView(false),
    );
  const data = merged(dtype, x.data, y.data);
  if (!inputs.some(({ liveMask }) => liveMask))
    return new Operand(data, inputs.some(({ mask }) => mask) ? deferredMask(data) : null);
  const mask = merged(maskDTypeOf(dtype), x.liveMask, y.liveMask);
  if (condition.liveMask) transfer(mask, flagView(true), elementMask(condition.liveMask, 'all'));
  return new Operand(data, mask);
}

/** The choices, broadcast and promoted, along a new first axis. */
export function stackChoices(choices: readonly Argument[]): Operand {
  if (choices.length === 0) throw rangeError('ARGUMENT', 'there must be at least one choice');
  const [dtype, operands] = inCommon(choices);
  const shape = [1, ...commonShape(operands.map((operand) => operand.shape))];
  const slabs = operands.map((operand) => operand.map((view) => broadcastView(view, shape)));
  return concatenate(slabs, 0, { dtype, casting: 'unsafe' });
}

/** For each of the int64 `positions`, the matching element of the slab of `choices` that it names. */
export function choose(positions: Operand, choices: Operand, mode: Mode): Operand {
  const [count, ...each] = choices.shape;
  const stray =
    mode === 'raise' ? extremesOf(positions).find((i) => i < 0 || i >= count) : undefined;
  if (stray !== undefined)
    throw rangeError('INDEX', `there is no choice number ${stray} among ${count}`);
  const shape = commonShape([positions.shape, each]);
  const order = [...upTo(choices.data.ndim).slice(1), 0];
  const source = choices.map((view) => broadcastView(view.withAxes(order), [...shape, count]));
  return gather({
    shape,
    source,
    indices: [{ positions: confined(positions, count, mode), axis: 0 }],
  });
}
