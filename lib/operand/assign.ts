/** Casts and assignments of operands: what happens to masks, and what `errstate` is told. */
import { requireCast } from '../dtype/casting.js';
import type { DType } from '../dtype/dtype.js';
import { maskDTypeOf } from '../dtype/structured.js';
import {
  axesInOrder,
  broadcastView,
  mayOverlap,
  type Order,
  trimmedTo,
  withNewAxes,
} from '../memory/layout.js';
import type { View } from '../memory/view.js';
import type { Overflow } from '../scalar/numeric-cast.js';
import { flagView, unwrittenView, zeroedView } from './allocate.js';
import { completedFor } from './complete-dtype.js';
import { auditCasts } from './float-audit.js';
import { isWatched } from './float-status.js';
import { combineMasks, elementMask, requireUnmasked, unionOf } from './masks.js';
import { Operand, type Target } from './operand.js';
import { blend, cannotFail, copyOf, leafTransfers, transfer } from './transfer.js';

/** The mask of a source, with the fields of `dtype` if it has fields at all. */
function maskServing(dtype: DType, mask: View): View {
  if (!dtype.members || !mask.dtype.members) return elementMask(mask, 'any');
  const wanted = maskDTypeOf(dtype);
  return mask.dtype.equals(wanted) ? mask : copyOf(mask, wanted);
}

/** A new operand of `dtype`. Masked values neither throw nor raise a flag. */
export function cast(
  source: Operand,
  wanted: DType,
  order: Order = 'K',
  overflow?: Overflow,
): Operand {
  const dtype = completedFor(source, wanted);
  if (dtype.subdtype) {
    const repeated = source.map((view) => withNewAxes(view, view.ndim, dtype.shape));
    return cast(repeated, dtype.base, order === 'F' ? 'F' : 'C', overflow);
  }
  const { data: from } = source;
  const liveMask = source.liveMask && maskServing(dtype, source.liveMask);
  const axes = axesInOrder(from, order);
  const skipsMasked = liveMask !== null && !cannotFail(from.dtype, dtype) && dtype.kind !== 'O';
  const to = (skipsMasked ? zeroedView : unwrittenView)(dtype, from.shape, axes);
  const valid =
    liveMask && (skipsMasked || isWatched()) ? combineMasks('logicalNot', liveMask) : null;
  if (isWatched()) auditCasts('cast', leafTransfers({ from, to, where: valid }));
  transfer(to, from, skipsMasked ? valid : null, overflow);
  if (liveMask === null) return source.withData(to);
  const mask = unwrittenView(maskDTypeOf(dtype), from.shape, axes);
  transfer(mask, liveMask);
  return new Operand(to, mask);
}

/**
 * Writes `value`, broadcast and cast, to the elements that `where` selects. The data under a
 * masked element stays as it was. If this throws, nothing has been written.
 */
export function assign(
  { operand, hardMask }: Target,
  value: Operand,
  where: View | null = null,
): void {
  const { data: to, dtype, shape } = operand;
  requireCast('the value', value.dtype, dtype, 'unsafe');
  let source = value.map((view) => trimmedTo(view, to.ndim));
  broadcastView(source.data, shape);
  if (operand.mask === null) source = new Operand(requireUnmasked('an NDArray', source));
  if (!cannotFail(source.dtype, dtype)) source = cast(source, dtype);

  const given = source.liveMask && maskServing(dtype, source.liveMask);
  const masked = unionOf(given, hardMask ? operand.liveMask : null);
  const valid = masked && combineMasks('logicalNot', masked);
  const written = valid && where ? combineMasks('logicalAnd', valid, where) : (valid ?? where);
  if (isWatched()) {
    const whole = {
      from: broadcastView(source.data, shape),
      to,
      where: written && broadcastView(written, shape),
    };
    auditCasts('cast', leafTransfers(whole));
  }
  if (!operand.mask || !(masked || operand.liveMask)) return transfer(to, source.data, written);
  // The mask is written second, from flags that may lie in the data.
  const [flags, selected] = [masked, where].map((view) =>
    view && mayOverlap(to, view) ? copyOf(view) : view,
  );
  transfer(to, source.data, written);
  transfer(operand.mask, flags ?? flagView(false), selected);
}

/** The data, with `fill` in place of each masked value. It is always a copy. */
export function filled({ data, liveMask }: Operand, fill: View): View {
  if (liveMask === null) return copyOf(data);
  return blend(unwrittenView(data.dtype, data.shape, axesInOrder(data, 'K')), liveMask, fill, data);
}
