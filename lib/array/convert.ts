/** The arguments of public functions, as operations want them. */
import { type DType, isNumeric, NUMERIC, partOf } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';
import { type Argument, isWeak } from '../operand/arguments.js';
import { cast } from '../operand/assign.js';
import { truthOf } from '../operand/masks.js';
import { firstMisfit } from '../operand/misfit.js';
import type { Operand, Target } from '../operand/operand.js';
import { rangeError, show, typeError } from '../support/errors.js';
import { RecordView } from './record-view.js';
import { ArrayState, wrap } from './state.js';
import { operandByRules, operandFromValues } from './values/from-values.js';
import { blockIn, nestingOf, operandBehind, type Segment } from './values/nesting.js';

/** An array or typed array as it is; anything else as a new operand, of `dtype` if that is given. */
export function toOperand(input: unknown, dtype: DType | null = null): Operand {
  // In a list it is a gap, but alone it is an argument that was left out.
  if (input === undefined && dtype?.kind !== 'O') {
    throw typeError('ARGUMENT', 'the call is missing an input: got undefined');
  }
  return blockIn(input, dtype) ?? operandFromValues(input, dtype);
}

/** A value that is assigned to `ndim()` axes. Among objects, lists below those are elements. */
export function toAssigned(input: unknown, dtype: DType, ndim: () => number): Operand {
  if (dtype.kind !== 'O' || !Array.isArray(input)) return toOperand(input, dtype);
  return operandByRules(input, dtype, { mostAxes: ndim() });
}

/** An array as it is; anything else as an NDArray, or as a MaskedArray if it has gaps. */
export function toArray(input: unknown): ArrayState {
  if (input instanceof ArrayState) return input as ArrayState;
  const array = wrap(toOperand(input));
  if (input instanceof RecordView)
    return array.viewing(toArray(RecordView.hostOf(input as RecordView)));
  return ArrayBuffer.isView(input) ? array.viewing(input) : array;
}

/** As toOperand, but a JavaScript scalar stays weak. */
export function toArgument(input: unknown, dtype: DType | null = null): Argument {
  return isWeak(input) ? input : toOperand(input, dtype);
}

/** Whether an input is one value, and not an array or a list. */
export function isScalarInput(input: unknown): boolean {
  return !Array.isArray(input) && operandBehind(input) === null;
}

/** The option `out`. */
export function toTarget(out: unknown): Target | null {
  if (out === undefined || out === null) return null;
  if (out instanceof ArrayState) return out.target();
  throw typeError('ARGUMENT', `out must be an NDArray or a MaskedArray, got ${show(out)}`);
}

/** The option `where`, or null if it selects everything. */
export function toWhere(where: unknown): View | null {
  if (where === undefined || where === true) return null;
  const operand = toOperand(where);
  if (operand.dtype.kind === 'b' || Array.isArray(where)) return truthOf(operand);
  throw typeError('ARGUMENT', `where must hold bools, got dtype ${operand.dtype.toString()}`);
}

function hasBigint(input: unknown): boolean {
  const holds = ({ items }: Segment): boolean =>
    Array.isArray(items) && items.some((x) => typeof x === 'bigint');
  return nestingOf(input, null).segments.some(holds);
}

/** Whole numbers, of any numeric dtype, as `dtype`. A list of JavaScript numbers is float64. */
export function toIntegers(name: string, input: unknown, dtype: DType = NUMERIC.int64): Operand {
  // Bigints infer int64, which the upper half of uint64 would not fit.
  const isLarge = dtype === NUMERIC.uint64 && hasBigint(input);
  const operand = toOperand(input, isLarge ? dtype : null);
  if (!isNumeric(operand.dtype)) {
    throw typeError(
      'ARGUMENT',
      `${name} must hold integers, got dtype ${operand.dtype.toString()}`,
    );
  }
  const misfit = firstMisfit(operand, dtype);
  if (misfit)
    throw rangeError(
      'VALUE',
      `${name} must hold integers that fit ${dtype.name}, got ${String(misfit.value)}`,
    );
  return operand.dtype === dtype ? operand : cast(operand, dtype);
}

/** An input that was left out must not pass for a masked element. */
export function requireInputs(name: string, inputs: readonly unknown[]): void {
  if (inputs.includes(undefined))
    throw typeError('ARGUMENT', `${name} is missing an input: got undefined`);
}

/** Decimal text is the one way to write a long double without loss. */
export function isLongDoubleText(input: unknown, dtype: DType): boolean {
  const isText = (item: unknown): boolean =>
    Array.isArray(item) ? item.some(isText) : typeof item === 'string';
  return partOf(dtype).type.id === 'longdouble' && isText(input);
}

/** The required inputs of the function `name`, each with a mask. */
export function maskedOperands(name: string, ...inputs: unknown[]): Operand[] {
  requireInputs(name, inputs);
  return inputs.map((input) => toOperand(input).withMask());
}
