/** Masks as values. Those of records have a flag for each field, and go byte by byte here. */
import { NUMERIC } from '../dtype/dtype.js';
import { isGapless, maskDTypeOf } from '../dtype/structured.js';
import { View } from '../memory/view.js';
import { rangeError } from '../support/errors.js';
import { flagView, unwrittenView } from './allocate.js';
import { anyTrue, both, compute, folded, keptAxes, not } from './kernels.js';
import type { Operand } from './operand.js';
import { copyOf, transfer } from './transfer.js';

/** A mask of records as bools, with a last axis for the flags of each record. */
export function flatFlags(mask: View): View {
  const packed = isGapless(mask.dtype) ? mask : copyOf(mask, maskDTypeOf(mask.dtype));
  const { shape, strides, dtype } = packed;
  return packed.withDType(NUMERIC.bool).withLayout([...shape, dtype.itemsize], [...strides, 1]);
}

/** Applies a logical function to masks of one structure, or to bools that serve every field. */
export function combineMasks(
  kernel: 'logicalAnd' | 'logicalOr' | 'logicalNot',
  ...masks: View[]
): View {
  const structured = masks.find(({ dtype }) => dtype.members !== null);
  if (structured === undefined) return compute(kernel, NUMERIC.bool, NUMERIC.bool, ...masks);
  const flags = compute(kernel, NUMERIC.bool, NUMERIC.bool, ...masks.map(flatFlags));
  const result = unwrittenView(maskDTypeOf(structured.dtype), flags.shape.slice(0, -1));
  transfer(flatFlags(result), flags);
  return result;
}

/** The union of those masks that are given, or null if none is. */
export function unionOf(...masks: (View | null)[]): View | null {
  const given = masks.filter((mask) => mask !== null);
  return given.length === 0 ? null : given.reduce((a, b) => combineMasks('logicalOr', a, b));
}

/** One flag for each element: for a record, whether all of its fields are masked, or any. */
export function elementMask(mask: View, needs: 'all' | 'any'): View {
  if (mask.dtype.members === null) return mask;
  const fold = {
    kernel: needs === 'all' ? 'min' : 'max',
    dtype: NUMERIC.bool,
    axes: [mask.ndim],
  } as const;
  return folded({ data: flatFlags(mask), mask: null }, fold);
}

/** For each index of the `kept` axes, whether any flag is set along the others. */
export function anyWithin(flags: View, kept: readonly number[]): View {
  if (flags.ndim === kept.length) return flags;
  const fold = { kernel: 'max', dtype: NUMERIC.bool, axes: keptAxes(flags.ndim, kept) } as const;
  return folded({ data: flags, mask: null }, fold);
}

export function hasMasked({ liveMask }: Operand): boolean {
  return liveMask !== null && anyTrue(liveMask);
}

/** Frees the memory of a mask, if no view of that memory has a flag set. */
export function releaseIfClear({ memory }: View): void {
  if (!anyTrue(new View(memory, NUMERIC.bool, [memory.byteLength], [1], 0))) memory.release();
}

/** One flag for each element, set where any part of it is masked. It must never be written to. */
export function gapsIn({ liveMask, shape }: Operand): View {
  return liveMask ? elementMask(liveMask, 'any') : flagView(false, shape);
}

/** The data of an operand that `what` needs whole. Throws sooner than drop a mask. */
export function requireUnmasked(what: string, operand: Operand): View {
  if (!hasMasked(operand)) return operand.data;
  throw rangeError(
    'MASKED',
    `${what} cannot hold masked elements; use ma.array, or filled(value) first`,
  );
}

/** The truth of each element, where a masked one is false. */
export function truthOf({ data, liveMask }: Operand): View {
  if (liveMask !== null) return both(data, not(liveMask));
  return data.dtype.kind === 'b' ? data : copyOf(data, NUMERIC.bool);
}
