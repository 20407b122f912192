/** Groups of equal keys. */
import { currentBackend } from '../../backend/current.js';
import { isInexact, NUMERIC } from '../../dtype/dtype.js';
import { partsOf, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import {
  firstElement,
  flagView,
  scalarView,
  unwrittenView,
  withRoom,
} from '../../operand/allocate.js';
import { filled } from '../../operand/assign.js';
import { anyTrue, compute, not } from '../../operand/kernels.js';
import { elementMask, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { countsOf } from '../../operand/times/nat.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { Complex } from '../../scalar/complex.js';
import { keysOf, leavesOf } from '../ordering/keys.js';
import { nanFlags } from '../ordering/unique.js';
import { take } from '../selection/take.js';
import { codeDType, extremesIn, integerIn } from './codes.js';

const { int64, uint32 } = NUMERIC;

interface Ranks {
  readonly codes: View;
  /** The C-order position at which each group first occurs. */
  readonly firsts: View;
}

/** Integers or times, less the least of them, if a table with a place for each would be small. */
function offsetsOf(column: View, mask: View | null): { offsets: View; span: number } | null {
  if (!'biumM'.includes(column.dtype.kind)) return null;
  const integers = countsOf(new Operand(column, mask));
  const extremes = extremesIn(integers);
  if (extremes === null) return null;
  const span = Number(integerIn(extremes[1]) - integerIn(extremes[0])) + 1;
  if (span > column.size / 2) return null;
  // The difference fits, so it does not matter that its terms wrap.
  const dtype = codeDType(span);
  const { data } = integers;
  const terms = data.dtype.equals(NUMERIC.int32) && dtype === uint32 ? data.withDType(dtype) : data;
  return { offsets: compute('subtract', dtype, dtype, terms, extremes[0]), span };
}

function ranksOf(columns: readonly View[], mask: View | null): Ranks {
  const [{ shape, size }] = columns;
  const { offsets, span = 0 } = (columns.length === 1 && offsetsOf(columns[0], mask)) || {};
  const codes = offsets ?? unwrittenView(uint32, shape);
  const [firsts, total] = [unwrittenView(uint32, [span || size]), unwrittenView(uint32, [])];
  const request = { columns: offsets ? [offsets] : columns, mask, span, codes, firsts };
  currentBackend().label({ ...request, count: total });
  const count = firstElement(total) as number;
  const narrowest = codeDType(count);
  return {
    codes: narrowest === codes.dtype ? codes : copyOf(codes, narrowest),
    firsts: copyOf(sliceAxis(firsts, 0, 0, count), int64),
  };
}

/** A sort tells complex NaNs apart by their other part, so they are all made the same. */
function withOneNaN(column: View): View {
  const flags = column.dtype.kind === 'c' ? nanFlags(new Operand(column)) : null;
  if (flags === null || !anyTrue(flags)) return column;
  return filled(new Operand(column, flags), scalarView(column.dtype, new Complex(NaN, NaN)));
}

/** New keys, without the sign that the first zero of their group happened to have. */
function withoutNegativeZero(keys: Operand): View {
  const floats = leavesOf(keys).filter(({ dtype }) => isInexact(dtype));
  for (const part of floats.flatMap(({ data }) => partsOf(data)))
    transfer(part, flagView(false), not(part));
  return keys.data;
}

/**
 * Groups the elements that are equal in each of `parts`, which have one shape, and have no masked
 * field. It gives each part's value for each group.
 */
export function distinctOf(parts: readonly Operand[]): { keys: View[]; codes: View } {
  const [{ shape }] = parts;
  const mask = unionOf(...parts.map(({ liveMask }) => liveMask && elementMask(liveMask, 'any')));
  const leaves = parts
    .flatMap((part) => leavesOf(part))
    .map(({ data, liveMask }) => new Operand(withOneNaN(withRoom(data)), liveMask));
  const columns = keysOf(leaves, shape.length, false).map(({ data }, _, all) =>
    // Only JavaScript can compare objects, but the addon can take it from there.
    data.dtype.hasobject && all.length > 1 ? ranksOf([data], mask).codes : data,
  );
  const { codes, firsts } = ranksOf(columns.length > 0 ? columns : [flagView(false, shape)], mask);
  const keys = parts.map(({ data }) => take(flattened(new Operand(data)), new Operand(firsts), 0));
  return { keys: keys.map(withoutNegativeZero), codes };
}
