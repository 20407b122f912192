/** Steps on variables, one in each row, which hold floats at least as wide as float64. */
import type { MapKernel } from '../../backend/fallback/maps/table.js';
import type { MaskedView } from '../../backend/types.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { partsOf, transposed, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView } from '../../operand/allocate.js';
import { compute, computeIn, folded } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { matmul } from '../products/products.js';

export const constant = (value: number): View => scalarView(NUMERIC.float64, value);

/** Runs a kernel in the dtype of its first input. */
export function apply(kernel: MapKernel, first: View, ...others: View[]): View {
  return compute(kernel, first.dtype.native, first.dtype.native, first, ...others);
}

/** As `apply`, in place. It reports nothing to `errstate`, as it also runs on masked values. */
export function update(view: View, kernel: MapKernel, other: View): void {
  computeIn(view, kernel, view.dtype, view, other);
}

export function conjugated(view: View): View {
  return view.dtype.kind === 'c' ? apply('conjugate', view) : view;
}

/** Divides by real numbers, in place, without the rounding of a complex division. */
export function divide(view: View, divisors: View): View {
  for (const part of partsOf(view)) update(part, 'divide', divisors);
  return view;
}

/** For each row of `a` and each of `b`, the sum of the first times the conjugate of the second. */
export function crossed(a: View, b: View): View {
  const columns = new Operand(transposed(conjugated(b)));
  return matmul(new Operand(a), columns, { out: null, strict: false }).data;
}

/** 1 for each flag that is not set, and 0 for the others. */
export function validity(mask: View): View {
  return compute('logicalNot', NUMERIC.bool, NUMERIC.float64, mask);
}

/** One number for each row, as a column. */
export function alongRows(kernel: 'mean' | 'min' | 'max', rows: MaskedView): View {
  const axis = rows.data.ndim - 1;
  const fold = { kernel, dtype: rows.data.dtype.native, axes: [axis] };
  return withNewAxes(folded(rows, fold), axis, [1]);
}

/** Subtracts the mean of each row, in place, and puts 0 under the mask. */
export function centre(rows: MaskedView): View {
  const { data, mask } = rows;
  // The second round takes away the rounding error of the first mean, which counts if that is large.
  for (let round = 0; round < 2; round++) update(data, 'subtract', alongRows('mean', rows));
  if (mask) transfer(data, flagView(false), mask);
  return data;
}
