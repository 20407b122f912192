/** The values that stand in for masked elements. */
import { toOperand } from '../array/convert.js';
import { currentBackend } from '../backend/current.js';
import type { View } from '../backend/view.js';
import { requireCast } from '../dtype/casting.js';
import { type DType, isInteger, isNumeric, partOf } from '../dtype/dtype.js';
import { isText, isTime } from '../dtype/families.js';
import { scalarView, zeroedView } from '../ops/allocate.js';
import { cast } from '../ops/assign.js';
import { fieldView } from '../ops/layout.js';
import { requireUnmasked } from '../ops/masks.js';
import { firstMisfit } from '../ops/misfit.js';
import { Operand } from '../ops/operand.js';
import { copyOf, transfer } from '../ops/transfer.js';
import { locate, rangeError } from '../support/errors.js';

/** NumPy's default, or the dtype's maximum if that does not fit. */
function defaultScalar(dtype: DType): unknown {
  if (dtype.kind === 'b') return true;
  if (!isNumeric(dtype))
    return isTime(dtype) ? 'NaT' : isText(dtype) ? 'N/A' : dtype.kind === 'O' ? '?' : '???';
  const { max } = currentBackend().limits(partOf(dtype).native);
  const usual = isInteger(dtype) ? 999_999 : 1e20;
  return Number(max) < usual ? max : usual;
}

export function defaultFill(dtype: DType): View {
  if (dtype.members === null) return scalarView(dtype, defaultScalar(dtype));
  const record = zeroedView(dtype, []);
  for (const field of dtype.members)
    transfer(fieldView(record, field), defaultFill(field.dtype.base));
  return record;
}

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

/** A fill value of another array as one of `dtype`, or null if it would not stay the same value. */
export function carriedFill(fill: View, dtype: DType): View | null {
  if (fill.dtype.equals(dtype)) return fill;
  const isSimilar =
    fill.dtype.native.equals(dtype.native) || (isNumeric(fill.dtype) && isNumeric(dtype));
  return isSimilar && !firstMisfit(new Operand(fill), dtype) ? copyOf(fill, dtype) : null;
}
