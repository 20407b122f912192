/** Finding flags, and moving items to and from the places that indices name. */
import { NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { rangeError } from '../../support/errors.js';
import { upTo } from '../../support/shape.js';
import type { PickRequest } from '../types.js';
import { itemMover, offsetReaderOf } from './stream/items.js';
import { maskReaderOf, readerOf, writerOf } from './stream/stream.js';
import { inChunks, type Work } from './stream/work.js';

export function* nonzero(flags: View, out: View): Work {
  const [readFlags, write] = [
    maskReaderOf([flags], null, flags.size),
    writerOf(out, NUMERIC.float64),
  ];
  let found = 0;
  yield* inChunks(flags.size, (start, count) => {
    const set = readFlags(start, count);
    const positions = [];
    for (let i = 0; i < count; i++) if (set[i]) positions.push(start + i);
    if (found + positions.length <= out.size) write(found, positions.length, positions);
    found += positions.length;
  });
  if (found !== out.size) throw rangeError('BACKEND', 'the flags changed during the operation');
}

/** Gives the byte offset in the array that goes with each of the items [start, start + count). */
function placeReaderOf({
  array,
  indices,
  items,
}: PickRequest): (start: number, count: number) => Float64Array {
  const readOrigins = offsetReaderOf(array.withAxes(upTo(items.ndim)));
  const readers = indices.map((view) => readerOf(view, NUMERIC.int64));
  return (start, count) => {
    const places = readOrigins(start, count);
    readers.forEach((read, which) => {
      const [extent, stride] = [array.shape[items.ndim + which], array.strides[items.ndim + which]];
      const values = read(start, count) as Record<number, bigint>;
      for (let i = 0; i < count; i++) {
        const index = Number(values[i]);
        if (index < -extent || index >= extent) {
          throw rangeError(
            'INDEX',
            `index ${values[i]} is out of range for an axis of size ${extent}`,
          );
        }
        places[i] += (index < 0 ? index + extent : index) * stride;
      }
    });
    return places;
  };
}

function* forEachPair(request: PickRequest, visit: (place: number, item: number) => void): Work {
  const { items } = request;
  const [readPlaces, readItems] = [placeReaderOf(request), offsetReaderOf(items)];
  // Every index is checked before anything moves.
  yield* inChunks(items.size, readPlaces);
  yield* inChunks(items.size, (start, count) => {
    const [places, offsets] = [readPlaces(start, count), readItems(start, count)];
    for (let i = 0; i < count; i++) visit(places[i], offsets[i]);
  });
}

export function* gather(request: PickRequest): Work {
  yield* forEachPair(request, itemMover(request.array, request.items));
}

export function* scatter(request: PickRequest): Work {
  const move = itemMover(request.items, request.array);
  yield* forEachPair(request, (place, item) => move(item, place));
}
