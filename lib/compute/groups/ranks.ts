/** The values that each group would have at given ranks, if its valid members were sorted. */
import { wrap } from '../../array/state.js';
import { currentBackend } from '../../backend/current.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { unwrittenView, zeroedView } from '../../operand/allocate.js';
import { extremeOf } from '../../operand/integers.js';
import { keptAxes } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { countsOf } from '../../operand/times/nat.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { nanFlags } from '../ordering/unique.js';
import { take } from '../selection/take.js';
import { isShortReal } from '../statistics/median.js';
import type { Ranked } from '../statistics/ranks.js';
import { alongOneAxis, countGroups, foldGroups, type Grouped } from './grouped.js';
import { labelsOf } from './labels.js';
import { segmentsOf } from './segments.js';

/** The groups with the place of each value among the distinct ones in its stead, and those. */
export function asRanks(groups: Grouped): [ranks: Grouped, distinct: Operand] {
  const { keys, codes } = labelsOf(wrap(groups.input));
  const distinct = new Operand(copyOf(keys, groups.input.dtype.native));
  return [{ ...groups, input: new Operand(codes, groups.input.liveMask) }, distinct];
}

function selectReals(groups: Grouped, ranks: View): View {
  const { axis, labels } = groups;
  const others = keptAxes(ranks.ndim - 1, [axis]);
  const { live } = alongOneAxis(groups).map((view) => view.withAxes([...others, axis]));
  const out = unwrittenView(live.data.dtype.native, ranks.shape);
  const byGroup = [axis, ...others, ranks.ndim - 1];
  const { order, bounds } = segmentsOf(labels);
  currentBackend().selectGroups({
    input: live,
    order,
    bounds,
    ranks: ranks.withAxes(byGroup),
    out: out.withAxes(byGroup),
  });
  return out;
}

/** Where the extreme of a group is NaN or NaT, so is its value at every rank. */
function spreadingNaN(values: View, extremes: View): View {
  const each = withNewAxes(extremes, extremes.ndim, [1]);
  const isNaN = nanFlags(new Operand(each));
  if (isNaN) transfer(values, each, isNaN);
  return values;
}

function selectRanks(groups: Grouped, ranks: View): View {
  const { input } = groups;
  const { native } = input.dtype;
  if (input.data.size === 0) return zeroedView(native, ranks.shape);
  if (isShortReal(native)) return selectReals(groups, ranks);
  if (isTime(native)) {
    // NaT is the least count.
    const counts = { ...groups, input: countsOf(input) };
    const least = foldGroups(counts, 'min', NUMERIC.int64).data;
    return spreadingNaN(selectReals(counts, ranks).withDType(native), least.withDType(native));
  }
  const [places, distinct] = asRanks(groups);
  if (distinct.data.size === 0) return zeroedView(native, ranks.shape);
  const valuesAt = (found: View): View => take(distinct, new Operand(found), 0).data;
  const greatest = foldGroups(places, 'max', places.input.dtype).data;
  return spreadingNaN(valuesAt(selectReals(places, ranks)), valuesAt(greatest));
}

export function rankedGroups(groups: Grouped): Ranked {
  const counts = countGroups(groups);
  return {
    input: groups.input.withMask(),
    counts,
    length: Number(extremeOf('max', { data: counts, mask: null })),
    areFull: false,
    at: (ranks) => selectRanks(groups, ranks),
  };
}
