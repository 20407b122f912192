/** Where the result of an operation goes: into new memory, or into the caller's `out`. */
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { mayOverlap } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { rangeError } from '../support/errors.js';
import { sameShape, type Shape, showShape } from '../support/shape.js';
import { deferredMask, unwrittenView } from './allocate.js';
import { assign } from './assign.js';
import { isWatched } from './float-status.js';
import { Operand, type Target } from './operand.js';

/** 'none' is a plain result, 'empty' a masked one in which nothing can be masked. */
export type Masking = 'none' | 'empty' | 'computed';

export interface ResultPlan {
  readonly dtype: DType;
  readonly shape: Shape;
  /** From the outermost to the innermost, for new memory. */
  readonly axes?: readonly number[];
  readonly masking: Masking;
}

export function maskingFor(inputs: readonly Operand[], canMaskMore = false): Masking {
  if (inputs.every(({ mask }) => mask === null)) return 'none';
  return canMaskMore || inputs.some(({ liveMask }) => liveMask !== null) ? 'computed' : 'empty';
}

export function newResult(
  { dtype, shape, axes, masking }: ResultPlan,
  allocate = unwrittenView,
): Operand {
  const data = allocate(dtype, shape, axes);
  if (masking === 'computed') return new Operand(data, allocate(NUMERIC.bool, shape, axes));
  return new Operand(data, masking === 'empty' ? deferredMask(data) : null);
}

export function checkOutShape({ operand }: Target, shape: Shape): void {
  if (sameShape(operand.shape, shape)) return;
  throw rangeError(
    'SHAPE',
    `out must have shape ${showShape(shape)}, got ${showShape(operand.shape)}`,
  );
}

/** `result`, or if there is an `out`, that with the result in it. */
export function deliver(result: Operand, out: Target | null): Operand {
  if (out === null) return result;
  checkOutShape(out, result.shape);
  assign(out, result);
  return out.operand;
}

/** Whether a kernel may write to `out` itself: nothing can throw, and no mask would be lost. */
export function canWriteDirectly({ operand }: Target, { dtype, masking }: ResultPlan): boolean {
  return (
    operand.dtype.type === dtype.type &&
    (masking !== 'computed' || operand.mask !== null) &&
    !isWatched()
  );
}

/**
 * Has `compute` write every element of the result, and of its live mask if it has one. Returns
 * that result, or `out` with the result in it.
 */
export function produce(
  plan: ResultPlan,
  out: Target | null,
  reads: readonly (View | null)[],
  compute: (result: Operand) => void,
): Operand {
  if (out !== null) {
    checkOutShape(out, plan.shape);
    const { operand, hardMask } = out;
    const isRead = (view: View | null): boolean =>
      reads.some((read) => read && view && mayOverlap(view, read));
    if (
      canWriteDirectly(out, plan) &&
      !hardMask &&
      !isRead(operand.data) &&
      !isRead(operand.mask)
    ) {
      if (plan.masking === 'computed') operand.allocateMask();
      compute(operand);
      return operand;
    }
  }
  const result = newResult(plan);
  compute(result);
  return deliver(result, out);
}
