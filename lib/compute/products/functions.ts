import type { ArrayInput, Checked, CommonTag, KindOf, OutOr } from '../../array/inputs.js';
import type { ArrayOf, Joined } from '../../array/kinds.js';
import type { TagOption } from '../../dtype/spec.js';
import type { NoOptions } from '../../support/options.js';
import type { BinaryResult } from '../elementwise/types.js';
import { callDot, callMatmul, type DotOptions, type MatmulOptions } from './calls.js';

/**
 * Sums products over the last axis of `a` and the second to last of `b`, or its only one. With a
 * scalar it multiplies. A term with a masked factor is left out.
 */
export function dot<
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends DotOptions = NoOptions,
>(a: A, b: B, options?: Checked<O, DotOptions>): BinaryResult<'same', A, B, O> {
  return callDot(a, b, options) as BinaryResult<'same', A, B, O>;
}

type Product<A, B, O> = OutOr<
  O,
  ArrayOf<Joined<KindOf<A>, KindOf<B>>, TagOption<O, CommonTag<A, B>>>
>;

/**
 * The matrix product, Python's `@`. Axes before the last two are stacks, which broadcast. A term
 * with a masked factor is left out.
 */
export function matmul<
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends MatmulOptions = NoOptions,
>(x1: A, x2: B, options?: Checked<O, MatmulOptions>): Product<A, B, O> {
  return callMatmul(x1, x2, options) as Product<A, B, O>;
}
