/** Compares text of fixed width where it lies, without making a string of each element. */
import { forEachPlace } from '../../backend/values/elements.js';
import { NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { unwrittenView } from '../../operand/allocate.js';

/** Reads the byte or code point that is `shift` bytes into an item. Past its end that is 0. */
function unitReader({ memory, dtype }: View): (item: number, shift: number) => number {
  const [{ bytes }, { kind, itemsize, isLittleEndian }] = [memory, dtype];
  return kind === 'S'
    ? (item, shift) => (shift < itemsize ? bytes.getUint8(item + shift) : 0)
    : (item, shift) => (shift < itemsize ? bytes.getUint32(item + shift, isLittleEndian) : 0);
}

/** -1, 0 or 1 for each pair, as int8. Both views have one shape, and are both `S` or both `U`. */
export function orderOfText(a: View, b: View): View {
  const out = unwrittenView(NUMERIC.int8, a.shape);
  const { bytes: orders } = out.memory;
  const [unitOfA, unitOfB] = [unitReader(a), unitReader(b)];
  const [width, step] = [Math.max(a.dtype.itemsize, b.dtype.itemsize), a.dtype.alignment];
  forEachPlace([a, b], {}, (items, position) => {
    let difference = 0;
    for (let shift = 0; shift < width && difference === 0; shift += step)
      difference = unitOfA(items[0], shift) - unitOfB(items[1], shift);
    orders.setInt8(position, Math.sign(difference));
  });
  return out;
}
