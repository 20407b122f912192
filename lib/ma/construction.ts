/** Masked arrays from values, and back. */
import type { ArrayInput, Checked, TagOfInput } from '../array/inputs.js';
import type { NDArray } from '../array/ndarray.js';
import type { BaseOf } from '../dtype/names.js';
import type { TagOption } from '../dtype/spec.js';
import { hasMasked } from '../ops/masks.js';
import { type Masked, masked } from '../scalar/masked.js';
import type { NoOptions } from '../support/options.js';
import { MaskedArray, type MaskedArrayOptions } from './masked-array.js';

/** The mask of an array in which nothing is masked. It takes no memory. */
export const nomask = false;

/** The masked array that the options `O` make of the input `A`. */
export type MaskedFrom<A, O = NoOptions> = MaskedArray<BaseOf<TagOption<O, TagOfInput<A>>>>;

/**
 * A masked array. In lists, `null`, `undefined` and `ma.masked` are masked elements.
 *
 * @example
 * ma.array([1, null, 3]).mean(); // 2
 */
export function array<A extends ArrayInput, const O extends MaskedArrayOptions = NoOptions>(
  data: A,
  options?: Checked<O, MaskedArrayOptions>,
): MaskedFrom<A, O>;
export function array(data: ArrayInput, options?: MaskedArrayOptions): MaskedArray {
  return new MaskedArray(data, options);
}

/** @internal A masked array as it is, and anything else as one. */
export function toMasked(input: unknown): MaskedArray {
  return input instanceof MaskedArray
    ? (input as MaskedArray)
    : new MaskedArray(input as ArrayInput);
}

/** Whether `x` is `ma.masked`, or an array with a masked element. */
export function isMasked(x: MaskedArray | NDArray): boolean;
export function isMasked(x: unknown): x is Masked;
export function isMasked(x: unknown): boolean {
  return x === masked || (x instanceof MaskedArray && hasMasked(x.operand));
}

/** A plain copy with `fillValue`, or else the array's own, in place of each masked element. */
export function filled<A extends ArrayInput>(a: A, fillValue?: ArrayInput): NDArray<TagOfInput<A>>;
export function filled(a: unknown, fillValue?: ArrayInput): NDArray {
  return toMasked(a).filled(fillValue);
}

/** A plain copy of the elements that are not masked, along one axis, in C order. */
export function compressed<A extends ArrayInput>(a: A): NDArray<TagOfInput<A>>;
export function compressed(a: unknown): NDArray {
  return toMasked(a).compressed();
}
