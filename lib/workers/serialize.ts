import { toArray } from '../array/convert.js';
import type { ArrayInput, KindOf, TagOfInput } from '../array/inputs.js';
import type { ArrayState } from '../array/state.js';
import { isGapless } from '../dtype/structured.js';
import { defaultFill } from '../ma/fill-values.js';
import { MaskedArray } from '../ma/masked-array.js';
import { axesInOrder, isContiguous } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { isDeepStrictEqual, types } from '../support/builtins.js';
import { checkBoolean, checkOptions } from '../support/options.js';
import { type ArrayMessage, FORMAT, type SerializedArray, VERSION } from './message.js';
import { isShared } from './shared.js';
import { encodeCopy, encodeView } from './views.js';

export interface SerializeOptions {
  /** Gives up the array's own buffers, if they hold nothing else. Posting then detaches them. */
  readonly transfer?: boolean;
}

/** Whether the elements are all that the buffer holds. Gaps in a view may be another's fields. */
function fillsBuffer(view: View, isOwner: boolean): boolean {
  const { dtype, memory, size, shape, strides } = view;
  const forward = view.withLayout(shape, strides.map(Math.abs));
  return (
    !dtype.hasobject &&
    (isOwner || isGapless(dtype)) &&
    size * dtype.itemsize === memory.bytes.buffer.byteLength &&
    isContiguous(forward.withAxes(axesInOrder(forward, 'K')))
  );
}

function maskingOf(array: ArrayState, isMoved: boolean): ArrayMessage['masking'] {
  if (!(array instanceof MaskedArray)) return null;
  const { data, liveMask } = array.operand;
  const staysInPlace = (mask: View): boolean =>
    isShared(mask) ? isShared(data) : isMoved && !array.sharedmask && fillsBuffer(mask, false);
  const fill = encodeCopy(array.fillView());
  return {
    mask: liveMask && (staysInPlace(liveMask) ? encodeView : encodeCopy)(liveMask),
    fill: isDeepStrictEqual(fill, encodeCopy(defaultFill(data.dtype))) ? null : fill,
    isHard: array.hardmask,
  };
}

/**
 * An array as a message for `postMessage` or `structuredClone`. It holds a copy of the elements,
 * unless they are in shared memory or `transfer` is set.
 *
 * @example
 * const message = serialize(ma.array([1, null]));
 * // Or worker.postMessage(message, message.transferList).
 * const received = structuredClone(message, { transfer: message.transferList });
 * deserialize(received).tolist(); // => [ 1, null ]
 */
export function serialize<A extends ArrayInput>(
  a: A,
  options?: SerializeOptions,
): SerializedArray<TagOfInput<A>, KindOf<A>>;
export function serialize(a: unknown, options?: SerializeOptions): ArrayMessage {
  const { transfer } = checkOptions('serialize', options, ['transfer']);
  const array = toArray(a);
  const { data: view } = array.operand;
  const { owndata, writeable } = array.flags;
  const isMoved = checkBoolean('transfer', transfer, false) && fillsBuffer(view, owndata);
  const data = isMoved || isShared(view) ? encodeView(view) : encodeCopy(view);
  const masking = maskingOf(array, isMoved);
  const transferList = [...new Set([data.buffer, masking?.mask?.buffer])].filter(
    (buffer): buffer is ArrayBuffer => types.isArrayBuffer(buffer) && buffer.byteLength > 0,
  );
  return { format: FORMAT, version: VERSION, transferList, data, writeable, masking };
}
