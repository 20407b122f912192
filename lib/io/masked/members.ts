/** A masked array as named arrays, whose names are the keywords of `np.ma.array`. */
import { checkFill } from '../../array/special-values.js';
import type { View } from '../../backend/view.js';
import { isNumeric } from '../../dtype/dtype.js';
import { maskDTypeOf } from '../../dtype/structured.js';
import { maskFor } from '../../ma/mask-input.js';
import { MaskedArray } from '../../ma/masked-array.js';
import { firstElement, flagView } from '../../ops/allocate.js';
import { Operand } from '../../ops/operand.js';
import { copyOf } from '../../ops/transfer.js';
import { rangeError, show } from '../../support/errors.js';
import { sameShape } from '../../support/shape.js';
import { corrupt } from '../corruption.js';
import { plainArray } from '../named-arrays.js';

const NAMES = ['data', 'mask', 'fill_value', 'hard_mask'];

export function membersOf(array: MaskedArray): [name: string, data: View][] {
  const { data, liveMask, dtype } = array.operand;
  // A view of some fields has gaps in its mask too, which NumPy's masks never do.
  const mask = liveMask?.dtype.members ? copyOf(liveMask, maskDTypeOf(dtype)) : liveMask;
  const views = [data, mask ?? flagView(false), checkFill(array.fillValue, dtype)];
  if (array.hardmask) views.push(flagView(true));
  return views.map((view, i) => [NAMES[i], view]);
}

const isFlag = (view: View): boolean => view.ndim === 0 && view.dtype.kind === 'b';

/** NumPy keeps its default as an int64 or a float64, even for data that cannot hold it. */
function isNumPyDefault(fill: View, data: View): boolean {
  if (fill.ndim > 0 || !isNumeric(fill.dtype) || fill.dtype.native.equals(data.dtype.native))
    return false;
  return [999_999, 1e20].includes(Number(firstElement(fill)));
}

export function maskedArrayOf(members: ReadonlyMap<string, View>): MaskedArray {
  const [data, mask = flagView(false), fill, hard = flagView(false)] = NAMES.map((name) =>
    members.get(name),
  );
  const found = [...members.keys()];
  if (data === undefined || !found.every((name) => NAMES.includes(name))) {
    const problem = `a masked array has the members ${show(NAMES)}, but these are ${show(found)}`;
    throw rangeError('FILE', `${problem}; use load for any other .npz`);
  }
  if (!isFlag(hard)) throw corrupt('hard_mask is not one bool');
  if (mask.ndim > 0 && !sameShape(mask.shape, data.shape))
    throw corrupt(`the mask has shape ${show(mask.shape)}, but the data ${show(data.shape)}`);
  try {
    const isNomask = isFlag(mask) && !firstElement(mask);
    const flags = isNomask ? null : maskFor(data, plainArray(mask));
    const array = new MaskedArray(new Operand(data, flags).withMask());
    if (fill && !isNumPyDefault(fill, data)) array.fillValue = plainArray(fill);
    return firstElement(hard) ? array.hardenMask() : array;
  } catch (cause) {
    throw corrupt((cause as Error).message, cause);
  }
}
