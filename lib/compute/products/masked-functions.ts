/** The products that only `ma` exports. */
import { maskedOperands } from '../../array/convert.js';
import type { ArrayInput, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import { resultOf } from '../../array/state.js';
import type { Promoted } from '../../dtype/promoted.js';
import { transposed, withNewAxes } from '../../memory/layout.js';
import { isWeak } from '../../operand/arguments.js';
import { flattened } from '../../operand/reshape.js';
import { rangeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import {
  checkBoolean,
  checkChoice,
  checkOptions,
  type NoOptions,
  refuseOptions,
} from '../../support/options.js';
import { showShape } from '../../support/shape.js';
import { argumentsOf, elementwiseResult } from '../elementwise/calls.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import type { BinaryResult } from '../elementwise/types.js';
import { convolution, OVERLAPS } from './convolution.js';
import { dot as dotOf } from './products.js';

type Product<A, B> = ArrayOf<'masked', Promoted<TagOfInput<A>, TagOfInput<B>>>;

/** Sums products over the last axes of `a` and `b`. With a scalar it multiplies. */
export function inner<A extends ArrayInput, B extends ArrayInput>(
  a: A,
  b: B,
): BinaryResult<'same', A, B, NoOptions, 'masked'>;
export function inner(a: unknown, b: unknown): unknown {
  refuseOptions('inner', arguments[2]);
  const [left, right] = argumentsOf('inner', [a, b], null, 'masked');
  const shapes = [left, right].map((factor) => (isWeak(factor) ? [] : factor.shape));
  if (shapes.every(({ length }) => length > 0) && shapes[0].at(-1) !== shapes[1].at(-1)) {
    const got = shapes.map(showShape).join(' and ');
    throw rangeError('SHAPE', `inner needs last axes of one length, got shapes ${got}`);
  }
  const turns = !isWeak(right) && shapes[0].length > 0 && shapes[1].length > 1;
  const result = dotOf(left, turns ? right.map(transposed) : right, { out: null, strict: false });
  return elementwiseResult(result, [a, b]);
}

/** Each element of `a` times each of `b`, as a matrix. It is masked where either is. */
export function outer<A extends ArrayInput, B extends ArrayInput>(a: A, b: B): Product<A, B>;
export function outer(a: unknown, b: unknown): unknown {
  refuseOptions('outer', arguments[2]);
  const [left, right] = maskedOperands('outer', a, b).map((input) => flattened(input));
  const column = left.map((view) => withNewAxes(view, 1, [1]));
  return resultOf(applyUfunc('multiply', [column, right]), [a, b]);
}

export { inner as innerproduct, outer as outerproduct };

/** The options of `convolve` and `correlate`. */
export interface ConvolveOptions {
  /** Results for any overlap of the inputs, as many as the longer has, or only for a whole overlap. */
  readonly mode?: (typeof OVERLAPS)[number];
  /** False leaves masked terms out. By default a result is masked if any of its terms is. */
  readonly propagateMask?: boolean;
}

type Convolve = <A extends ArrayInput, V extends ArrayInput>(
  a: A,
  v: V,
  options?: ConvolveOptions,
) => Product<A, V>;

function sliding(name: 'convolve' | 'correlate', usualMode: 'full' | 'valid'): Convolve {
  const call = (a: unknown, v: unknown, given?: ConvolveOptions): unknown => {
    const options = checkOptions(name, given, ['mode', 'propagateMask']);
    const result = convolution(name, maskedOperands(name, a, v), {
      mode: checkChoice('mode', options.mode, OVERLAPS, usualMode),
      strict: checkBoolean('propagateMask', options.propagateMask, true),
    });
    return resultOf(result, [a, v]);
  };
  return named(name, call) as Convolve;
}

/** The discrete convolution of two sequences. The default `mode` is 'full'. */
export const convolve = sliding('convolve', 'full');

/** The sums of `a[n + k]` times the conjugate of `v[n]`, for each `k`. The default `mode` is 'valid'. */
export const correlate = sliding('correlate', 'valid');
