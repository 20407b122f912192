import { currentBackend } from '../backend/current.js';
import { isGapless } from '../dtype/structured.js';
import type { View } from '../memory/view.js';
import { upTo } from '../support/shape.js';
import { firstElement, unwrittenView, withRoom } from './allocate.js';
import { countValid } from './count.js';
import { copyOf } from './transfer.js';

/** A copy of the elements whose flag in `dropped` is not set, along one axis, in C order. */
export function without(
  view: View,
  dropped: View | null,
  count = Number(firstElement(countValid(view.shape, dropped, null, upTo(view.ndim)))),
): View {
  // The kernel moves whole items, and the gaps of a record may hold other fields.
  const data = isGapless(view.dtype) ? withRoom(view) : copyOf(view);
  const out = unwrittenView(view.dtype, [count]);
  currentBackend().compress({ data, mask: dropped }, out);
  return out;
}
