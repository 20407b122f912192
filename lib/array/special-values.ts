/** Values that a caller gives to go with the elements of an array: fills, sentinels and keys. */
import { requireCast } from '../dtype/casting.js';
import type { DType } from '../dtype/dtype.js';
import { isRaw, isTime, textDType, timeDType } from '../dtype/families.js';
import type { View } from '../memory/view.js';
import { cast } from '../operand/assign.js';
import { requireUnmasked } from '../operand/masks.js';
import { firstMisfit } from '../operand/misfit.js';
import { locate, rangeError } from '../support/errors.js';
import { toOperand } from './convert.js';

/** A caller's fill values as a new view of `dtype`. Throws if one does not fit. */
export function checkFill(value: unknown, dtype: DType): View {
  try {
    const given = toOperand(value, dtype);
    requireUnmasked('a fill value', given);
    requireCast('it', given.dtype, dtype, 'unsafe');
    const misfit = firstMisfit(given, dtype);
    if (misfit)
      throw rangeError('VALUE', `${String(misfit.value)} does not fit ${dtype.toString()}`);
    return cast(given, dtype).data;
  } catch (error) {
    throw locate(error, 'fillValue');
  }
}

/**
 * What JavaScript values are read as, to be compared with elements of `dtype`; null to infer it.
 * Times and text keep their own unit or length, to lose nothing.
 */
export function keyDType(dtype: DType): DType | null {
  if (dtype.members || dtype.kind === 'O' || isRaw(dtype)) return dtype;
  if (isTime(dtype)) return timeDType(dtype.kind, null);
  return dtype.kind === 'S' ? textDType('S', 0) : null;
}
