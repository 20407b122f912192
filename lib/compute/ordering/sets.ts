/** Arrays as sets. Masked is one value, which goes last, and NaN is a member of nothing. */
import { currentBackend } from '../../backend/current.js';
import { promote } from '../../dtype/casting.js';
import { isInteger, NUMERIC } from '../../dtype/dtype.js';
import { pickAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView, withRoom, zeroedView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { calculate, extremeOf } from '../../operand/integers.js';
import { both, compute, either, not, test } from '../../operand/kernels.js';
import { elementMask, hasMasked, truthOf, unionOf } from '../../operand/masks.js';
import { misfitsIn } from '../../operand/misfit.js';
import { Operand } from '../../operand/operand.js';
import { flattened, reshaped } from '../../operand/reshape.js';
import { searchLine } from '../../operand/sorted-lines.js';
import { differInUnit, nearestIn } from '../../operand/times/range.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import { upTo } from '../../support/shape.js';
import { concatenate } from '../arranging/join.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { filtered } from '../selection/filter.js';
import { take } from '../selection/take.js';
import { sort } from './sort.js';
import { unique, type UniqueExtra } from './unique.js';

/** Up to this many members, a comparison with each is faster than a search. */
const FEW_MEMBERS = 16;

/** How large a table may be, for each element and member. */
const TABLE_BYTES = 8;

function inCommon(a: Operand, b: Operand): Operand[] {
  const dtype = promote(a.dtype, b.dtype);
  return [a, b].map((operand) =>
    operand.dtype.equals(dtype) ? operand.map(withRoom) : cast(operand, dtype),
  );
}

function distinct(operand: Operand, ...extras: UniqueExtra[]): Operand[] {
  return unique(operand, { axis: null, equalNan: true, extras });
}

function equalFlags(a: Operand, b: View): View {
  return truthOf(applyUfunc('equal', [a, new Operand(b)]));
}

/** Looks integers up in a table of the range of the members. Null if that would be too wide. */
function lookedUp(values: Operand, members: View): View | null {
  const dtype = members.dtype.native;
  const all = { data: members, mask: null };
  const [min, max] = [extremeOf('min', all), extremeOf('max', all)];
  const span = max - min + 1n;
  if (span > TABLE_BYTES * (values.data.size + members.size)) return null;
  const [least, most] = [scalarView(dtype, min), scalarView(dtype, max)];
  const placesOf = (view: View): View => calculate('subtract', view, least);
  const table = zeroedView(NUMERIC.bool, [Number(span)]);
  currentBackend().scatter({
    array: withNewAxes(table, 0, members.shape),
    indices: [placesOf(members)],
    items: flagView(true, members.shape),
  });
  const nearest = compute('clip', dtype, dtype, values.data, least, most);
  const found = take(new Operand(table), new Operand(placesOf(nearest)), 0);
  return both(found.data, equalFlags(values, nearest));
}

function valuesIn(values: Operand, { data, liveMask }: Operand): View {
  const members = without(data, liveMask);
  if (members.size === 0) return zeroedView(NUMERIC.bool, values.shape);
  if (members.size <= FEW_MEMBERS)
    return upTo(members.size)
      .map((i) => equalFlags(values, pickAlong(members, 0, i)))
      .reduce(either);
  const found = isInteger(members.dtype) ? lookedUp(values, members) : null;
  if (found) return found;
  const sorted = sort(new Operand(members), { axis: 0 });
  // Without the last member, the search cannot give a place beyond the end.
  const places = searchLine(sliceAxis(sorted.data, 0, 0, members.size - 1), values, false);
  return equalFlags(values, take(sorted, new Operand(places), 0).data);
}

/** A record is a member if its first occurrence, with the set laid before it, is in the set. */
function recordsIn(records: Operand, set: Operand): View {
  const { int64 } = NUMERIC;
  const { size } = set.data;
  const joined = concatenate([flattened(set), flattened(records)]);
  const [, firsts, inverse] = distinct(joined, 'index', 'inverse');
  const own = inverse.map((view) => sliceAxis(view, 0, size, records.data.size));
  const places = take(firsts, reshaped(own, records.shape), 0);
  return test('less', int64, places.data, scalarView(int64, size));
}

/** The members that the dtype of the elements holds exactly, as only those can equal one. */
function possibleMembers(set: Operand, { dtype }: Operand): Operand | null {
  if (isInteger(dtype) && 'iuf'.includes(set.dtype.kind))
    return new Operand(copyOf(set.data, dtype), unionOf(set.liveMask, misfitsIn(set.data, dtype)));
  if (!differInUnit(dtype, set.dtype)) return null;
  const { data } = nearestIn(set, dtype);
  return new Operand(data, not(equalFlags(set, data)));
}

/** Flags the elements that are in `set`. */
function occurIn(elements: Operand, set: Operand): View {
  const possible = possibleMembers(set, elements);
  const [values, members] = possible ? [elements, possible] : inCommon(elements, set);
  if (values.dtype.members) return recordsIn(values, members);
  const flags = valuesIn(values, members);
  if (values.liveMask && hasMasked(set)) transfer(flags, flagView(true), values.liveMask);
  return flags;
}

/** Whether each element is in `set`, or with `invert` is not. A masked element gives masked. */
export function isin(elements: Operand, set: Operand, invert: boolean): Operand {
  const flags = occurIn(elements, set);
  const { liveMask } = elements;
  return elements.withData(
    invert ? not(flags) : flags,
    liveMask && copyOf(elementMask(liveMask, 'any')),
  );
}

export function union(a: Operand, b: Operand): Operand {
  return distinct(concatenate([flattened(a), flattened(b)]))[0];
}

/** The common values. With `indices`, then also where each first occurs in `a` and in `b`. */
export function intersection(a: Operand, b: Operand, indices: boolean): Operand[] {
  const [ours, theirs] = inCommon(a, b).map((set) =>
    indices ? distinct(set, 'index') : distinct(set),
  );
  const shared = occurIn(ours[0], theirs[0]);
  const results = ours.map((part) => filtered(part, shared));
  return indices ? [...results, filtered(theirs[1], occurIn(theirs[0], ours[0]))] : results;
}

function asSet(operand: Operand, assumeUnique: boolean): Operand {
  return assumeUnique ? flattened(operand) : distinct(operand)[0];
}

/** The values of `a` that `b` lacks, in the dtype of `a`. With `assumeUnique` they keep their order. */
export function difference(a: Operand, b: Operand, assumeUnique: boolean): Operand {
  const set = asSet(a, assumeUnique);
  return filtered(set, not(occurIn(set, b)));
}

/** The values that are in exactly one of the two. */
export function symmetricDifference(a: Operand, b: Operand, assumeUnique: boolean): Operand {
  const [ours, theirs] = inCommon(a, b).map((set) => asSet(set, assumeUnique));
  const parts = [difference(ours, theirs, true), difference(theirs, ours, true)];
  return sort(concatenate(parts), { axis: 0 });
}
