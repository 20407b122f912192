/** The reductions of groups, of any dtype: each kind goes its own way from here. */
import { flatValues } from '../../array/values/to-values.js';
import type { GroupKernel } from '../../backend/fallback/groups/statistics.js';
import type { ReductionName } from '../../backend/fallback/reduce/reducers.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isText, isTime } from '../../dtype/families.js';
import { sliceAxis, withNewAxes } from '../../memory/layout.js';
import { flagView, zeroedView } from '../../operand/allocate.js';
import { compute, not } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { sameShape, showShape } from '../../support/shape.js';
import { runReduction } from '../reductions/calls.js';
import { inDType } from '../reductions/dispatch.js';
import { requireNumbers } from '../reductions/reduce.js';
import { loopOf } from '../reductions/rules.js';
import { reduceTimes, type Sets } from '../reductions/times.js';
import { take, takeAlongAxis } from '../selection/take.js';
import {
  alongOneAxis,
  countGroups,
  foldGroups,
  foldValid,
  type Grouped,
  groupsShape,
} from './grouped.js';
import { asRanks } from './ranks.js';
import { segmentsOf } from './segments.js';

export type GroupReduction = Exclude<ReductionName, 'ptp'>;

interface Settings {
  readonly dtype?: DType | null;
  readonly ddof?: number;
}

const { bool, float64, int64 } = NUMERIC;
const ORDERING: readonly string[] = ['min', 'max', 'argmin', 'argmax'];
const givesPositions = (name: string): boolean => name === 'argmin' || name === 'argmax';

function reduceNumbers(name: ReductionName, groups: Grouped, settings: Settings): Operand {
  const { kernel, dtype, result } = loopOf(
    name,
    groups.input.dtype,
    settings.dtype?.native ?? null,
  );
  if (kernel !== 'var' && kernel !== 'std')
    return foldGroups(groups, kernel as GroupKernel, dtype, result);
  const centers = foldGroups(groups, 'mean', dtype, promote(dtype, float64)).data;
  return foldGroups(groups, kernel, dtype, result, { centers, ddof: settings.ddof });
}

/** Text has the extremes of its ranks. */
function reduceText(name: GroupReduction, groups: Grouped): Operand {
  const [ranks, distinct] = asRanks(groups);
  const found = reduceNumbers(name, ranks, {});
  return givesPositions(name) ? found : take(distinct, found, 0);
}

/** What has no kernel goes one group at a time, or is refused, as its reduction has it. */
function reduceEach(name: GroupReduction, groups: Grouped, { ddof }: Settings): Operand {
  const [{ axis }, input] = [groups, alongOneAxis(groups).withMask()];
  const reduced = (rows: Operand): Operand =>
    runReduction(
      name,
      take(input, rows, axis),
      { ddof },
      { axes: [axis], keepdims: true, out: null },
    );
  const { dtype } = reduced(new Operand(zeroedView(int64, [0])));
  const shape = groupsShape(groups);
  const [data, mask] = [zeroedView(dtype, shape), copyOf(flagView(true, shape))];
  const { order, bounds } = segmentsOf(groups.labels);
  const ends = flatValues(new Operand(bounds)).map(Number);
  for (let group = 0; group < shape[axis]; group++) {
    const count = ends[group + 1] - ends[group];
    if (count === 0) continue;
    const rows = new Operand(copyOf(sliceAxis(order, 0, ends[group], count), int64));
    const found = givesPositions(name) ? take(rows, reduced(rows), 0) : reduced(rows);
    transfer(sliceAxis(data, axis, group, 1), found.data);
    transfer(sliceAxis(mask, axis, group, 1), found.liveMask ?? flagView(false));
  }
  return new Operand(data, mask);
}

export function reduceGroups(name: GroupReduction, given: Grouped, settings: Settings): Operand {
  const input = inDType(given.input, name === 'all' || name === 'any' ? bool : settings.dtype);
  const groups = { ...given, input };
  if (isNumeric(input.dtype)) return reduceNumbers(name, groups, settings);
  if (isText(input.dtype) && ORDERING.includes(name)) return reduceText(name, groups);
  const sets: Sets = {
    reduce: (step, counts, { dtype }) =>
      reduceNumbers(step, { ...groups, input: counts }, { dtype }),
    count: () => countGroups(groups),
  };
  const unused = { axes: [], keepdims: false, out: null };
  const times = isTime(input.dtype) ? reduceTimes(name, input, unused, sets) : null;
  return times ?? reduceEach(name, groups, settings);
}

export function endOfGroups(end: 'first' | 'last', groups: Grouped): Operand {
  return takeAlongAxis(alongOneAxis(groups), foldValid(groups, end), groups.axis);
}

function weightsFor(
  { input: { shape }, labels: { codes }, axis }: Grouped,
  given: Operand,
): Operand {
  requireNumbers('weights', given.dtype);
  if (sameShape(given.shape, shape)) return given;
  const [before, after] = [shape.slice(0, axis), shape.slice(axis + codes.ndim)];
  if (sameShape(given.shape, codes.shape))
    return given.map((view) => withNewAxes(withNewAxes(view, view.ndim, after), 0, before));
  const expected = [...new Set([codes.shape, shape].map((each) => showShape(each)))].join(' or ');
  throw rangeError('SHAPE', `weights must have shape ${expected}, got ${showShape(given.shape)}`);
}

/** An element counts only if its weight is valid too. A group whose weights sum to 0 is masked. */
export function averageGroups(groups: Grouped, given: Operand): Operand {
  const [{ input }, weights] = [groups, weightsFor(groups, given)];
  requireNumbers('average', input.dtype);
  const dtype = promote(isInexact(input.dtype) ? input.dtype : float64, weights.dtype);
  const wide = promote(dtype, float64);
  const masks = [input.liveMask, weights.liveMask] as const;
  const sums = foldGroups(groups, 'sum', wide, wide, { masks, weights: weights.data }).data;
  const totals = foldGroups(groups, 'sum', wide, wide, { masks, values: weights.data }).data;
  return new Operand(compute('divide', wide, dtype, sums, totals), not(totals));
}
