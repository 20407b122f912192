/** Sums of products. A term with a masked factor is left out, unless an option says otherwise. */
import * as plain from '../../compute/products/functions.js';
import { lift, type Lifting } from './lift.js';

export * from '../../compute/products/masked-functions.js';

const OF_FACTORS: Lifting = { inputs: [0, 1], keepsScalars: true };

/**
 * Sums products over the last axis of `a` and the second to last of `b`, or its only one.
 *
 * @example
 * ma.dot(ma.array([1, null]), [2, Infinity]).item(); // => 2
 */
export const dot = lift<plain.DotFunction<'masked'>>(plain.dot, OF_FACTORS);

/** The matrix product, Python's `@`. Axes before the last two are stacks, which broadcast. */
export const matmul = lift<plain.MatmulFunction<'masked'>>(plain.matmul, OF_FACTORS);
