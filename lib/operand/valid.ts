import { currentBackend } from '../backend/current.js';
import { NUMERIC } from '../dtype/dtype.js';
import { isGapless } from '../dtype/structured.js';
import { broadcastView } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { type Shape, upTo } from '../support/shape.js';
import { firstElement, scalarView, unwrittenView, withRoom } from './allocate.js';
import { folded, keptAxes } from './kernels.js';
import { copyOf } from './transfer.js';

/** How many elements along `axes` are unmasked and selected, as int64. */
export function countValid(
  shape: Shape,
  mask: View | null,
  where: View | null,
  axes: readonly number[],
): View {
  const { int64 } = NUMERIC;
  if (mask === null && where === null) {
    const length = axes.reduce((count, axis) => count * shape[axis], 1);
    const kept = keptAxes(shape.length, axes).map((axis) => shape[axis]);
    return copyOf(broadcastView(scalarView(int64, length), kept));
  }
  const ones = broadcastView(scalarView(int64, 1), shape);
  return folded({ data: ones, mask }, { kernel: 'sum', dtype: int64, axes, where });
}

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
