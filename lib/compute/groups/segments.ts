/** The members of each group, one group after another. */
import { currentBackend } from '../../backend/current.js';
import { NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { unwrittenView } from '../../operand/allocate.js';
import type { Labels } from './codes.js';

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
