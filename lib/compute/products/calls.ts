/** From the arguments of `dot` and `matmul` to their operations, and back. */
import { toArgument, toOperand, toTarget } from '../../array/convert.js';
import type { AnyArray } from '../../array/kinds.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkBoolean, checkOptions } from '../../support/options.js';
import { checkAxes } from '../../support/shape.js';
import { elementwiseResult, settingsFrom } from '../elementwise/calls.js';
import type { UfuncOptions } from '../elementwise/types.js';
import { type CoreAxes, dot, matmul } from './products.js';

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

export function callDot(a: unknown, b: unknown, given?: DotOptions): unknown {
  const options = checkOptions('dot', given, ['out', 'strict']);
  const result = dot(toArgument(a), toArgument(b), {
    out: toTarget(options.out),
    strict: checkBoolean('strict', options.strict, false),
  });
  return elementwiseResult(result, [a, b], options);
}

export function callMatmul(x1: unknown, x2: unknown, given?: MatmulOptions): unknown {
  const known = ['out', 'strict', 'dtype', 'casting', 'order', 'subok', 'axes'] as const;
  const options = checkOptions('matmul', given, known);
  const { out = null, dtype, casting, order } = settingsFrom(options);
  const strict = checkBoolean('strict', options.strict, false);
  const axes = options.axes === undefined ? null : checkCoreAxes(options.axes);
  const result = matmul(toOperand(x1), toOperand(x2), { out, strict, dtype, casting, order }, axes);
  return elementwiseResult(result, [x1, x2], options);
}
