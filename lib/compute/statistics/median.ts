import { currentBackend } from '../../backend/current.js';
import { averaged } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { pickAlong } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, unwrittenView } from '../../operand/allocate.js';
import { isWatched } from '../../operand/float-status.js';
import { compute, test } from '../../operand/kernels.js';
import type { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { deliver, maskingFor, newResult } from '../../operand/result.js';
import { transfer } from '../../operand/transfer.js';
import { reduceAny } from '../reductions/dispatch.js';
import { type Axes, reducedShape, requireNumbers, withoutReduced } from '../reductions/reduce.js';
import { linesToSelect, type Ranked, rankedLines } from './ranks.js';

/** Two views of one shape, side by side along a new last axis. */
function paired(first: View, second: View): View {
  const pairs = unwrittenView(first.dtype, [...first.shape, 2]);
  [first, second].forEach((view, i) => transfer(pickAlong(pairs, first.ndim, i), view));
  return pairs;
}

/** In one call of the backend, with no array but the result. */
function medianOfReals(input: Operand, settings: Axes): Operand {
  const { axes } = settings;
  const result = newResult({
    dtype: averaged(input.dtype),
    shape: reducedShape(input.shape, settings),
    masking: maskingFor([input], true),
  });
  const { data: out, mask: outMask } = withoutReduced(result, settings);
  const lines = linesToSelect(input, axes);
  currentBackend().select({ input: lines, lineAxes: axes.length, ranks: null, out, outMask });
  return result;
}

/** For any dtype that has an order and a mean, and with the float errors of that mean. */
export function meanOfMiddles({ input, counts, at }: Ranked): Operand {
  const { float64, int64 } = NUMERIC;
  const halved = (view: View): View =>
    compute('multiply', float64, int64, view, scalarView(float64, 0.5));
  const lower = halved(compute('subtract', int64, int64, counts, scalarView(int64, 1)));
  const upper = halved(counts);
  const middles = at(paired(lower, upper));
  // A lone middle is not added to itself, which could overflow.
  const where = paired(test('less', int64, lower, counts), test('less', int64, lower, upper));
  return reduceAny('mean', input.withData(middles), {
    axes: [counts.ndim],
    keepdims: false,
    out: null,
    where,
  });
}

export function requireMedians(dtype: DType): void {
  if (dtype.kind !== 'm' && dtype.kind !== 'O') requireNumbers('median', dtype);
}

/** Whether the kernels that select can give each value as one word. */
export function isShortReal({ kind, type }: DType): boolean {
  return 'biuf'.includes(kind) && type !== NUMERIC.longdouble.type;
}

export function medianOf(input: Operand, settings: Axes): Operand {
  requireMedians(input.dtype);
  if (isShortReal(input.dtype) && input.data.size > 0 && !isWatched())
    return deliver(medianOfReals(input, settings), settings.out);
  const medians = meanOfMiddles(rankedLines(input, settings.axes));
  return deliver(reshaped(medians, reducedShape(input.shape, settings)), settings.out);
}
