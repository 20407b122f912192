/** Finds values that a cast would not keep. */
import type { View } from '../backend/view.js';
import { allowsCast, integerRange } from '../dtype/casting.js';
import { type DType, isInexact, isInteger, isNumeric, partOf } from '../dtype/dtype.js';
import { unravel } from '../support/shape.js';
import { firstElement, scalarView } from './allocate.js';
import { outsideRange, overflowsIn, partsOf } from './float-audit.js';
import { both, either, firstTrue, not, test } from './kernels.js';
import type { Operand } from './operand.js';
import { indexView } from './slicing.js';
import { copyOf } from './transfer.js';

function outsideIntegerRange(from: View, to: DType): View {
  const dtype = from.dtype.native;
  const [[least, most], [min, max]] = [integerRange(dtype), integerRange(to)];
  const low = scalarView(dtype, min > least ? min : least);
  const high = scalarView(dtype, max < most ? max : most);
  return either(test('less', dtype, from, low), test('less', dtype, high, from));
}

/**
 * Flags the numbers that do not fit `to`, or gives null if all must. Floats may round, but not
 * overflow; integers and bools must be exact.
 */
function misfitsIn(from: View, to: DType): View | null {
  const { dtype } = from;
  if (!isNumeric(dtype) || !isNumeric(to) || allowsCast(dtype, to, 'safe')) return null;
  const [real, imaginary = null] = partsOf(from);
  let flags: View;
  if (isInexact(to)) flags = overflowsIn(real, partOf(to).native);
  else if (isInteger(dtype) && isInteger(to)) flags = outsideIntegerRange(from, to);
  else flags = test('notEqual', real.dtype.native, real, copyOf(real, to.native));
  if (isInteger(to) && isInexact(dtype)) flags = either(flags, outsideRange(real, to));
  if (imaginary === null) return flags;
  return either(flags, to.kind === 'c' ? overflowsIn(imaginary, partOf(to).native) : imaginary);
}

/** The indices and value of the first valid number that does not fit `to`, or null. */
export function firstMisfit(
  { data, liveMask }: Operand,
  to: DType,
): { indices: number[]; value: unknown } | null {
  const flags = misfitsIn(data, to);
  const position = flags ? firstTrue(liveMask ? both(flags, not(liveMask)) : flags) : -1;
  if (position < 0) return null;
  const indices = unravel(position, data.shape);
  return { indices, value: firstElement(indexView(data, indices)) };
}
