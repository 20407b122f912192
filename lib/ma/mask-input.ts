/** A caller's mask, as one for given data. */
import { toOperand } from '../array/convert.js';
import type { View } from '../backend/view.js';
import { allowsCast } from '../dtype/casting.js';
import { maskDTypeOf } from '../dtype/structured.js';
import { flagView, unwrittenView } from '../ops/allocate.js';
import { filled } from '../ops/assign.js';
import { axesInOrder } from '../ops/layout.js';
import { Operand } from '../ops/operand.js';
import { reshaped } from '../ops/reshape.js';
import { transfer } from '../ops/transfer.js';
import { rangeError, typeError } from '../support/errors.js';
import { isPlainObject } from '../support/options.js';
import { showShape } from '../support/shape.js';

/** Lists for records hold a flag for each field, unless they are as deep as the data and no deeper. */
function flagsIn(mask: unknown, { dtype, ndim }: View): Operand {
  let [first, depth] = [mask, 0];
  for (; Array.isArray(first) && depth <= ndim; depth++) first = first[0];
  const isByField = dtype.members !== null && (depth > ndim || isPlainObject(first));
  return toOperand(mask, isByField ? maskDTypeOf(dtype) : null);
}

/**
 * A new mask, laid out like `data`. `mask` must have as many flags as that has elements, or one.
 * Anything but 0 is true, and so is a flag that is itself masked.
 */
export function maskFor(data: View, mask: unknown): View {
  const dtype = maskDTypeOf(data.dtype);
  const given = flagsIn(mask, data);
  if (!allowsCast(given.dtype, dtype, 'unsafe')) {
    throw typeError('ARGUMENT', `mask must hold flags, got dtype ${given.dtype.toString()}`);
  }
  let flags = new Operand(given.liveMask ? filled(given, flagView(true)) : given.data);
  if (flags.data.size === data.size) flags = reshaped(flags, data.shape);
  else if (flags.data.size === 1) flags = reshaped(flags, []);
  else {
    throw rangeError(
      'SHAPE',
      `mask has shape ${showShape(flags.shape)}, but the data has ${showShape(data.shape)}`,
    );
  }
  const result = unwrittenView(dtype, data.shape, axesInOrder(data, 'K'));
  transfer(result, flags.data);
  return result;
}
