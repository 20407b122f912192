/** The fill values of dtypes and arrays. */
import { toOperand } from '../../array/convert.js';
import type { ArrayInput, TagOfInput } from '../../array/inputs.js';
import type { ElementOf } from '../../array/record-view.js';
import { applyUfunc } from '../../compute/elementwise/dispatch.js';
import { DType } from '../../dtype/dtype.js';
import type { BaseOf } from '../../dtype/names.js';
import { fieldView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { anyTrue, both } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { named } from '../../support/named.js';
import { refuseOptions } from '../../support/options.js';
import { isMaskedArray, toMasked } from '../construction.js';
import { carriedFill, defaultFill, extremeFill, fillElement } from '../fill-values.js';

/** As in NumPy, a string is a value here, and not the name of a dtype. */
type FillFor = <A extends ArrayInput>(
  obj: A,
) => ElementOf<A extends DType<infer D> ? BaseOf<D> : TagOfInput<A>>;

function fillFor(name: string, make: (dtype: DType) => View): FillFor {
  return named(name, (obj: unknown, extra?: unknown) => {
    refuseOptions(name, extra);
    return fillElement(make(obj instanceof DType ? (obj as DType) : toOperand(obj).dtype));
  }) as FillFor;
}

/** The fill value that a dtype, or that of an array or a scalar, has by default. */
export const defaultFillValue = fillFor('defaultFillValue', defaultFill);
/** The greatest value of the dtype: the fill that leaves a minimum as it is. */
export const minimumFillValue = fillFor('minimumFillValue', (dtype) => extremeFill(dtype, 1));
/** The least value of the dtype: the fill that leaves a maximum as it is. */
export const maximumFillValue = fillFor('maximumFillValue', (dtype) => extremeFill(dtype, -1));

/** As fill values, NaN is the same as NaN, and NaT as NaT. */
function isSame(a: View, b: View): boolean {
  const { members } = a.dtype;
  if (members) {
    const parts = (view: View): View[] => members.map((field) => fieldView(view, field));
    return a.dtype.equals(b.dtype) && parts(a).every((part, i) => isSame(part, parts(b)[i]));
  }
  if (!carriedFill(a, b.dtype) && !carriedFill(b, a.dtype)) return false;
  const differs = (x: View, y: View): View =>
    applyUfunc('notEqual', [new Operand(x), new Operand(y)]).data;
  return !anyTrue(differs(a, b), both(differs(a, a), differs(b, b)));
}

/** The fill value of two arrays, or null if they have different ones. */
export function commonFillValue<A extends ArrayInput>(
  a: A,
  b: ArrayInput,
): ElementOf<TagOfInput<A>> | null;
export function commonFillValue(a: unknown, b: unknown): unknown {
  refuseOptions('commonFillValue', arguments[2]);
  const [first, second] = [a, b].map((input) => toMasked(input).fillView());
  return isSame(first, second) ? fillElement(first) : null;
}

/** Sets the fill value of a masked array. Any other input has none, and stays as it is. */
export function setFillValue(a: ArrayInput, fillValue: ArrayInput): void {
  refuseOptions('setFillValue', arguments[2]);
  if (isMaskedArray(a)) a.fillValue = fillValue;
}
