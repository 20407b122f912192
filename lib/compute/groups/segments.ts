/** The members of each group, one group after another. */
import { currentBackend } from '../../backend/current.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { unwrittenView } from '../../operand/allocate.js';
import { calculate } from '../../operand/integers.js';
import { type Labels, MOST_CODES } from './codes.js';
import { sumsByCode } from './totals.js';

export interface Segments {
  /** uint32: C-order positions in the keys, rising within each group. Those of no group come last. */
  readonly order: View;
  /** int64, one more than there are groups: group `g` has `order[bounds[g]]` up to `order[bounds[g + 1]]`. */
  readonly bounds: View;
}

export function segmentsOf({ keys, codes }: Labels): Segments {
  const order = unwrittenView(NUMERIC.uint32, [codes.size]);
  const bounds = unwrittenView(NUMERIC.int64, [keys.size + 1]);
  currentBackend().segment({ codes, order, bounds });
  return { order, bounds };
}

/** How often each code below `count` occurs, as int64. */
export function countsByCode(codes: View, count: number): View {
  if (codes.size > MOST_CODES) return sumsByCode(codes, count, null, NUMERIC.int64);
  // Counting alone is several times as quick as a kernel that also reads values.
  const bounds = unwrittenView(NUMERIC.int64, [count + 1]);
  currentBackend().segment({ codes, order: null, bounds });
  return calculate('subtract', sliceAxis(bounds, 0, 1, count), sliceAxis(bounds, 0, 0, count));
}
