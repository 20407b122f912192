/** From the arguments of a public elementwise function to its operation, and back. */
import { dtypeBeside, modelAmong } from '../../array/beside.js';
import {
  isLongDoubleText,
  isScalarInput,
  requireInputs,
  toOperand,
  toTarget,
  toWhere,
} from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import type { Kind } from '../../array/kinds.js';
import { resultOf } from '../../array/state.js';
import type { UfuncName } from '../../backend/fallback/maps/table.js';
import { checkCasting } from '../../dtype/casting.js';
import type { DType } from '../../dtype/dtype.js';
import { optionalDType } from '../../dtype/parse.js';
import { checkOrder } from '../../memory/layout.js';
import { type Argument, commonDType, isWeak, operandIn } from '../../operand/arguments.js';
import type { Operand } from '../../operand/operand.js';
import { show, typeError } from '../../support/errors.js';
import { checkBoolean, checkInteger, checkOptions, isPlainObject } from '../../support/options.js';
import type { UfuncSettings } from './apply.js';
import { applyUfunc } from './dispatch.js';
import type { PairSettings } from './pairs.js';
import { clip, round } from './rounding.js';
import type { PairOptions, RoundOptions, UfuncOptions } from './types.js';

const UFUNC_OPTIONS = ['out', 'where', 'dtype', 'casting', 'order', 'subok'] as const;

export function checkUfuncOptions<O extends Omit<UfuncOptions, 'out'> & { out?: unknown }>(
  name: string,
  options: O | undefined,
): Partial<O> {
  return checkOptions(name, options, UFUNC_OPTIONS);
}

export function settingsFrom(options: UfuncOptions): UfuncSettings {
  checkBoolean('subok', options.subok, true);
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
  return resultOf(result, options.subok === false ? [] : inputs);
}

/** The inputs of a call that computes in `dtype`. With `floor` 'masked', the result is masked. */
export function argumentsOf(
  name: string,
  inputs: readonly unknown[],
  dtype: DType | null = null,
  floor: Kind = 'plain',
): Argument[] {
  requireInputs(name, inputs);
  const model = modelAmong(inputs);
  const args = inputs.map((input) =>
    dtype && isLongDoubleText(input, dtype)
      ? toOperand(input, dtype)
      : isWeak(input)
        ? input
        : toOperand(input, dtypeBeside(input, model)),
  );
  if (floor === 'plain') return args;
  if (!args.every(isWeak)) return args.map((arg) => (isWeak(arg) ? arg : arg.withMask()));
  const format = dtype && dtype.kind !== 'b' ? dtype : commonDType(args);
  return [operandIn(format, args[0]).withMask(), ...args.slice(1)];
}

export function callUfunc(
  name: UfuncName,
  inputs: readonly unknown[],
  given?: UfuncOptions,
  floor?: Kind,
): unknown {
  const options = checkUfuncOptions(name, given);
  const settings = settingsFrom(options);
  const result = applyUfunc(name, argumentsOf(name, inputs, settings.dtype, floor), settings);
  return elementwiseResult(result, inputs, options);
}

/** For a function with two results, whose `out` is a list. */
export function callPair(
  operation: (args: readonly Argument[], settings: PairSettings) => Operand[],
  inputs: readonly unknown[],
  given?: PairOptions,
  floor?: Kind,
): unknown[] {
  const { name } = operation;
  const { out, ...options } = checkUfuncOptions(name, given);
  const outs = out ?? [null, null];
  if (!Array.isArray(out ?? []) || outs.length !== 2)
    throw typeError('ARGUMENT', `out must be a list of two arrays, got ${show(out)}`);
  const settings = { ...settingsFrom(options), outs: Array.from(outs, toTarget) };
  const results = operation(argumentsOf(name, inputs, settings.dtype, floor), settings);
  return results.map((result, i) =>
    elementwiseResult(result, inputs, { ...options, out: outs[i] }),
  );
}

/** A bound that is null or left out clips nothing. */
export function callClip(
  a: unknown,
  bounds: readonly [min: unknown, max: unknown],
  given?: UfuncOptions,
  floor?: Kind,
): unknown {
  const options = checkUfuncOptions('clip', given);
  const settings = settingsFrom(options);
  if (bounds.some(isPlainObject))
    throw typeError('ARGUMENT', 'clip takes min and max by position, and null for no bound');
  const [hasMin, hasMax] = bounds.map((bound) => bound !== null && bound !== undefined);
  const inputs = [a, ...bounds.slice(hasMin ? 0 : 1, hasMax ? 2 : 1)];
  const args = argumentsOf('clip', inputs, settings.dtype, floor);
  const [min, max] = [hasMin ? args[1] : null, hasMax ? args[args.length - 1] : null];
  return elementwiseResult(clip(args[0], min, max, settings), inputs, options);
}

export function callRound(
  a: unknown,
  decimals: unknown,
  given?: RoundOptions,
  floor?: Kind,
): unknown {
  const options = checkOptions('round', given, ['out']);
  const args = argumentsOf('round', [a], null, floor);
  const operand = operandIn(commonDType(args), args[0]);
  const result = round(operand, checkInteger('decimals', decimals ?? 0), toTarget(options.out));
  return elementwiseResult(result, [a], options);
}
