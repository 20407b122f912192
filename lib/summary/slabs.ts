/** Cuts an array into boxes that fit the cache. The cut depends on the shape alone. */
import { sliceAxis } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { type Shape, sizeOf, upTo } from '../support/shape.js';

/** With fewer elements of each line in a slab, its tally would be nearly as large as the slab. */
const SHORTEST_RUN = 256;

export class Slabs {
  /** The shape of a slab. Those at the far ends are smaller. */
  readonly extents: Shape;
  /** How many slabs lie along each axis. */
  readonly grid: Shape;

  /** Each slab has at most `limit` elements. The lines run along `reduced`. */
  constructor(shape: Shape, reduced: readonly number[], limit: number) {
    const extents = shape.map(() => 1);
    const grow = (axes: readonly number[], size: number): void => {
      for (const axis of axes.toReversed()) {
        const room = Math.floor(size / (sizeOf(extents) / extents[axis]));
        extents[axis] = Math.max(extents[axis], Math.min(shape[axis], room));
      }
    };
    grow(reduced, Math.min(SHORTEST_RUN, limit));
    grow(upTo(shape.length), limit);
    this.extents = extents;
    this.grid = shape.map((extent, axis) => Math.ceil(extent / extents[axis]));
  }

  /** The slab at `place`. Further axes stay whole, and `single` ones have one index for a slab. */
  cut(view: View, place: readonly number[], single: readonly number[] = []): View {
    return place.reduce((part, index, axis) => {
      const extent = single.includes(axis) ? 1 : this.extents[axis];
      const start = index * extent;
      return sliceAxis(part, axis, start, Math.min(extent, view.shape[axis] - start));
    }, view);
  }
}
