/** The properties and methods of a masked array, as functions of any input. */
import { toArray } from '../../array/convert.js';
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import { rootClassOf } from '../../array/state.js';
import { callCount } from '../../compute/reductions/calls.js';
import type { ByAxis, CountOptions } from '../../compute/reductions/types.js';
import { maskDTypeOf } from '../../dtype/structured.js';
import { NDArray } from '../../ndarray/ndarray.js';
import { flagView, zeroedView } from '../../operand/allocate.js';
import { not } from '../../operand/kernels.js';
import { elementMask } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import {
  checkBoolean,
  checkOptions,
  type NoOptions,
  refuseOptions,
} from '../../support/options.js';
import type { Anomalies, AnomOptions } from '../anomalies.js';
import { isMaskedArray, toMasked } from '../construction.js';
import type { MaskTag } from '../flex.js';
import type { MaskedArray } from '../masked-array.js';

/** All the values of `a`, those under a mask too. A false `subok` gives an NDArray, not a subclass. */
export function getdata<A extends ArrayInput>(
  a: A,
  options?: { readonly subok?: boolean },
): NDArray<TagOfInput<A>>;
export function getdata(a: unknown, given?: { readonly subok?: boolean }): unknown {
  const subok = checkBoolean('subok', checkOptions('getdata', given, ['subok']).subok, true);
  const array = toArray(a);
  const data = isMaskedArray(array) ? array.data : array;
  return subok || data.constructor === NDArray
    ? data
    : data.derive(data.operand, rootClassOf(data.operand));
}

/** A view of the mask of `a`, or `nomask`. */
export function getmask<A extends ArrayInput>(a: A): NDArray<MaskTag<TagOfInput<A>>> | false;
export function getmask(a: unknown): NDArray | false {
  refuseOptions('getmask', arguments[1]);
  const array = toArray(a);
  return isMaskedArray(array) && array.mask;
}

/** As `getmask`, but in place of `nomask` a new array of false flags. */
export function getmaskarray<A extends ArrayInput>(a: A): NDArray<MaskTag<TagOfInput<A>>>;
export function getmaskarray(a: unknown): NDArray {
  refuseOptions('getmaskarray', arguments[1]);
  const array = toArray(a);
  return (
    getmask(array) || new NDArray(new Operand(zeroedView(maskDTypeOf(array.dtype), array.shape)))
  );
}

/** How many elements are masked. A record counts if all of its fields are. */
export function countMasked<const O extends CountOptions = NoOptions>(
  a: ArrayInput,
  options?: Checked<O, CountOptions>,
): ByAxis<O, NDArray<'int64'>, number>;
export function countMasked(a: unknown, given?: CountOptions): unknown {
  const options = checkOptions('countMasked', given, ['axis', 'keepdims']);
  const { liveMask, shape } = toMasked(a).operand;
  const valid = liveMask ? not(elementMask(liveMask, 'all')) : flagView(true, shape);
  return callCount(new Operand(valid, valid), options);
}

type AsMasked<A> = A extends MaskedArray ? A : MaskedArray<TagOfInput<A>>;

/** Keeps the masked elements of `a` masked when they are assigned to, and returns it. */
export function hardenMask<A extends ArrayInput>(a: A): AsMasked<A>;
export function hardenMask(a: unknown): MaskedArray {
  refuseOptions('hardenMask', arguments[1]);
  return toMasked(a).hardenMask();
}

/** Lets assignment unmask the elements of `a`, and returns it. */
export function softenMask<A extends ArrayInput>(a: A): AsMasked<A>;
export function softenMask(a: unknown): MaskedArray {
  refuseOptions('softenMask', arguments[1]);
  return toMasked(a).softenMask();
}

/** Each element less the mean of the valid ones along `axis`. */
export function anom<A extends ArrayInput, const O extends AnomOptions = NoOptions>(
  a: A,
  options?: Checked<O, AnomOptions>,
): MaskedArray<Anomalies<TagOfInput<A>, O>>;
export function anom(a: unknown, options?: AnomOptions): unknown {
  return toMasked(a).anom(options);
}

export { anom as anomalies };
