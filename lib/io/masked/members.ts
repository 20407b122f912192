/** A masked array as named arrays, whose names are the keywords of `np.ma.array`. */
import { isNumeric } from '../../dtype/dtype.js';
import { maskDTypeOf } from '../../dtype/structured.js';
import { defaultFill } from '../../ma/fill-values.js';
import { maskFor } from '../../ma/mask-input.js';
import { MaskedArray } from '../../ma/masked-array.js';
import { isContiguous } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView } from '../../operand/allocate.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { isDeepStrictEqual } from '../../support/builtins.js';
import { rangeError, show } from '../../support/errors.js';
import { sameShape } from '../../support/shape.js';
import { corrupt } from '../corruption.js';
import { plainArray } from '../named-arrays.js';

const NAMES = ['data', 'mask', 'fill_value', 'hard_mask'];

export function membersOf(array: MaskedArray): [name: string, data: View][] {
  const { data, liveMask, dtype } = array.operand;
  // A view of some fields has gaps in its mask too, which NumPy's masks never do.
  const mask = liveMask?.dtype.members ? copyOf(liveMask, maskDTypeOf(dtype)) : liveMask;
  const views = [data, mask ?? flagView(false), array.fillView()];
  if (array.hardmask) views.push(flagView(true));
  return views.map((view, i) => [NAMES[i], view]);
}

const isFlag = (view: View): boolean => view.ndim === 0 && view.dtype.kind === 'b';

/** A default need not fit the data: 'N/A' keeps its length, and NumPy's numbers their 64 bits. */
function isUncastDefault(fill: View, data: View): boolean {
  if (fill.ndim > 0 || fill.dtype.members || fill.dtype.native.equals(data.dtype.native))
    return false;
  const value = firstElement(fill);
  if (isNumeric(fill.dtype)) return [999_999, 1e20].includes(Number(value));
  return isDeepStrictEqual(value, firstElement(defaultFill(data.dtype)));
}

/** Whether flags are already as `maskFor` would copy them. */
const isMaskOf = (data: View, flags: View): boolean =>
  flags.dtype.equals(maskDTypeOf(data.dtype)) &&
  sameShape(flags.shape, data.shape) &&
  [data, flags].every((view) => isContiguous(view));

/** The result takes over the memory of the members. */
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
    const flags = isNomask ? null : isMaskOf(data, mask) ? mask : maskFor(data, plainArray(mask));
    const array = new MaskedArray(new Operand(data, flags).withMask());
    if (fill && !isUncastDefault(fill, data)) array.fillValue = plainArray(fill);
    return firstElement(hard) ? array.hardenMask() : array;
  } catch (cause) {
    throw corrupt((cause as Error).message, cause);
  }
}
