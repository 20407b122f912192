/**
 * The kernels of this folder work on text, times and objects as JavaScript values, which C++ cannot
 * read. Both backends share them.
 */
import type { View } from '../../memory/view.js';
import { elementsOf } from '../../scalar/element.js';
import { locate } from '../../support/errors.js';
import { showShape, unravel } from '../../support/shape.js';
import { offsetReaderOf } from '../fallback/stream/items.js';
import { forEachChunk, maskReaderOf } from '../fallback/stream/stream.js';

/** Which elements a kernel passes over. */
export interface Skipping {
  readonly masks?: readonly (View | null)[];
  readonly where?: View | null;
}

/**
 * Visits views of one shape in C order, with the byte offset of the element in each. An error on
 * the way is told the index.
 */
export function forEachPlace(
  views: readonly View[],
  { masks = [], where = null }: Skipping,
  visit: (offsets: readonly number[], position: number) => void,
): void {
  const { size, shape } = views[0];
  const readers = views.map(offsetReaderOf);
  const readSkipped = maskReaderOf(masks, where, size);
  const offsets = views.map(() => 0);
  let position = 0;
  try {
    forEachChunk(size, (start, count) => {
      const [chunks, skipped] = [
        readers.map((read) => read(start, count)),
        readSkipped(start, count),
      ];
      for (let i = 0; i < count; i++, position++) {
        if (skipped[i]) continue;
        for (let k = 0; k < chunks.length; k++) offsets[k] = chunks[k][i];
        visit(offsets, position);
      }
    });
  } catch (error) {
    throw locate(error, shape.length === 0 ? '' : `at ${showShape(unravel(position, shape))}`);
  }
}

/** Calls `visit` with each element and its C-order position. */
export function forEachElement(
  view: View,
  skipping: Skipping,
  visit: (value: unknown, position: number) => void,
): void {
  const codec = elementsOf(view.dtype);
  forEachPlace([view], skipping, ([at], position) => visit(codec.read(view.memory, at), position));
}

/** out = apply(a, b), element for element, for one input or two. */
export function mapElements(
  out: View,
  [a, b]: readonly View[],
  skipping: Skipping,
  apply: (a: unknown, b: unknown, position: number) => unknown,
): void {
  const [results, first, second] = [out, a, b ?? a].map(({ dtype }) => elementsOf(dtype));
  forEachPlace(b ? [out, a, b] : [out, a], skipping, (at, position) => {
    const value = apply(first.read(a.memory, at[1]), b && second.read(b.memory, at[2]), position);
    results.write(out.memory, at[0], value);
  });
}
