/** What `array` and `ma.array` share: converting an input, and copying it only where they must. */
import { requireCast } from '../dtype/casting.js';
import { optionalDType } from '../dtype/parse.js';
import type { DTypeLike } from '../dtype/spec.js';
import { checkOrder, hasOrder, type Order, withNewAxes } from '../memory/layout.js';
import { cast } from '../operand/assign.js';
import { completedFor } from '../operand/complete-dtype.js';
import type { Operand } from '../operand/operand.js';
import { rangeError } from '../support/errors.js';
import { checkCount } from '../support/options.js';
import { checkDimensions, upTo } from '../support/shape.js';
import { toOperand } from './convert.js';
import { operandBehind } from './values/nesting.js';

export interface AdoptOptions {
  /** The default comes from the types of the values, never from the values themselves. */
  readonly dtype?: DTypeLike | null;
  /** The layout in memory. The default, 'K', keeps that of the input. */
  readonly order?: Order | null;
  /** Adds leading axes of length 1 until there are this many. */
  readonly ndmin?: number;
}

/** `copy` is true for always, false for never and null for when it is needed. */
export function adopt(input: unknown, options: AdoptOptions, copy: boolean | null): Operand {
  const [wanted, order] = [optionalDType(options.dtype), checkOrder(options.order, 'K')];
  const ndmin = checkCount('ndmin', options.ndmin ?? 0);
  checkDimensions(ndmin);
  let operand = toOperand(input, wanted);
  const isShared =
    operandBehind(input)?.data.memory.bytes.buffer === operand.data.memory.bytes.buffer;
  const dtype = wanted ? completedFor(operand, wanted) : operand.dtype;
  const needsCast = !dtype.equals(operand.dtype) || !hasOrder(operand.data, order);
  if (copy === false && (needsCast || !isShared)) {
    throw rangeError('ARGUMENT', 'copy is false, but this input needs one; pass null to allow it');
  }
  if (needsCast || (copy && isShared)) {
    requireCast('the input', operand.dtype, dtype, 'unsafe');
    operand = cast(operand, dtype, order);
  }
  const added = upTo(ndmin - operand.data.ndim).fill(1);
  return added.length === 0 ? operand : operand.map((view) => withNewAxes(view, 0, added));
}
