/** JavaScript values whose meaning depends on the arrays beside them. */
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { isRaw } from '../dtype/families.js';
import { dtypeOfTypedArray, isTypedArray } from '../dtype/parse.js';
import { maskDTypeOf } from '../dtype/structured.js';
import { flagView, zeroedView } from '../operand/allocate.js';
import { type Argument, commonDType, isWeak } from '../operand/arguments.js';
import { Operand } from '../operand/operand.js';
import { transfer } from '../operand/transfer.js';
import { dtypeOfScalar } from '../scalar/element.js';
import { MAX_DIMENSIONS, type Shape } from '../support/shape.js';
import { keyDType } from './special-values.js';
import { hasNull, isGap, mayBeRecord, nestingOf, operandBehind } from './values/nesting.js';

/** The first value in nested lists that is not a gap, or a gap if all are. */
function firstValue(input: unknown, depth = 0): unknown {
  if (!Array.isArray(input) || input.length === 0 || depth > MAX_DIMENSIONS) return input;
  for (const item of input) {
    const value = firstValue(item, depth + 1);
    if (!isGap(value)) return value;
  }
  return null;
}

/** Whether the values are bigints, and one is too large for the int64 that they would infer. */
function needsUint64(input: unknown): boolean {
  const values = nestingOf(input, null).segments.flatMap(({ items }) => items as unknown);
  const isLarge = (x: unknown): boolean => typeof x === 'bigint' && x >= 2n ** 63n;
  return values.some(isLarge) && values.every((x) => typeof x === 'bigint' || isGap(x));
}

/** The dtype of the first array, if all of them, and `wanted`, are of one kind; or that of objects. */
export function modelAmong(inputs: readonly unknown[], wanted: DType | null = null): DType | null {
  let model: DType | null = null;
  let isMixed = false;
  for (const input of inputs) {
    // It may be one element, of bytes.
    if (input instanceof Uint8Array) continue;
    const dtype = isTypedArray(input) ? dtypeOfTypedArray(input) : operandBehind(input)?.dtype;
    if (dtype === undefined) continue;
    if (dtype.kind === 'O' && (wanted ?? dtype).kind === 'O') return dtype;
    model ??= dtype;
    isMixed ||= dtype.kind !== (wanted ?? model).kind;
  }
  return isMixed ? null : model;
}

/** What to read `input` as if it spells elements of `model`, which inference would misread. */
export function dtypeBeside(input: unknown, model: DType | null): DType | null {
  if (model === null) return null;
  if (model.kind === 'O') return hasNull(input) ? model : null;
  const first = firstValue(input);
  if (typeof first === 'bigint' && model.native === NUMERIC.uint64)
    return needsUint64(input) ? NUMERIC.uint64 : null;
  let isOwn = false;
  if (model.members) isOwn = mayBeRecord(input) && !isGap(first) && !operandBehind(first);
  else if (model.kind === 'S' || isRaw(model)) isOwn = first instanceof Uint8Array;
  else if (model.kind === 'M')
    isOwn = typeof first === 'string' || dtypeOfScalar(first)?.kind === 'M';
  return isOwn ? keyDType(model) : null;
}

function allMasked(dtype: DType, shape: Shape): Operand {
  const mask = zeroedView(maskDTypeOf(dtype), shape);
  transfer(mask, flagView(true));
  return new Operand(zeroedView(dtype, shape), mask);
}

/**
 * Inputs whose elements go into one array, each as `read` gives it. One that has nothing but gaps
 * takes a dtype from the others, so that it has no part in promotion. Null has no order, so among
 * objects that are to be sorted it stays a gap.
 */
export function sideBySide<T extends Argument>(
  inputs: readonly unknown[],
  read: (input: unknown, dtype: DType | null, position: number) => T,
  wanted: DType | null = null,
  willSort = false,
): (T | Operand)[] {
  const found = modelAmong(inputs, wanted);
  const model = willSort && found?.kind === 'O' ? null : found;
  const args = inputs.map((input, i) => read(input, dtypeBeside(input, model), i));
  const isBlank = inputs.map(
    (input) => isGap(firstValue(input)) && !(model?.kind === 'O' && hasNull(input)),
  );
  if (!isBlank.includes(true) || !isBlank.includes(false)) return args;
  const typed = args.filter((_, i) => !isBlank[i]);
  const dtype = typed.some(isWeak) ? commonDType(typed) : (typed[0] as Operand).dtype;
  return args.map((arg, i) => (isBlank[i] ? allMasked(dtype, (arg as Operand).shape) : arg));
}
