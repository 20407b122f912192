/** Finds the rows whose keys are equal, in the order of the left table. */
import { concatenate } from '../../compute/arranging/join.js';
import { positions } from '../../compute/creation/progression.js';
import { applyUfunc } from '../../compute/elementwise/dispatch.js';
import { sidesOf } from '../../compute/groups/bins.js';
import { requireCountable } from '../../compute/groups/codes.js';
import { distinctOf } from '../../compute/groups/distinct.js';
import { countsByCode, segmentsOf } from '../../compute/groups/segments.js';
import { scan } from '../../compute/reductions/scan.js';
import { truePositions } from '../../compute/selection/nonzero.js';
import { repeat } from '../../compute/selection/repeat.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, zeroedView } from '../../operand/allocate.js';
import { calculate, extremeOf } from '../../operand/integers.js';
import { anyTrue, not } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { type JoinType, type Matches, pick, type Rows, takeRows } from './matching.js';

const { int64 } = NUMERIC;

/** Left rows, and the right row of each, masked if it has none. */
type Pairs = [left: Rows, right: Rows];

/** The right rows by group, and for each code, where its partners start among them and their number. */
interface Index {
  readonly order: View;
  readonly firsts: View;
  readonly counts: View;
}

/** A count for each group, and 0 for those that match nothing: NaN, and last, the masked keys. */
function matchable(counts: View, distinct: View): View {
  const result = zeroedView(int64, [distinct.size + 1]);
  const { data: isItself } = applyUfunc('equal', [new Operand(distinct), new Operand(distinct)]);
  transfer(sliceAxis(result, 0, 0, distinct.size), counts, isItself);
  return result;
}

function indexOf(distinct: View, codes: View, hasMasked: boolean): Index {
  const { order, bounds } = segmentsOf({ keys: distinct, codes });
  const [starts, ends] = sidesOf(bounds);
  const counts = matchable(calculate('subtract', ends, starts), distinct);
  // A code without partners may point one past the end.
  const rows = concatenate([new Operand(order), new Operand(zeroedView(int64, [1]))]);
  const inUse = (view: View): View => sliceAxis(view, 0, 0, distinct.size + Number(hasMasked));
  return { order: rows.data, firsts: inUse(bounds), counts: inUse(counts) };
}

/** Where no key has several partners, each left row looks its own up. */
function singlePairs({ order, firsts, counts }: Index, codes: View, keepsAlone: boolean): Pairs {
  const [rows, lacks] = [pick(order, firsts), not(counts)];
  if (!anyTrue(lacks)) return [[], [new Operand(rows), new Operand(codes)]];
  if (keepsAlone) return [[], [new Operand(rows, lacks), new Operand(codes)]];
  const left = truePositions(pick(not(lacks), codes));
  return [[new Operand(left)], [new Operand(pick(rows, pick(codes, left)))]];
}

function repeatedPairs({ order, firsts, counts }: Index, codes: View, keepsAlone: boolean): Pairs {
  const leads = pick(keepsAlone ? calculate('maximum', counts, 1) : counts, codes);
  const left = repeat(new Operand(positions(codes.size)), leads, 0).data;
  const ends = scan('cumsum', new Operand(leads), { axis: 0, dtype: null, out: null }).data;
  const shifts = calculate('subtract', calculate('add', pick(firsts, codes), leads), ends);
  const right = pick(order, calculate('add', pick(shifts, left), positions(left.size)));
  const isAlone = keepsAlone ? pick(pick(not(counts), codes), left) : null;
  return [[new Operand(left)], [new Operand(right, isAlone)]];
}

/**
 * As `matchRows`, but each left row comes in its turn, with its partners in theirs. The right rows
 * that only an outer join keeps come last.
 */
export function lookUpRows(keys: Operand, leftCount: number, type: JoinType): Matches {
  requireCountable('rows', keys.data.size);
  const {
    keys: [distinct],
    codes,
  } = distinctOf([keys]);
  const leftCodes = sliceAxis(codes, 0, 0, leftCount);
  const rightCodes = sliceAxis(codes, 0, leftCount, codes.size - leftCount);
  const index = indexOf(distinct, rightCodes, keys.liveMask !== null);
  const hasRepeats = extremeOf('max', { data: index.counts, mask: null }) > 1n;
  const [left, right] = (hasRepeats ? repeatedPairs : singlePairs)(
    index,
    leftCodes,
    type !== 'inner',
  );
  if (type !== 'outer') return { key: left, left, right };
  const onLeft = matchable(countsByCode(leftCodes, distinct.size), distinct);
  const extra = truePositions(pick(not(onLeft), rightCodes));
  const rows = left.at(0) ?? new Operand(positions(leftCount));
  const absent = new Operand(extra, flagView(true, extra.shape));
  return {
    key: [concatenate([rows, new Operand(calculate('add', extra, leftCount))])],
    left: [concatenate([rows, absent])],
    right: [concatenate([takeRows(right[0], right.slice(1)), new Operand(extra)])],
  };
}
