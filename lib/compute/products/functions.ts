/** `dot` and `matmul`. */
import { toArgument, toOperand, toTarget } from '../../array/convert.js';
import type { ArrayInput, Checked, CommonTag, KindOf, OutOr } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind } from '../../array/kinds.js';
import type { TagOption } from '../../dtype/spec.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import { named } from '../../support/named.js';
import { checkBoolean, checkOptions, type NoOptions } from '../../support/options.js';
import { checkAxes } from '../../support/shape.js';
import { elementwiseResult, settingsFrom } from '../elementwise/calls.js';
import type { BinaryResult, UfuncOptions } from '../elementwise/types.js';
import { type CoreAxes, dot as dotOf, matmul as matmulOf } from './products.js';

export interface DotOptions {
  /** An array to write to, which is then returned. It may be one of the inputs. */
  readonly out?: AnyArray | null;
  /** Masks a result if any of its terms is masked. By default, only if all are. */
  readonly strict?: boolean;
}

export interface MatmulOptions extends DotOptions, Omit<UfuncOptions, 'where'> {
  /** The axes that hold the matrices of each input and of the result. The default is the last. */
  readonly axes?: readonly (number | readonly number[])[];
}

function checkCoreAxes(given: unknown): CoreAxes {
  if (!Array.isArray(given) || given.length !== 3) {
    throw typeError(
      'ARGUMENT',
      `axes must be a list with an entry for each input and one for the result, got ${show(given)}`,
    );
  }
  return (which, ndim, count) => {
    const axes = checkAxes(given[which], ndim, `axes[${which}]`);
    if (axes.length === count) return axes;
    throw rangeError('AXIS', `axes[${which}] must name ${count} axes, got ${show(given[which])}`);
  };
}

export type DotFunction<Floor extends Kind = 'plain', M extends Mode = 'now'> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends With<M, DotOptions> = NoOptions,
>(
  a: A,
  b: B,
  options?: Checked<O, With<M, DotOptions>>,
) => Outcome<M, BinaryResult<'same', A, B, O, Floor>>;

export type MatmulFunction<Floor extends Kind = 'plain', M extends Mode = 'now'> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends With<M, MatmulOptions> = NoOptions,
>(
  x1: A,
  x2: B,
  options?: Checked<O, With<M, MatmulOptions>>,
) => Outcome<
  M,
  OutOr<O, ArrayOf<Joined<KindOf<A, Floor>, KindOf<B>>, TagOption<O, CommonTag<A, B>>>>
>;

/**
 * Sums products over the last axis of `a` and the second to last of `b`, or its only one. With a
 * scalar it multiplies. A term with a masked factor is left out.
 */
export const dot = named('dot', (a: unknown, b: unknown, given?: DotOptions): unknown => {
  const options = checkOptions('dot', given, ['out', 'strict']);
  const result = dotOf(toArgument(a), toArgument(b), {
    out: toTarget(options.out),
    strict: checkBoolean('strict', options.strict, false),
  });
  return elementwiseResult(result, [a, b], options);
}) as DotFunction;

/**
 * The matrix product, Python's `@`. Axes before the last two are stacks, which broadcast. A term
 * with a masked factor is left out.
 */
export const matmul = named(
  'matmul',
  (x1: unknown, x2: unknown, given?: MatmulOptions): unknown => {
    const known = ['out', 'strict', 'dtype', 'casting', 'order', 'subok', 'axes'] as const;
    const options = checkOptions('matmul', given, known);
    const { out = null, dtype, casting, order } = settingsFrom(options);
    const strict = checkBoolean('strict', options.strict, false);
    const axes = options.axes === undefined ? null : checkCoreAxes(options.axes);
    const result = matmulOf(
      toOperand(x1),
      toOperand(x2),
      { out, strict, dtype, casting, order },
      axes,
    );
    return elementwiseResult(result, [x1, x2], options);
  },
) as MatmulFunction;
