/** What `pack` and `unpack` share: all fields move in one pass, a block of records at a time. */
import type { Transfer } from '../backend/types.js';
import type { View } from '../backend/view.js';
import { requireCast } from '../dtype/casting.js';
import { type DType, type NamedField, rawBytes } from '../dtype/dtype.js';
import { flagView, zeroedView } from '../ops/allocate.js';
import { assign, cast } from '../ops/assign.js';
import { isWatched } from '../ops/float-status.js';
import { broadcastView, fieldView, mayOverlap } from '../ops/layout.js';
import { requireUnmasked } from '../ops/masks.js';
import { firstMisfit } from '../ops/misfit.js';
import type { Operand, Target } from '../ops/operand.js';
import { cannotFail, runTransfers } from '../ops/transfer.js';
import { rangeError, typeError } from '../support/errors.js';
import { showShape, upTo } from '../support/shape.js';

export function requireFields(name: string, dtype: DType): readonly NamedField[] {
  if (dtype.members) return dtype.members;
  throw typeError('DTYPE', `${name} needs a structured dtype, got ${dtype.toString()}`);
}

/** Throws, naming the row, if a valid value of the column would not survive the cast to `dtype`. */
export function requireFit(column: Operand, dtype: DType): void {
  requireCast('the column', column.dtype, dtype, 'unsafe');
  const [sources, targets] = [column.dtype.members, dtype.members];
  if (sources && targets) {
    sources.forEach(({ name }, i) => requireFit(column.field(name), targets[i].dtype.base));
    return;
  }
  const misfit = firstMisfit(column, dtype);
  if (misfit) {
    throw rangeError(
      'VALUE',
      `at ${showShape(misfit.indices)}: ${String(misfit.value)} does not fit ${dtype.name}`,
    );
  }
}

/** The bytes of records that belong to no field, at any depth. */
export function paddingOf(records: View): View[] {
  const { members, itemsize } = records.dtype;
  if (members === null) return [];
  const gaps: View[] = [];
  let end = 0;
  const padTo = (offset: number): void => {
    if (offset > end) gaps.push(records.withDType(rawBytes(offset - end), end));
  };
  for (const field of members.toSorted((a, b) => a.offset - b.offset)) {
    padTo(field.offset);
    gaps.push(...paddingOf(fieldView(records, field)));
    end = Math.max(end, field.offset + field.dtype.itemsize);
  }
  padTo(itemsize);
  return gaps;
}

/**
 * Writes each source to its target, and zeros to `padding`. All share their first `ndim` axes.
 * Whatever can throw comes before the first write.
 */
export function moveColumns(
  targets: readonly Target[],
  given: readonly Operand[],
  ndim: number,
  padding: readonly View[] = [],
): void {
  const written = targets.flatMap(({ operand: { data, mask } }) => (mask ? [data, mask] : [data]));
  const isWritten = (view: View | null): boolean =>
    view !== null && written.some((to) => mayOverlap(to, view));
  const sources = given.map((source, i) => {
    const { dtype, mask } = targets[i].operand;
    if (mask === null) requireUnmasked('an NDArray', source);
    const needsCopy =
      isWatched() ||
      !cannotFail(source.dtype, dtype) ||
      isWritten(source.data) ||
      isWritten(source.liveMask);
    return needsCopy ? cast(source, dtype) : source;
  });
  const move = (from: View, to: View): Transfer => ({
    from: broadcastView(from, to.shape),
    to,
    where: null,
  });
  const transfers = padding.map((gap) => move(zeroedView(gap.dtype, []), gap));
  targets.forEach((target, i) => {
    const [{ data, mask, liveMask }, source] = [target.operand, sources[i]];
    if (target.hardMask && liveMask) return assign(target, source);
    transfers.push(move(source.data, data));
    if (mask && (liveMask || source.liveMask))
      transfers.push(move(source.liveMask ?? flagView(false), mask));
  });
  runTransfers(transfers, upTo(ndim));
}
