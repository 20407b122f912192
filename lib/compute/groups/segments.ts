/** The members of each group, one group after another. */
import type { View } from '../../memory/view.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { argsortLines, searchLine, sortLines } from '../../operand/sorted-lines.js';
import { copyOf } from '../../operand/transfer.js';
import { positions } from '../creation/progression.js';
import type { Labels } from './labels.js';

export interface Segments {
  /** Of an integer dtype: C-order positions in the keys, rising within each group. Those of no group come last. */
  readonly order: View;
  /** int64, one more than there are groups: group `g` has `order[bounds[g]]` up to `order[bounds[g + 1]]`. */
  readonly bounds: View;
}

export function segmentsOf({ keys, codes }: Labels): Segments {
  const flat = flattened(new Operand(codes));
  const order = argsortLines(flat, { axis: 0 });
  const firsts = new Operand(copyOf(positions(keys.size + 1), codes.dtype));
  return { order, bounds: searchLine(sortLines(flat, { axis: 0 }).data, firsts, false) };
}
