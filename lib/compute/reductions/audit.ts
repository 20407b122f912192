/** The floating-point flags of a reduction. */
import type { MaskedView } from '../../backend/types.js';
import { promote } from '../../dtype/casting.js';
import { isInexact, NUMERIC } from '../../dtype/dtype.js';
import { partsOf } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView } from '../../operand/allocate.js';
import { auditCasts, auditResult } from '../../operand/float-audit.js';
import { type Fold, folded, not, test } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { countValid } from '../../operand/valid.js';

/** Stands each line's extremes in for its elements: they are NaN or infinite if any element is. */
export function auditFold(name: string, input: MaskedView, fold: Fold, result: MaskedView): void {
  const { kernel, dtype, axes, where = null, seeds, ddof = 0 } = fold;
  const skipped = unionOf(input.mask, where && not(where));
  const to = input.data.withDType(dtype);
  auditCasts(name, [{ from: input.data, to, where: skipped && not(skipped) }]);
  if (!isInexact(result.data.dtype) || kernel === 'min' || kernel === 'max') return;

  const extreme = (which: 'min' | 'max', data: View, as = data.dtype.native): View =>
    folded({ data, mask: skipped }, { kernel: which, dtype: as, axes });
  const extremes = partsOf(input.data).flatMap((part) => [
    extreme('min', part),
    extreme('max', part),
  ]);
  const { float64 } = NUMERIC;
  const count = (): View => countValid(input.data.shape, skipped, null, axes);
  const isSpread = kernel === 'var' || kernel === 'std';
  const nonzero = (): View =>
    kernel === 'prod' ? extreme('min', input.data, NUMERIC.bool) : flagView(false);
  auditResult(name, {
    inputs: seeds ? [...extremes, seeds] : extremes,
    result: result.data,
    ignored: result.mask,
    poles: isSpread
      ? () => test('lessEqual', float64, count(), scalarView(float64, ddof))
      : undefined,
    recomputed: (wide) =>
      folded({ data: input.data, mask: skipped }, { ...fold, dtype: promote(dtype, wide) }),
    // Sums and differences that small are exact.
    nonzero: kernel === 'sum' || kernel === 'ptp' ? undefined : nonzero,
  });
}
