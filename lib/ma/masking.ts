/** The functions that mask elements by a condition. Elements that were masked stay so. */
import { toArgument, toArray, toOperand } from '../array/convert.js';
import type { ArrayInput, TagOfInput } from '../array/inputs.js';
import type { View } from '../backend/view.js';
import { promote } from '../dtype/casting.js';
import { isInexact, NUMERIC } from '../dtype/dtype.js';
import { flagView, scalarView } from '../ops/allocate.js';
import { filled } from '../ops/assign.js';
import { applyUfunc } from '../ops/elementwise/dispatch.js';
import type { UfuncName } from '../ops/elementwise/table.js';
import { anyTrue, both, either, test } from '../ops/kernels.js';
import { broadcastView } from '../ops/layout.js';
import { hasMasked } from '../ops/masks.js';
import { Operand } from '../ops/operand.js';
import { requireNumbers } from '../ops/reduce.js';
import { copyOf, transfer } from '../ops/transfer.js';
import type { Scalar } from '../scalar/element.js';
import { rangeError } from '../support/errors.js';
import { named } from '../support/named.js';
import { checkBoolean, checkNumber, checkOptions } from '../support/options.js';
import { sameShape, showShape } from '../support/shape.js';
import { toMasked } from './construction.js';
import { carriedFill } from './fill-values.js';
import { maskFor } from './mask-input.js';
import type { MaskedArray } from './masked-array.js';

export interface MaskingOptions {
  /** False shares the data with the input, and if that is masked, the mask too. */
  readonly copy?: boolean;
}

type Result<A> = MaskedArray<TagOfInput<A>>;

/** `find` gives a new mask for the data alone. */
function masking(
  name: string,
  input: unknown,
  given: MaskingOptions | undefined,
  find: (data: Operand) => View,
): MaskedArray {
  const copies = checkBoolean('copy', checkOptions(name, given, ['copy']).copy, true);
  const source = toMasked(input);
  const { data, liveMask } = source.operand;
  const flags = find(new Operand(data));
  if (source === input && !copies) {
    transfer(source.target().operand.withMask().mask, flagView(true), flags);
    return source.view();
  }
  if (liveMask) transfer(flags, flagView(true), liveMask);
  return source.derive(new Operand(copies ? copyOf(data) : data, flags));
}

/** The flags of a comparison. One with a masked value is true: nothing says the element is valid. */
function compared(name: UfuncName, data: Operand, value: unknown): View {
  const result = applyUfunc(name, [data, toArgument(value)]);
  broadcastView(result.data, data.shape);
  return result.liveMask ? filled(result, flagView(true)) : result.data;
}

/** Masks the elements where `condition`, which has the shape of `a` or is one flag, is true. */
export function maskedWhere<A extends ArrayInput>(
  condition: ArrayInput,
  a: A,
  options?: MaskingOptions,
): Result<A>;
export function maskedWhere(condition: unknown, a: unknown, options?: MaskingOptions): MaskedArray {
  const flags = toArray(condition);
  return masking('maskedWhere', a, options, ({ data }) => {
    if (flags.ndim === 0 || sameShape(flags.shape, data.shape)) return maskFor(data, flags);
    throw rangeError(
      'SHAPE',
      `the condition has shape ${showShape(flags.shape)}, but the array has ${showShape(data.shape)}`,
    );
  });
}

type ByComparison = <A extends ArrayInput>(
  x: A,
  value: ArrayInput,
  options?: MaskingOptions,
) => Result<A>;

function byComparison(name: string, comparison: UfuncName): ByComparison {
  const call = (x: unknown, value: unknown, options?: MaskingOptions): MaskedArray => {
    const result = masking(name, x, options, (data) => compared(comparison, data, value));
    return comparison === 'equal' ? fillingWith(value, result) : result;
  };
  return named(name, call) as ByComparison;
}

/** Makes `value` the fill value if it can be, so that `filled()` gives the input back. */
function fillingWith(value: unknown, array: MaskedArray): MaskedArray {
  const given = toOperand(value);
  if (given.data.ndim === 0 && !given.liveMask && carriedFill(given.data, array.dtype))
    array.fillValue = value as ArrayInput;
  return array;
}

/** Masks the elements that equal `value`, which becomes the fill value. */
export const maskedEqual = byComparison('maskedEqual', 'equal');
/** Masks the elements that differ from `value`. */
export const maskedNotEqual = byComparison('maskedNotEqual', 'notEqual');
/** Masks the elements below `value`. */
export const maskedLess = byComparison('maskedLess', 'less');
/** Masks the elements up to `value`. */
export const maskedLessEqual = byComparison('maskedLessEqual', 'lessEqual');
/** Masks the elements above `value`. */
export const maskedGreater = byComparison('maskedGreater', 'greater');
/** Masks the elements from `value` up. */
export const maskedGreaterEqual = byComparison('maskedGreaterEqual', 'greaterEqual');

type ByInterval = <A extends ArrayInput>(
  x: A,
  v1: ArrayInput,
  v2: ArrayInput,
  options?: MaskingOptions,
) => Result<A>;

function byInterval(
  name: string,
  find: (data: Operand, low: unknown, high: unknown) => View,
): ByInterval {
  const call = (x: unknown, v1: unknown, v2: unknown, options?: MaskingOptions): MaskedArray => {
    const isReversed = anyTrue(applyUfunc('less', [toArgument(v2), toArgument(v1)]).data);
    return masking(name, x, options, (data) =>
      isReversed ? find(data, v2, v1) : find(data, v1, v2),
    );
  };
  return named(name, call) as ByInterval;
}

/** Masks the elements from one bound to the other, both included. */
export const maskedInside = byInterval('maskedInside', (data, low, high) =>
  both(compared('greaterEqual', data, low), compared('lessEqual', data, high)),
);

/** Masks the elements below the lower bound and above the upper one. */
export const maskedOutside = byInterval('maskedOutside', (data, low, high) =>
  either(compared('less', data, low), compared('greater', data, high)),
);

/** Masks NaN and the infinities. */
export function maskedInvalid<A extends ArrayInput>(a: A, options?: MaskingOptions): Result<A>;
export function maskedInvalid(a: unknown, options?: MaskingOptions): MaskedArray {
  return masking('maskedInvalid', a, options, ({ data, dtype }) => {
    requireNumbers('maskedInvalid', dtype);
    return isInexact(dtype) ? test('notFinite', dtype.native, data) : maskFor(data, false);
  });
}

export interface MaskedValuesOptions extends MaskingOptions {
  /** The tolerance relative to `value`. The default is 1e-5. */
  readonly rtol?: number;
  /** The absolute tolerance. The default is 1e-8. */
  readonly atol?: number;
  /** False keeps a full mask even if nothing is masked. */
  readonly shrink?: boolean;
}

/**
 * Masks the elements that equal `value`, which becomes the fill value. Real floats count as equal
 * within `atol + rtol * |value|`.
 */
export function maskedValues<A extends ArrayInput>(
  x: A,
  value: Scalar,
  options?: MaskedValuesOptions,
): Result<A>;
export function maskedValues(x: unknown, value: Scalar, given?: MaskedValuesOptions): MaskedArray {
  const {
    rtol = 1e-5,
    atol = 1e-8,
    shrink,
    copy,
  } = checkOptions('maskedValues', given, ['rtol', 'atol', 'copy', 'shrink']);
  const [relative, absolute] = [checkNumber('rtol', rtol), checkNumber('atol', atol)];
  const shrinks = checkBoolean('shrink', shrink, true);
  const result = masking('maskedValues', x, { copy }, (operand) => {
    const { data, dtype } = operand;
    if (dtype.kind !== 'f') return compared('equal', operand, value);
    // The sentinel is compared as the array would store it, so -9999 is found in float16 too.
    const sentinel = scalarView(dtype.native, value);
    const tolerance = scalarView(NUMERIC.float64, absolute + relative * Math.abs(Number(value)));
    return test('within', promote(dtype, NUMERIC.float32), data, sentinel, tolerance);
  });
  const { operand } = result;
  if (shrinks && copy !== false && !hasMasked(operand))
    result.operand = operand.withData(operand.data);
  return fillingWith(value, result);
}
