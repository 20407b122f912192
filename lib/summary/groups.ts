/** Tallies with an axis of groups: making them, and merging those of different keys. */
import { wrap } from '../array/state.js';
import type { GroupKernel } from '../backend/fallback/groups/statistics.js';
import { concatenate } from '../compute/arranging/join.js';
import { countGroups, foldGroups, type Grouped, groupsShape } from '../compute/groups/grouped.js';
import { labelsOf } from '../compute/groups/labels.js';
import { foldGroupsInto } from '../compute/groups/totals.js';
import { take } from '../compute/selection/take.js';
import { type DType, NUMERIC } from '../dtype/dtype.js';
import { isText } from '../dtype/families.js';
import { sliceAxis } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { flagView } from '../operand/allocate.js';
import { filled } from '../operand/assign.js';
import { Operand } from '../operand/operand.js';
import { asCounts } from '../operand/routing.js';
import { copyOf } from '../operand/transfer.js';
import { rangeError, typeError } from '../support/errors.js';
import { sameShape, type Shape, showShape } from '../support/shape.js';
import type { Contents } from './json.js';
import { merged } from './merge.js';
import { centerOf, isTally, type Tallies, tallyOf, unwrittenTally } from './tally.js';

function holdsObjects({ base }: DType): boolean {
  return base.members?.some(({ dtype }) => holdsObjects(dtype)) ?? base.kind === 'O';
}

/** A copy that nobody else can change. */
export function ownKeys(keys: View): View {
  if (!holdsObjects(keys.dtype)) return copyOf(keys, keys.dtype.native);
  throw typeError('DTYPE', 'by cannot hold objects, which have no JSON; cast them to text first');
}

export function measureGroups(groups: Grouped): Tallies {
  const { input, labels, axis } = groups;
  const { names, native } = input.dtype;
  if (names)
    return new Map(
      names.map((name) => [name, measureGroups({ ...groups, input: input.field(name) })]),
    );
  const tally = { ...unwrittenTally(native, groupsShape(groups)), count: countGroups(groups) };
  const lines = { codes: labels.codes, axis, values: asCounts(input.data) };
  const fold = (kernel: GroupKernel, data?: View, centers: View | null = null): void => {
    if (data === undefined) return;
    const { dtype } = centers ?? data;
    const masks = [input.liveMask, null] as const;
    foldGroupsInto({ data, mask: null }, { ...lines, kernel, dtype, masks, centers });
  };
  fold('min', tally.min);
  fold('max', tally.max);
  fold('sum', tally.sum);
  fold('sum', tally.low);
  if (!tally.sum || !tally.variance) return tally;
  const centers = centerOf(tally.sum, tally.count);
  fold('residual', tally.residual, centers);
  fold('var', tally.variance, centers);
  return tally;
}

/** Whether keys of both compare as they are. Only the length of text may differ. */
function areAlike(a: DType, b: DType): boolean {
  if (a.subdtype || b.subdtype) return sameShape(a.shape, b.shape) && areAlike(a.base, b.base);
  const [ours, theirs] = [a.members, b.members];
  if (!ours || !theirs) return isText(a) ? a.kind === b.kind : a.native.equals(b.native);
  return (
    ours.length === theirs.length &&
    ours.every(({ name, dtype }, i) => name === theirs[i].name && areAlike(dtype, theirs[i].dtype))
  );
}

/** The keys of one and then those of the other. Where there are none, their dtype does not count. */
function joined(ours: View, theirs: View): Operand {
  if (ours.size === 0 || theirs.size === 0) return new Operand(ours.size > 0 ? ours : theirs);
  if (areAlike(ours.dtype, theirs.dtype))
    return concatenate([new Operand(ours), new Operand(theirs)]);
  const [given, expected] = [theirs, ours].map(({ dtype }) => dtype.toString());
  throw typeError('DTYPE', `cannot merge keys of dtype ${given} into keys of dtype ${expected}`);
}

/** The entries at `places` along `axis`, and an empty one where a place is masked. */
function rearranged(tallies: Tallies, places: Operand, axis: number): Tallies {
  if (!isTally(tallies))
    return new Map(Array.from(tallies, ([name, own]) => [name, rearranged(own, places, axis)]));
  return tallyOf(tallies.dtype, (name) =>
    filled(take(new Operand(tallies[name] as View), places, axis), flagView(false)),
  );
}

export function mergedByKey(ours: Contents, theirs: Contents): Contents {
  if (!ours.by || !theirs.by)
    throw rangeError('SHAPE', 'cannot merge a summary by keys with one without');
  const { axis } = ours.by;
  const [shape, other] = [ours.shape, theirs.shape] as Shape[];
  if (theirs.by.axis !== axis || !sameShape(shape.with(axis, 0), other.with(axis, 0))) {
    const given = `shape ${showShape(other)} with keys along axis ${theirs.by.axis}`;
    const expected = `${showShape(shape)} with keys along axis ${axis}`;
    throw rangeError('SHAPE', `cannot merge a summary of ${given} into one of ${expected}`);
  }
  const { keys, codes } = labelsOf(wrap(joined(ours.by.keys, theirs.by.keys)));
  const aligned = (tallies: Tallies, start: number, count: number): Tallies => {
    const labels = { keys, codes: sliceAxis(codes, 0, start, count) };
    const input = new Operand(flagView(true, [count]));
    const places = foldGroups({ input, labels, axis: 0 }, 'first', NUMERIC.bool, NUMERIC.int64);
    return rearranged(tallies, places, axis);
  };
  const tallies = merged([
    aligned(ours.tallies, 0, shape[axis]),
    aligned(theirs.tallies, shape[axis], other[axis]),
  ]);
  return { shape: shape.with(axis, keys.size), tallies, by: { keys, axis } };
}
