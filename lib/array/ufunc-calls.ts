/** From the arguments of a public elementwise function to its operation, and back. */
import { checkCasting } from '../dtype/casting.js';
import { optionalDType } from '../dtype/parse.js';
import type { UfuncSettings } from '../ops/elementwise/apply.js';
import { applyUfunc } from '../ops/elementwise/dispatch.js';
import type { UfuncName } from '../ops/elementwise/table.js';
import { checkOrder } from '../ops/layout.js';
import type { Operand } from '../ops/operand.js';
import { typeError } from '../support/errors.js';
import { checkBoolean, checkOptions } from '../support/options.js';
import { isScalarInput, toArgument, toTarget, toWhere } from './convert.js';
import { scalarAt } from './elements.js';
import { resultOf } from './state.js';
import type { UfuncOptions } from './ufunc-types.js';

export function checkUfuncOptions<O extends Omit<UfuncOptions, 'out'> & { out?: unknown }>(
  name: string,
  options: O | undefined,
): Partial<O> {
  return checkOptions(name, options, ['out', 'where', 'dtype', 'casting', 'order', 'subok']);
}

export function settingsFrom(options: UfuncOptions): UfuncSettings {
  return {
    out: toTarget(options.out),
    where: toWhere(options.where),
    dtype: optionalDType(options.dtype),
    casting: checkCasting(options.casting, 'same_kind'),
    order: checkOrder(options.order, 'K'),
  };
}

/** `out` if there is one, an element if the inputs are all scalars, and otherwise an array. */
export function elementwiseResult(
  result: Operand,
  inputs: readonly unknown[],
  options: UfuncOptions = {},
): unknown {
  if (options.out) return options.out;
  if (result.data.ndim === 0 && inputs.every(isScalarInput)) return scalarAt(result);
  return resultOf(result, checkBoolean('subok', options.subok, true) ? inputs : []);
}

/** An input that was left out must not pass for a masked element. */
export function requireInputs(name: string, inputs: readonly unknown[]): void {
  if (inputs.includes(undefined))
    throw typeError('ARGUMENT', `${name} is missing an input: got undefined`);
}

export function callUfunc(
  name: UfuncName,
  inputs: readonly unknown[],
  given?: UfuncOptions,
): unknown {
  requireInputs(name, inputs);
  const options = checkUfuncOptions(name, given);
  const result = applyUfunc(name, inputs.map(toArgument), settingsFrom(options));
  return elementwiseResult(result, inputs, options);
}
