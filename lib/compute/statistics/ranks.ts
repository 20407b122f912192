/** The values that each line would have at given ranks, if its valid elements were sorted. */
import { currentBackend } from '../../backend/current.js';
import type { MaskedView } from '../../backend/types.js';
import { isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { inMemoryOrder, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { compute, folded, keptAxes } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { asLines, sortLines } from '../../operand/sorted-lines.js';
import { countsOf, isNaT } from '../../operand/times/nat.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { countValid } from '../../operand/valid.js';
import { sizeOf } from '../../support/shape.js';
import { nanFlags } from '../ordering/unique.js';
import { takeAlongAxis } from '../selection/take.js';

const { int64 } = NUMERIC;

/** A backend may take a pass for each rank. Beyond this many, one sort is sooner done. */
const MOST_SELECTIONS = 16;

const withLastAxis = (view: View): View => withNewAxes(view, view.ndim, [1]);

/** The input of a selection. The order of the elements in a line is free. */
export function linesToSelect({ data, liveMask }: Operand, axes: readonly number[]): MaskedView {
  const order = [...keptAxes(data.ndim, axes), ...inMemoryOrder(data, axes)];
  return { data: data.withAxes(order), mask: liveMask && liveMask.withAxes(order) };
}

function selectNumbers(numbers: Operand, axes: readonly number[], ranks: View): View {
  const out = unwrittenView(numbers.dtype.native, ranks.shape);
  const input = linesToSelect(numbers, axes);
  currentBackend().select({ input, lineAxes: axes.length, ranks, out });
  return out;
}

function selectTimes(times: Operand, axes: readonly number[], ranks: View): View {
  const counts = countsOf(times);
  const values = selectNumbers(counts, axes, ranks);
  // NaT is the smallest count, so the minimum shows whether a line has one.
  const least = withLastAxis(folded(counts.live, { kernel: 'min', dtype: int64, axes }));
  transfer(values, least, isNaT(least));
  return values.withDType(times.dtype.native);
}

/** As selectRanks, from lines along the last axis that are sorted and not empty. */
export function pickRanks(sorted: Operand, ranks: View): View {
  const { data, liveMask, shape } = sorted;
  const axis = data.ndim - 1;
  const pick = (places: View): Operand =>
    takeAlongAxis(new Operand(data), new Operand(places), axis);
  const counts = withLastAxis(countValid(shape, liveMask, null, [axis]));
  const greatest = pick(compute('subtract', int64, int64, counts, scalarView(int64, 1)));
  const [values, hasNaN] = [pick(ranks).data, nanFlags(greatest)];
  if (hasNaN) transfer(values, greatest.data, hasNaN);
  return values.dtype.isnative ? values : copyOf(values, values.dtype.native);
}

/**
 * `ranks` are int64, with one more axis than the lines. A line with NaN or NaT gives that at every
 * rank. What a line with nothing valid gives has no meaning.
 */
function selectRanks(operand: Operand, axes: readonly number[], ranks: View): View {
  if (operand.data.size === 0) return zeroedView(operand.dtype.native, ranks.shape);
  if (ranks.shape[ranks.ndim - 1] <= MOST_SELECTIONS) {
    if (isNumeric(operand.dtype)) return selectNumbers(operand, axes, ranks);
    if (isTime(operand.dtype)) return selectTimes(operand, axes, ranks);
  }
  return pickRanks(sortLines(asLines(operand, axes), { axis: ranks.ndim - 1 }), ranks);
}

/** Sets of the valid elements of `input`, such as its lines, each of which can be asked for ranks. */
export interface Ranked {
  readonly input: Operand;
  /** int64: the size of each set. */
  readonly counts: View;
  /** No count is greater. */
  readonly length: number;
  /** Whether each is known to have an element. */
  readonly areFull: boolean;
  /** As selectRanks. */
  readonly at: (ranks: View) => View;
}

export function rankedLines(input: Operand, axes: readonly number[]): Ranked {
  const length = sizeOf(axes.map((axis) => input.shape[axis]));
  return {
    input,
    counts: countValid(input.shape, input.liveMask, null, axes),
    length,
    areFull: input.liveMask === null && length > 0,
    at: (ranks) => selectRanks(input, axes, ranks),
  };
}
