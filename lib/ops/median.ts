import type { View } from '../backend/view.js';
import { NUMERIC } from '../dtype/dtype.js';
import { scalarView, unwrittenView } from './allocate.js';
import { countValid } from './count.js';
import { compute, test } from './kernels.js';
import { pickAlong } from './layout.js';
import type { Operand } from './operand.js';
import { selectRanks } from './ordering/ranks.js';
import { reduceAny } from './reduce-any.js';
import { type Axes, reducedShape, requireNumbers } from './reduce.js';
import { reshaped } from './reshape.js';
import { deliver } from './result.js';
import { transfer } from './transfer.js';

/** Two views of one shape, side by side along a new last axis. */
function paired(first: View, second: View): View {
  const pairs = unwrittenView(first.dtype, [...first.shape, 2]);
  [first, second].forEach((view, i) => transfer(pickAlong(pairs, first.ndim, i), view));
  return pairs;
}

export function median(input: Operand, settings: Axes): Operand {
  const { float64, int64 } = NUMERIC;
  if (input.dtype.kind !== 'm' && input.dtype.kind !== 'O') requireNumbers('median', input.dtype);
  const counts = countValid(input.shape, input.liveMask, null, settings.axes);
  const halved = (view: View): View =>
    compute('multiply', float64, int64, view, scalarView(float64, 0.5));
  const lower = halved(compute('subtract', int64, int64, counts, scalarView(int64, 1)));
  const upper = halved(counts);
  const middles = selectRanks(input, settings.axes, paired(lower, upper));
  // A lone middle is not added to itself, which could overflow.
  const where = paired(test('less', int64, lower, counts), test('less', int64, lower, upper));
  const mean = reduceAny('mean', input.withData(middles), {
    axes: [counts.ndim],
    keepdims: false,
    out: null,
    where,
  });
  return deliver(reshaped(mean, reducedShape(input.shape, settings)), settings.out);
}
