import { currentBackend } from '../../backend/current.js';
import type { MaskedView, ScanKernel } from '../../backend/types.js';
import { summed } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { inMemoryOrder, reshapedView, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { auditCasts, auditResult } from '../../operand/float-audit.js';
import { isWatched } from '../../operand/float-status.js';
import { both, compute, keptAxes, not } from '../../operand/kernels.js';
import type { Operand, Target } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { deliver, maskingFor, produce } from '../../operand/result.js';
import { transfer } from '../../operand/transfer.js';
import { upTo } from '../../support/shape.js';

export interface ScanSettings {
  /** Null runs through all elements in C order. */
  readonly axis: number | null;
  readonly dtype: DType | null;
  readonly out: Target | null;
}

/** Each total comes from the one before it and one element. */
function auditScan(
  kernel: ScanKernel,
  { data, mask }: MaskedView,
  totals: View,
  axis: number,
): void {
  auditCasts(kernel, [{ from: data, to: totals, where: mask && not(mask) }]);
  const steps = Math.max(totals.shape[axis] - 1, 0);
  const later = (view: View): View => sliceAxis(view, axis, 1, steps);
  const [before, element] = [sliceAxis(totals, axis, 0, steps), later(data)];
  auditResult(kernel, {
    inputs: [before, element],
    result: later(totals),
    ignored: mask && later(mask),
    recomputed: (wide) =>
      compute(kernel === 'cumsum' ? 'add' : 'multiply', wide, wide, before, element),
    nonzero: kernel === 'cumprod' ? () => both(before, element) : undefined,
  });
}

/** A view of any shape with the elements of a one-axis `view`, in C order. */
function foldedLike(view: View, like: View): View {
  return reshapedView(view, like.shape) as View;
}

/** Running totals that pass over masked elements, which stay masked. */
export function scan(kernel: ScanKernel, operand: Operand, settings: ScanSettings): Operand {
  const { axis, out } = settings;
  const dtype = settings.dtype?.native ?? summed(operand.dtype);
  if (dtype.kind === 'b') {
    // Totals of 0 and 1 are not 0 exactly where a logical total would be true.
    const totals = scan(kernel, cast(operand, dtype), { axis, dtype: NUMERIC.int64, out: null });
    return deliver(cast(totals, dtype), out);
  }
  const { live } = axis === null && isWatched() ? flattened(operand) : operand;
  const { data, mask } = live;
  const line = axis === null ? upTo(data.ndim) : [axis];
  const order = [...inMemoryOrder(data, keptAxes(data.ndim, line)), ...line];
  const plan = {
    dtype,
    shape: axis === null ? [data.size] : data.shape,
    axes: axis === null ? undefined : inMemoryOrder(data, upTo(data.ndim)),
    masking: maskingFor([operand]),
  };
  return produce(plan, out, [data, mask], (result) => {
    const totals = foldedLike(result.data, data);
    currentBackend().scan({
      kernel,
      dtype,
      lineAxes: line.length,
      input: { data: data.withAxes(order), mask: mask && mask.withAxes(order) },
      out: totals.withAxes(order),
    });
    if (result.liveMask) transfer(foldedLike(result.liveMask, data), mask ?? flagView(false));
    if (isWatched()) auditScan(kernel, live, totals, axis ?? 0);
  });
}
