/** Times as operands of int64 counts, among which NaT needs care of its own. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import type { View } from '../../memory/view.js';
import { NAT } from '../../scalar/time.js';
import { scalarView } from '../allocate.js';
import { test } from '../kernels.js';
import { Operand } from '../operand.js';
import { asCounts } from '../routing.js';
import { transfer } from '../transfer.js';

export function countsOf({ data, mask }: Operand): Operand {
  return new Operand(asCounts(data), mask);
}

export function isNaT(view: View): View {
  return test('equal', NUMERIC.int64, asCounts(view), scalarView(NUMERIC.int64, NAT));
}

/** Writes `value` into a new result wherever `flags` is true, and gives the result `dtype`. */
export function patched(
  { data, mask }: Operand,
  flags: View,
  value: unknown,
  dtype: DType = data.dtype,
): Operand {
  transfer(data, scalarView(data.dtype, value), flags);
  return new Operand(isTime(dtype) ? data.withDType(dtype) : data, mask);
}
