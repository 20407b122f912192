/** Masked arrays from values, and back. */
import type { AdoptOptions } from '../array/adopt.js';
import { requireInputs } from '../array/convert.js';
import type { ArrayInput, Checked, TagOfInput } from '../array/inputs.js';
import type { RecordView } from '../array/record-view.js';
import { operandBehind } from '../array/values/nesting.js';
import type { BaseOf } from '../dtype/names.js';
import type { TagOption } from '../dtype/spec.js';
import type { NDArray } from '../ndarray/ndarray.js';
import { hasMasked } from '../operand/masks.js';
import { type Masked, masked } from '../scalar/masked.js';
import { checkOptions, type NoOptions, refuseOptions } from '../support/options.js';
import type { MaskedArrayOptions } from './array-options.js';
import { MaskedArray } from './masked-array.js';

/** The mask of an array in which nothing is masked. It takes no memory. */
export const nomask = false;

/** The masked array that the options `O` make of the input `A`. */
export type MaskedFrom<A, O = NoOptions> = MaskedArray<BaseOf<TagOption<O, TagOfInput<A>>>>;

/**
 * A masked array. In lists, `null`, `undefined` and `ma.masked` are masked elements.
 *
 * @example
 * ma.array([1, null, 3]).mean(); // => 2
 * ma.array([1, 2, 3], { mask: [false, false, true] }).tolist(); // => [ 1, 2, null ]
 */
export function array<A extends ArrayInput, const O extends MaskedArrayOptions = NoOptions>(
  data: A,
  options?: Checked<O, MaskedArrayOptions>,
): MaskedFrom<A, O>;
export function array(data: ArrayInput, options?: MaskedArrayOptions): MaskedArray {
  const made = new MaskedArray(data, options);
  const keepsClass =
    isMaskedArray(data) && data.constructor !== MaskedArray && options?.subok !== false;
  return keepsClass ? data.derive(made.operand).configure(options ?? {}) : made;
}

export type AsarrayOptions = Pick<AdoptOptions, 'dtype' | 'order'>;

/** A MaskedArray, not of a subclass, that shares the data and mask of `a` if it can. */
export function asarray<A extends ArrayInput, const O extends AsarrayOptions = NoOptions>(
  a: A,
  options?: Checked<O, AsarrayOptions>,
): MaskedFrom<A, O>;
export function asarray(a: ArrayInput, given?: AsarrayOptions): MaskedArray {
  const options = checkOptions('ma.asarray', given, ['dtype', 'order']);
  return new MaskedArray(a, { ...options, subok: false });
}

/** As `asarray`, but it keeps subclasses, and returns a masked array itself if it needs no change. */
export function asanyarray<A extends MaskedArray>(a: A): A;
export function asanyarray<A extends ArrayInput, const O extends AsarrayOptions = NoOptions>(
  a: A,
  options?: Checked<O, AsarrayOptions>,
): MaskedFrom<A, O>;
export function asanyarray(a: ArrayInput, given?: AsarrayOptions): MaskedArray {
  const made: MaskedArray = array(a, checkOptions('ma.asanyarray', given, ['dtype', 'order']));
  return isMaskedArray(a) && made.operand.data === a.operand.data ? a : made;
}

/** Whether `x` is a MaskedArray, even one with nothing masked. */
export function isMaskedArray(x: unknown): x is MaskedArray {
  refuseOptions('isMaskedArray', arguments[1]);
  return x instanceof MaskedArray;
}

/** @internal A masked array as it is, and anything else as one. */
export function toMasked(input: unknown): MaskedArray {
  requireInputs('the call', [input]);
  return isMaskedArray(input) ? input : new MaskedArray(input as ArrayInput);
}

/**
 * Whether `x` is `ma.masked`, or an array or record of which any part is masked.
 *
 * @example
 * ma.isMasked(ma.array([1, 2])); // => false
 * ma.isMasked(ma.array([null, null]).mean()); // => true
 */
export function isMasked(x: MaskedArray | NDArray | RecordView): boolean;
export function isMasked(x: unknown): x is Masked;
export function isMasked(x: unknown): boolean {
  refuseOptions('isMasked', arguments[1]);
  const operand = operandBehind(x);
  return operand ? hasMasked(operand) : x === masked;
}

/**
 * A plain copy with `fillValue`, or else the array's own, in place of each masked element.
 *
 * @example
 * ma.filled(ma.array([1, null]), 0).tolist(); // => [ 1, 0 ]
 */
export function filled<A extends ArrayInput>(a: A, fillValue?: ArrayInput): NDArray<TagOfInput<A>>;
export function filled(a: unknown, fillValue?: ArrayInput): NDArray {
  refuseOptions('filled', arguments[2]);
  return toMasked(a).filled(fillValue);
}

/** A plain copy of the elements that are not masked, along one axis, in C order. */
export function compressed<A extends ArrayInput>(a: A): NDArray<TagOfInput<A>>;
export function compressed(a: unknown): NDArray {
  refuseOptions('compressed', arguments[1]);
  return toMasked(a).compressed();
}
