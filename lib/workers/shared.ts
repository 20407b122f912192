import { requireBytes } from '../array/bytes.js';
import { toArray } from '../array/convert.js';
import type { ArrayInput, KindOf, TagOfInput } from '../array/inputs.js';
import type { ArrayOf } from '../array/kinds.js';
import { axesInOrder, packedStrides } from '../memory/layout.js';
import { allocating, Memory } from '../memory/memory.js';
import { View } from '../memory/view.js';
import { deferredMask } from '../operand/allocate.js';
import { Operand } from '../operand/operand.js';
import { transfer } from '../operand/transfer.js';
import { types } from '../support/builtins.js';
import { refuseOptions } from '../support/options.js';

export const isShared = ({ memory }: View): boolean =>
  types.isSharedArrayBuffer(memory.bytes.buffer);

/** Shared memory with the layout of a packed copy of `like`, holding `source` or else zeros. */
function sharedView(like: View, source: View | null): View {
  const { dtype, shape, size } = like;
  const bytes = size * dtype.itemsize;
  const memory = Memory.over(allocating(bytes, () => new SharedArrayBuffer(bytes)));
  // Or `shrinkMask` would part a mask from the other threads.
  memory.pin();
  const strides = packedStrides(shape, dtype.itemsize, axesInOrder(like, 'K'));
  const view = new View(memory, dtype, shape, strides, 0);
  if (source) transfer(view, source);
  return view;
}

/** A copy with its data and mask in SharedArrayBuffers, which `serialize` sends without copying. */
export function toShared<A extends ArrayInput>(a: A): ArrayOf<KindOf<A>, TagOfInput<A>>;
export function toShared(a: unknown): unknown {
  refuseOptions('toShared', arguments[1]);
  const array = toArray(a);
  const { data, mask, liveMask } = array.operand;
  requireBytes(data.dtype);
  const shared = sharedView(data, data);
  return array.derive(new Operand(shared, mask && sharedView(deferredMask(shared), liveMask)));
}
