/** The functions that mask elements by a condition. Elements that were masked stay so. */
import { requireInputs, toArray } from '../array/convert.js';
import type { ArrayInput, TagOfInput } from '../array/inputs.js';
import { wrap } from '../array/state.js';
import type { UfuncName } from '../backend/fallback/maps/table.js';
import { OBJECT_DTYPE } from '../dtype/families.js';
import { maskDTypeOf } from '../dtype/structured.js';
import type { View } from '../memory/view.js';
import { flagView, scalarView } from '../operand/allocate.js';
import type { Argument } from '../operand/arguments.js';
import { anyTrue, both, either } from '../operand/kernels.js';
import { combineMasks } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { rangeError } from '../support/errors.js';
import { named } from '../support/named.js';
import { checkBoolean, checkNumber, checkOptions, isPlainObject } from '../support/options.js';
import { sameShape, showShape } from '../support/shape.js';
import { comparand, compared, inOrder, invalidIn, isAbsent, near, strong } from './conditions.js';
import { toMasked } from './construction.js';
import { carriedFill, checkOneFill } from './fill-values.js';
import { checkCondition, isNomask, maskFor, maskOf } from './mask-input.js';
import type { FillOption, MaskedArray } from './masked-array.js';

/** The options of the functions that mask by a condition, such as `maskedWhere`. */
export interface MaskingOptions {
  /** False shares the data with the input, and if that is masked, the mask too. */
  readonly copy?: boolean;
}

/** The options of the masking functions that drop a mask in which nothing is set. */
export interface ShrinkingOptions extends MaskingOptions {
  /** False keeps a full mask even if nothing is masked. */
  readonly shrink?: boolean;
}

/** The options of `maskedValues`. */
export interface MaskedValuesOptions extends ShrinkingOptions {
  /** The tolerance relative to `value`. The default is 1e-5. */
  readonly rtol?: number;
  /** The absolute tolerance. The default is 1e-8. */
  readonly atol?: number;
}

/** The options of `fixInvalid`. */
export interface FixInvalidOptions extends MaskingOptions, FillOption {
  /** More elements to mask. Their data stays as it is. */
  readonly mask?: ArrayInput;
}

type Result<A> = MaskedArray<TagOfInput<A>>;

/** `source` is `input` as a masked array. `found` are new flags for it, which the result may keep. */
function masking(
  input: unknown,
  source: MaskedArray,
  found: View,
  options: ShrinkingOptions,
): MaskedArray {
  const copies = checkBoolean('copy', options.copy, true);
  const shrinks = checkBoolean('shrink', options.shrink, true);
  const { operand } = source;
  const { data, liveMask } = operand;
  if (source === input && !copies) {
    const { mask } = source.target().operand.withMask();
    if (!shrinks || anyTrue(found)) transfer(mask, flagView(true), found);
    return source.view();
  }
  const flags = found.dtype.equals(maskDTypeOf(data.dtype)) ? found : maskOf(data, found);
  if (liveMask) transfer(flags, flagView(true), liveMask);
  const mask = shrinks && !anyTrue(flags) ? null : flags;
  return source.derive(operand.withData(copies ? copyOf(data) : data, mask));
}

/** Makes `value` the fill value if it can be, so that `filled()` gives the input back. */
function fillingWith(value: Argument, array: MaskedArray): MaskedArray {
  const given = strong(value);
  const fill =
    given.data.size === 1 && !given.liveMask && carriedFill(given.data.withAxes([]), array.dtype);
  if (fill) array.fillValue = wrap(new Operand(fill));
  return array;
}

/**
 * Masks the elements where `condition`, which has the shape of `a` or is one flag, is true.
 *
 * @example
 * const a = array([1, -2, 3]);
 * ma.maskedWhere(a.less(0), a).tolist(); // => [ 1, null, 3 ]
 */
export function maskedWhere<A extends ArrayInput>(
  condition: ArrayInput,
  a: A,
  options?: MaskingOptions,
): Result<A>;
export function maskedWhere(condition: unknown, a: unknown, given?: MaskingOptions): MaskedArray {
  const options = checkOptions('maskedWhere', given, ['copy']);
  requireInputs('maskedWhere', [condition]);
  const [flags, source] = [toArray(condition), toMasked(a)];
  // Beside records, an object has a flag for each field.
  if (!source.dtype.members || !isPlainObject(condition)) checkCondition(condition);
  if (flags.ndim === 0 || sameShape(flags.shape, source.shape))
    return masking(a, source, maskFor(source.operand.data, flags), options);
  throw rangeError(
    'SHAPE',
    `the condition has shape ${showShape(flags.shape)}, but the array has ${showShape(source.shape)}`,
  );
}

type ByComparison = <A extends ArrayInput>(
  x: A,
  value: ArrayInput,
  options?: MaskingOptions,
) => Result<A>;

function byComparison(name: string, comparison: UfuncName): ByComparison {
  const call = (x: unknown, value: unknown, given?: MaskingOptions): MaskedArray => {
    const [options, source] = [checkOptions(name, given, ['copy']), toMasked(x)];
    const other = comparand(value, source.dtype);
    const ifMasked = comparison === 'notEqual' || !isAbsent(value, source.dtype);
    const result = masking(
      x,
      source,
      compared(comparison, source.operand, other, ifMasked),
      options,
    );
    return comparison === 'equal' ? fillingWith(other, result) : result;
  };
  return named(name, call) as ByComparison;
}

/** Masks the elements that equal `value`, which becomes the fill value. No number equals null. */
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

type Find = (operand: Operand, low: Argument, high: Argument) => View;

type ByInterval = <A extends ArrayInput>(
  x: A,
  v1: ArrayInput,
  v2: ArrayInput,
  options?: MaskingOptions,
) => Result<A>;

/**
 * For bounds of no one order, `join` combines what `find` gives for both orders. `findOpen` is for
 * bounds of which some are null, and so leave their end open.
 */
function byInterval(name: string, find: Find, join: typeof both, findOpen: Find): ByInterval {
  const call = (x: unknown, v1: unknown, v2: unknown, given?: MaskingOptions): MaskedArray => {
    const [options, source] = [checkOptions(name, given, ['copy']), toMasked(x)];
    const { operand, dtype } = source;
    const [a, b] = [comparand(v1, dtype), comparand(v2, dtype)];
    if (isAbsent(v1, dtype) || isAbsent(v2, dtype))
      return masking(x, source, findOpen(operand, a, b), options);
    const bounds = inOrder(a, b);
    const flags = bounds
      ? find(operand, ...bounds)
      : join(find(operand, a, b), find(operand, b, a));
    return masking(x, source, flags, options);
  };
  return named(name, call) as ByInterval;
}

const inside: Find = (x, low, high) =>
  both(compared('greaterEqual', x, low), compared('lessEqual', x, high));

const outside = (x: Operand, low: Argument, high: Argument, ifMasked = true): View =>
  either(compared('less', x, low, ifMasked), compared('greater', x, high, ifMasked));

/** Masks the elements from one bound to the other, both included. Null leaves one end open. */
export const maskedInside = byInterval(
  'maskedInside',
  inside,
  either,
  // Two nulls are no interval at all.
  (x, low, high) =>
    both(
      inside(x, low, high),
      either(compared('greaterEqual', x, low, false), compared('lessEqual', x, high, false)),
    ),
);

/** Masks the elements below the lower bound and above the upper one. Null is no bound. */
export const maskedOutside = byInterval('maskedOutside', outside, both, (x, low, high) =>
  outside(x, low, high, false),
);

/**
 * Masks the elements that equal `value`, which becomes the fill value. Real floats count as equal
 * within `atol + rtol * |value|`.
 *
 * @example
 * ma.maskedValues([11, -9999, 13], -9999).mean(); // => 12
 */
export function maskedValues<A extends ArrayInput>(
  x: A,
  value: ArrayInput,
  options?: MaskedValuesOptions,
): Result<A>;
export function maskedValues(x: unknown, value: unknown, given?: MaskedValuesOptions): MaskedArray {
  const options = checkOptions('maskedValues', given, ['rtol', 'atol', 'copy', 'shrink']);
  const rtol = checkNumber('rtol', options.rtol ?? 1e-5);
  const atol = checkNumber('atol', options.atol ?? 1e-8);
  const source = toMasked(x);
  const { operand, dtype } = source;
  const sentinel = comparand(value, dtype);
  const flags =
    dtype.kind === 'f' && value !== null
      ? near(operand, sentinel, rtol, atol)
      : compared('equal', operand, sentinel, !isAbsent(value, dtype));
  return fillingWith(sentinel, masking(x, source, flags, options));
}

/** As `maskedEqual`, but among objects even a list or an array is one value. */
export function maskedObject<A extends ArrayInput>(
  x: A,
  value: unknown,
  options?: ShrinkingOptions,
): Result<A>;
export function maskedObject(x: unknown, value: unknown, given?: ShrinkingOptions): MaskedArray {
  const [options, source] = [checkOptions('maskedObject', given, ['copy', 'shrink']), toMasked(x)];
  const { operand, dtype } = source;
  const sentinel =
    dtype.kind === 'O' ? new Operand(scalarView(OBJECT_DTYPE, value)) : comparand(value, dtype);
  const flags = compared('equal', operand, sentinel, !isAbsent(value, dtype));
  return fillingWith(sentinel, masking(x, source, flags, options));
}

/**
 * Masks NaN, the infinities and NaT; in records, field by field.
 *
 * @example
 * ma.maskedInvalid([1, NaN, Infinity]).tolist(); // => [ 1, null, null ]
 */
export function maskedInvalid<A extends ArrayInput>(a: A, options?: MaskingOptions): Result<A>;
export function maskedInvalid(a: unknown, given?: MaskingOptions): MaskedArray {
  const [{ copy }, source] = [checkOptions('maskedInvalid', given, ['copy']), toMasked(a)];
  return masking(a, source, invalidIn('maskedInvalid', source.operand), { copy, shrink: false });
}

/** As `maskedInvalid`, and puts the fill value in the data in place of each invalid value. */
export function fixInvalid<A extends ArrayInput>(a: A, options?: FixInvalidOptions): Result<A>;
export function fixInvalid(a: unknown, given?: FixInvalidOptions): MaskedArray {
  const { mask, copy, fillValue } = checkOptions('fixInvalid', given, [
    'mask',
    'copy',
    'fillValue',
  ]);
  const source = toMasked(a);
  const { operand, dtype } = source;
  const fill = checkOneFill(fillValue, dtype) ?? source.fillView();
  const invalid = invalidIn('fixInvalid', operand);
  const flags = isNomask(mask)
    ? copyOf(invalid)
    : combineMasks('logicalOr', invalid, maskFor(operand.data, mask));
  const result = masking(a, source, flags, { copy });
  transfer(result.target().operand.data, fill, invalid);
  return result;
}
