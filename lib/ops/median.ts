import { currentBackend } from '../backend/current.js';
import type { View } from '../backend/view.js';
import { NUMERIC } from '../dtype/dtype.js';
import { scalarView, unwrittenView } from './allocate.js';
import { countValid } from './count.js';
import { compute, keptAxes, test } from './kernels.js';
import { inMemoryOrder, pickAlong } from './layout.js';
import type { Operand } from './operand.js';
import { type Axes, reduce, reducedShape, requireNumbers } from './reduce.js';
import { reshaped } from './reshape.js';
import { deliver } from './result.js';
import { transfer } from './transfer.js';

/** The values that each line would have at `ranks` if its valid elements were sorted. */
export function selectRanks(
  { data, liveMask }: Operand,
  axes: readonly number[],
  ranks: View,
): View {
  const order = [...keptAxes(data.ndim, axes), ...inMemoryOrder(data, axes)];
  const out = unwrittenView(data.dtype.native, ranks.shape);
  const input = { data: data.withAxes(order), mask: liveMask && liveMask.withAxes(order) };
  currentBackend().select({ input, lineAxes: axes.length, ranks, out });
  return out;
}

/** Two views of one shape, side by side along a new last axis. */
function paired(first: View, second: View): View {
  const pairs = unwrittenView(first.dtype, [...first.shape, 2]);
  [first, second].forEach((view, i) => transfer(pickAlong(pairs, first.ndim, i), view));
  return pairs;
}

export function median(input: Operand, settings: Axes): Operand {
  const { float64, int64 } = NUMERIC;
  requireNumbers('median', input.dtype);
  const counts = countValid(input.shape, input.liveMask, null, settings.axes);
  const halved = (view: View): View =>
    compute('multiply', float64, int64, view, scalarView(float64, 0.5));
  const lower = halved(compute('subtract', int64, int64, counts, scalarView(int64, 1)));
  const upper = halved(counts);
  const middles = selectRanks(input, settings.axes, paired(lower, upper));
  // A lone middle is not added to itself, which could overflow.
  const where = paired(test('less', int64, lower, counts), test('less', int64, lower, upper));
  const mean = reduce('mean', input.withData(middles), {
    axes: [counts.ndim],
    keepdims: false,
    out: null,
    where,
  });
  return deliver(reshaped(mean, reducedShape(input.shape, settings)), settings.out);
}
