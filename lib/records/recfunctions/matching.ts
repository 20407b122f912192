/** Finds the rows whose keys are equal, by sorting. A key is a record, and NaN equals nothing. */
import { computeInto, positions } from '../../compute/creation/progression.js';
import { unique } from '../../compute/ordering/unique.js';
import { scan } from '../../compute/reductions/scan.js';
import { truePositions } from '../../compute/selection/nonzero.js';
import { repeat } from '../../compute/selection/repeat.js';
import { take } from '../../compute/selection/take.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView } from '../../operand/allocate.js';
import { both, compute, not, test } from '../../operand/kernels.js';
import { elementMask } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { argsortLines, searchLine } from '../../operand/sorted-lines.js';
import { transfer } from '../../operand/transfer.js';

export const JOIN_TYPES = ['inner', 'outer', 'leftouter'] as const;
export type JoinType = (typeof JOIN_TYPES)[number];

/** Positions to take from a table, then from the result of that, and so on. */
export type Rows = readonly Operand[];

/** For each row of a join, the rows that it is made of. */
export interface Matches {
  /** A row of all the keys. No positions at all stand for those of the left. */
  readonly key: Rows;
  /** Masked where that side has no row. */
  readonly left: Rows;
  readonly right: Rows;
}

export function takeRows(table: Operand, rows: Rows): Operand {
  return rows.reduce((taken, next) => take(taken, next, 0), table);
}

const { int64 } = NUMERIC;
const integer = (value: number): View => scalarView(int64, value);
const plus = (a: View, b: View): View => compute('add', int64, int64, a, b);
const minus = (a: View, b: View): View => compute('subtract', int64, int64, a, b);
const isLess = (a: View, b: View): View => test('less', int64, a, b);
export const pick = (values: View, at: View): View =>
  take(new Operand(values), new Operand(at), 0).data;
const orderOf = (values: View): View => argsortLines(new Operand(values), { axis: 0 });

/** For each key, its rank among the distinct ones; and how often each of those occurs. */
function ranksOf(keys: Operand): [ranks: View, counts: View] {
  const extras = ['inverse', 'counts'] as const;
  const [, ranks, counts] = unique(keys, { axis: null, equalNan: false, extras });
  return [ranks.data, counts.data];
}

/** The positions of the keys that occur more than once, by key and then by position. */
export function repeatedRows(keys: Operand, skipsMasked: boolean): View {
  const [ranks, counts] = ranksOf(keys);
  const repeats = pick(isLess(integer(1), counts), ranks);
  const skipped = skipsMasked && keys.liveMask && elementMask(keys.liveMask, 'all');
  const rows = truePositions(skipped ? both(repeats, not(skipped)) : repeats);
  return pick(rows, orderOf(pick(ranks, rows)));
}

interface Partners {
  /** The rows by key, and within a key those of the left first. The others follow this order. */
  readonly order: View;
  /** Where the rows of the other side with the same key start, and how many there are. */
  readonly firsts: View;
  readonly counts: View;
}

function partnersOf(keys: Operand, leftCount: number): Partners {
  // Twice the rank, plus 1 on the right: the partners of a row differ from it in the last bit.
  const [tags] = ranksOf(keys);
  computeInto(tags, 'add', tags, tags);
  const rightTags = sliceAxis(tags, 0, leftCount, tags.size - leftCount);
  computeInto(rightTags, 'add', rightTags, integer(1));
  const order = orderOf(tags);
  const sorted = pick(tags, order);
  const sought = new Operand(compute('bitwiseXor', int64, int64, sorted, integer(1)));
  const firsts = searchLine(sorted, sought, false);
  const counts = minus(searchLine(sorted, sought, true), firsts);
  if (keys.liveMask) transfer(counts, integer(0), pick(elementMask(keys.liveMask, 'any'), order));
  return { order, firsts, counts };
}

/**
 * Pairs each left row with every right row of the same key, in the order of the keys. `keys` has
 * those of the left and then those of the right. One with a masked part matches nothing.
 */
export function matchRows(keys: Operand, leftCount: number, type: JoinType): Matches {
  const { order, firsts, counts } = partnersOf(keys, leftCount);
  const isLeft = isLess(order, integer(leftCount));
  const isAlone = isLess(counts, integer(1));
  // From here on, `counts` says how many rows of the result each row leads.
  const isRight = not(isLeft);
  transfer(counts, integer(0), isRight);
  if (type !== 'inner')
    transfer(counts, integer(1), type === 'outer' ? isAlone : both(isAlone, isLeft));
  const places = positions(order.size);
  transfer(firsts, places, isAlone);

  const leaders = repeat(new Operand(places), counts, 0).data;
  const ends = scan('cumsum', new Operand(counts), { axis: 0, dtype: null, out: null }).data;
  const shifts = minus(plus(firsts, counts), ends);
  const key = pick(order, leaders);
  const partners = pick(order, plus(pick(shifts, leaders), positions(leaders.size)));
  return {
    key: [new Operand(key)],
    left: [new Operand(key, type === 'outer' ? pick(isRight, leaders) : null)],
    right: [
      new Operand(
        minus(partners, integer(leftCount)),
        type === 'inner' ? null : isLess(partners, integer(leftCount)),
      ),
    ],
  };
}
