/** Finds the elements to mask. Each function gives new flags, with the shape of the data. */
import { requireInputs, toOperand } from '../array/convert.js';
import { keyDType } from '../array/special-values.js';
import { hasNull } from '../array/values/nesting.js';
import type { UfuncName } from '../backend/fallback/maps/table.js';
import { applyUfunc } from '../compute/elementwise/dispatch.js';
import { promote } from '../dtype/casting.js';
import { type DType, isInexact, isNumeric, NUMERIC } from '../dtype/dtype.js';
import { isTime } from '../dtype/families.js';
import { fieldOf, maskDTypeOf } from '../dtype/structured.js';
import { axesInOrder, broadcastView, fieldView } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { firstElement, flagView, scalarView, zeroedView } from '../operand/allocate.js';
import { type Argument, isWeak } from '../operand/arguments.js';
import { filled } from '../operand/assign.js';
import { test } from '../operand/kernels.js';
import { elementMask } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { isNaT } from '../operand/times/nat.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { typeError } from '../support/errors.js';

/** A caller's value as something to compare with elements of `dtype`. */
export function comparand(value: unknown, dtype: DType): Argument {
  requireInputs('the comparison', [value]);
  const isOwnSpelling = isWeak(value)
    ? 'OVm'.includes(dtype.kind)
    : typeof value === 'string' && dtype.native === NUMERIC.longdouble;
  if (isOwnSpelling) return toOperand(value, dtype);
  return isWeak(value) ? value : toOperand(value, keyDType(dtype));
}

/** Whether a caller's value says with null that there is none, as readers of files do. */
export function isAbsent(value: unknown, dtype: DType): boolean {
  return dtype.kind !== 'O' && hasNull(value);
}

/**
 * The flags of a comparison, with `ifMasked` where the value is masked. That is true by default:
 * nothing says the element is valid.
 */
export function compared(
  name: UfuncName,
  operand: Operand,
  value: Argument,
  ifMasked = true,
): View {
  // A lone null has no dtype that could be compared.
  if (
    !isWeak(value) &&
    value.data.ndim === 0 &&
    value.liveMask &&
    firstElement(elementMask(value.liveMask, 'all'))
  )
    return copyOf(flagView(ifMasked, operand.shape));
  // Numbers are quicker without their mask, but other values under it could throw or count.
  const input = isNumeric(operand.dtype) ? new Operand(operand.data) : operand;
  const result = applyUfunc(name, [input, value]);
  broadcastView(result.data, operand.shape);
  return result.liveMask ? filled(result, flagView(ifMasked)) : result.data;
}

/** Two bounds with the lower first, or null unless each is one valid value. */
export function inOrder(a: Argument, b: Argument): [low: Argument, high: Argument] | null {
  const isReversed = applyUfunc('less', [b, a]);
  if (isReversed.data.ndim > 0 || isReversed.liveMask) return null;
  return firstElement(isReversed.data) ? [b, a] : [a, b];
}

/** A JavaScript scalar in the dtype that it has alone. A bigint may need uint64, or a float. */
export function strong(value: Argument): Operand {
  if (!isWeak(value)) return value;
  if (typeof value !== 'bigint' || value === BigInt.asIntN(64, value)) return toOperand(value);
  return toOperand(value, value === BigInt.asUintN(64, value) ? NUMERIC.uint64 : NUMERIC.float64);
}

/** Where real floats are within `atol + rtol * |value|` of `value`. */
export function near(operand: Operand, value: Argument, rtol: number, atol: number): View {
  const [{ data, dtype }, given] = [operand, strong(value)];
  if (given.data.size !== 1 || given.liveMask || !'biuf'.includes(given.dtype.kind))
    throw typeError('ARGUMENT', `the value to mask in ${dtype.name} must be one real number`);
  // The sentinel is compared as the array would store it, so -9999 is found in float16 too.
  const sentinel = copyOf(given.data.withAxes([]), dtype.native);
  const tolerance = atol + rtol * Math.abs(Number(firstElement(sentinel)));
  const within = scalarView(NUMERIC.float64, tolerance);
  return test('within', promote(dtype, NUMERIC.float32), data, sentinel, within);
}

function notFinite(data: View): View {
  const { dtype } = data;
  if (isTime(dtype)) return isNaT(data);
  if (isInexact(dtype)) return test('notFinite', dtype.native, data);
  const flags = zeroedView(maskDTypeOf(dtype), data.shape, axesInOrder(data, 'K'));
  for (const name of dtype.names ?? []) {
    const [to, from] = [flags, data].map((view) => fieldView(view, fieldOf(view.dtype, name)));
    transfer(to, notFinite(from));
  }
  return flags;
}

/** NaN, the infinities and NaT; in records, field by field. */
export function invalidIn(caller: string, { data, dtype }: Operand): View {
  if (isNumeric(dtype) || isTime(dtype) || dtype.members) return notFinite(data);
  throw typeError('DTYPE', `${caller} needs numbers, times or records, got ${dtype.toString()}`);
}
