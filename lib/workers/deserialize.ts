import type { ArrayOf, Kind } from '../array/kinds.js';
import { type ArrayState, wrap } from '../array/state.js';
import type { DType } from '../dtype/dtype.js';
import type { DTypeTag } from '../dtype/names.js';
import { maskDTypeOf } from '../dtype/structured.js';
import { MaskedArray } from '../ma/masked-array.js';
import type { View } from '../memory/view.js';
import { Operand } from '../operand/operand.js';
import { isPlainObject, refuseOptions } from '../support/options.js';
import { sameShape } from '../support/shape.js';
import { decoding, expect } from '../support/untrusted.js';
import { FORMAT, type SerializedArray, VERSION } from './message.js';
import { isShared } from './shared.js';
import { decodeView } from './views.js';

function holdsBools({ base, subdtype, members, kind }: DType): boolean {
  if (subdtype) return holdsBools(base);
  return members?.every(({ dtype }) => holdsBools(dtype)) ?? kind === 'b';
}

function decodeMask(message: unknown, data: View): View {
  const mask = decodeView(message, false);
  const fits = holdsBools(mask.dtype) && maskDTypeOf(mask.dtype).equals(maskDTypeOf(data.dtype));
  expect(fits, 'a mask with a bool for each value', mask.dtype.toString());
  expect(sameShape(mask.shape, data.shape), 'a mask with the shape of the data', mask.shape);
  if (isShared(mask)) mask.memory.pin();
  return mask;
}

function maskedArray(data: View, masking: unknown): ArrayState {
  expect(isPlainObject(masking), 'a mask, a fill value and a hardness', masking);
  const { mask, fill, isHard } = masking;
  expect(typeof isHard === 'boolean', 'true or false', isHard);
  const operand = new Operand(data, mask === null ? null : decodeMask(mask, data)).withMask();
  const fillValue = fill === null ? null : wrap(new Operand(decodeView(fill)));
  return new MaskedArray(operand).configure({ fillValue, hardMask: isHard });
}

/** The array that `serialize` made a message of, over that message's buffers. Anything else throws. */
export function deserialize<D extends DTypeTag, K extends Kind>(
  message: SerializedArray<D, K>,
): ArrayOf<K, D>;
export function deserialize(message: unknown): ArrayOf<Kind, DTypeTag>;
export function deserialize(message: unknown): unknown {
  refuseOptions('deserialize', arguments[1]);
  return decoding('a serialized array', () => {
    expect(isPlainObject(message), 'an object', message);
    const { format, version, writeable, masking } = message;
    expect(format === FORMAT, `format '${FORMAT}'`, format);
    expect(version === VERSION, `version ${VERSION}`, version);
    expect(typeof writeable === 'boolean', 'true or false', writeable);
    const data = decodeView(message.data);
    const array = masking === null ? wrap(new Operand(data)) : maskedArray(data, masking);
    return writeable ? array : array.locked();
  });
}
