/** Kernel calls on integers, such as positions and counts of time. */
import type { MapKernel } from '../backend/fallback/maps/table.js';
import type { MaskedView } from '../backend/types.js';
import { NUMERIC } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';
import { upTo } from '../support/shape.js';
import { firstElement, flagView, scalarView } from './allocate.js';
import { compute, folded, test } from './kernels.js';

const { int64 } = NUMERIC;

/** Runs a kernel in int64. */
export function calculate(kernel: MapKernel, a: View, b: View | number | bigint): View {
  return compute(kernel, int64, int64, a, typeof b === 'object' ? b : scalarView(int64, b));
}

export function isNegative(integers: View): View {
  return test('less', integers.dtype.native, integers, flagView(false));
}

/** The least or the greatest of the valid integers, or 0 if there is none. */
export function extremeOf(kernel: 'min' | 'max', integers: MaskedView): bigint {
  const { dtype, ndim } = integers.data;
  const found = folded(integers, { kernel, dtype: dtype.native, axes: upTo(ndim) });
  return BigInt(firstElement(found) as number | bigint);
}
