/** The bytes of an array for a file, a piece at a time, so that none needs a second whole copy. */
import { type DType, partOf, rawBytes } from '../dtype/dtype.js';
import { isGapless } from '../dtype/structured.js';
import { blocksOf, fieldView, isContiguous } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { zeroedView } from '../operand/allocate.js';
import { copyOf, transfer } from '../operand/transfer.js';

export const CHUNK_BYTES = 2 ** 22;

/** An x87 long double leaves the rest of its item unused, and C leaves anything there. */
const X87_BYTES = 10;

function holdsX87({ base, subdtype }: DType): boolean {
  if (subdtype) return holdsX87(base);
  return base.members?.some(({ dtype }) => holdsX87(dtype)) ?? !!base.type.format?.storesLeadingBit;
}

export function clearX87Padding(view: View): void {
  const { dtype } = view;
  if (!holdsX87(dtype)) return;
  if (dtype.members) {
    for (const field of dtype.members) clearX87Padding(fieldView(view, field));
    return;
  }
  const { itemsize } = partOf(dtype);
  const padding = rawBytes(itemsize - X87_BYTES);
  for (let at = dtype.isLittleEndian ? X87_BYTES : 0; at < dtype.itemsize; at += itemsize)
    transfer(view.withDType(padding, at), zeroedView(padding, []));
}

/** The elements in C order as `dtype`, with zeros in all padding. A chunk may be a live view. */
export function* chunksOf(view: View, dtype = view.dtype): Generator<Uint8Array> {
  if (dtype.itemsize === 0) return;
  const isReady = dtype.equals(view.dtype) && isGapless(dtype) && !holdsX87(dtype);
  for (const block of blocksOf(view, CHUNK_BYTES / dtype.itemsize)) {
    const packed = isReady && isContiguous(block) ? block : copyOf(block, dtype, 'C');
    if (!isReady) clearX87Padding(packed);
    yield packed.memory.slice(packed.offset, packed.size * dtype.itemsize);
  }
}
