/** A stable sort that can pause, which the engine's cannot. */
import { CHUNK } from '../stream/stream.js';
import type { Work } from '../stream/work.js';

type Compare = (a: number, b: number) => number;

/** The engine sorts runs of this length, in about a chunk of comparisons each. */
const RUN = 256;

/** Merges the sorted runs [start, middle) and [middle, end) into the same places of `to`. */
function* merge(
  from: Uint32Array,
  to: Uint32Array,
  [start, middle, end]: readonly number[],
  compare: Compare,
): Work {
  let [left, right] = [start, middle];
  for (let first = start; first < end; first += CHUNK) {
    const last = Math.min(first + CHUNK, end);
    for (let i = first; i < last; i++) {
      const takesRight = left === middle || (right < end && compare(from[right], from[left]) < 0);
      to[i] = takesRight ? from[right++] : from[left++];
    }
    yield last - first;
  }
}

/** The positions below `length`, in the order of `compare`. It ends whatever that answers. */
export function* sortedPositions(length: number, compare: Compare): Work<Uint32Array> {
  let order = new Uint32Array(length);
  for (let start = 0; start < length; start += RUN) {
    const run = [];
    for (let i = start; i < Math.min(start + RUN, length); i++) run.push(i);
    order.set(run.toSorted(compare), start);
    yield run.length * Math.log2(RUN);
  }
  if (length <= RUN) return order;
  let spare = new Uint32Array(length);
  for (let width = RUN; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const bounds = [start, start + width, start + 2 * width].map((at) => Math.min(at, length));
      yield* merge(order, spare, bounds, compare);
    }
    [order, spare] = [spare, order];
  }
  return order;
}
