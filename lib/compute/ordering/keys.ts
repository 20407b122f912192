/** Records and rows as lists of keys without fields, the most significant first. */
import { NUMERIC, rawBytes } from '../../dtype/dtype.js';
import { pickAlong } from '../../memory/layout.js';
import { scalarView } from '../../operand/allocate.js';
import { Operand } from '../../operand/operand.js';
import { asLines, searchLine, sortLines } from '../../operand/sorted-lines.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import { upTo } from '../../support/shape.js';

/** With more columns than this, a sort for each costs more than ranking them all at once. */
const MOST_COLUMNS = 8;

/** The innermost fields, in order. Those in `leading` go first. */
export function leavesOf(operand: Operand, leading: readonly string[] = []): Operand[] {
  const { names } = operand.dtype;
  if (names === null) return [operand];
  return [...new Set([...leading, ...names])].flatMap((name) => leavesOf(operand.field(name)));
}

/** One key for each row of the last axis: the ranks of its elements, as bytes that sort alike. */
function rowKeys(rows: Operand, maskedFirst: boolean): Operand {
  const { data, liveMask } = rows;
  const sorted = sortLines(new Operand(without(data, liveMask)), { axis: 0 }).data;
  const digit = NUMERIC.int64.newbyteorder('>');
  const ranks = copyOf(searchLine(sorted, rows, true), digit, 'C');
  if (liveMask) transfer(ranks, scalarView(digit, maskedFirst ? 0 : sorted.size + 1), liveMask);
  const row = rawBytes(digit.itemsize * data.shape[data.ndim - 1]);
  return new Operand(pickAlong(ranks, data.ndim - 1, 0).withDType(row));
}

/** Keys of `ndim` axes. Any further axes of a leaf are compared in C order. */
export function keysOf(leaves: readonly Operand[], ndim: number, maskedFirst: boolean): Operand[] {
  return leaves.flatMap((leaf) => {
    if (leaf.data.ndim === ndim) return leaf;
    const rows = asLines(leaf, upTo(leaf.data.ndim).slice(ndim));
    if (rows.shape[ndim] > MOST_COLUMNS) return rowKeys(rows, maskedFirst);
    return upTo(rows.shape[ndim]).map((i) => rows.map((view) => pickAlong(view, ndim, i)));
  });
}
