/** The same memory, read as another dtype. */
import type { DType } from '../dtype/dtype.js';
import { completedBy, isRaw } from '../dtype/families.js';
import { fieldOf, isGapless, maskDTypeOf, structOf } from '../dtype/structured.js';
import { withoutSubarray } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { hasMasked } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { rangeError } from '../support/errors.js';
import { requireBytes } from './bytes.js';

/** If the item size changes, so does the length of the last axis, which must be contiguous. */
function viewAs(view: View, dtype: DType): View {
  const { shape, strides, ndim } = view;
  const [from, to] = [view.dtype.itemsize, dtype.itemsize];
  if (from === to) return withoutSubarray(view.withDType(dtype));
  const refuse = (why: string): RangeError =>
    rangeError('DTYPE', `cannot view ${view.dtype.toString()} as ${dtype.toString()}: ${why}`);
  if (ndim === 0) throw refuse('an array of no axes must keep its item size');
  const [extent, stride] = [shape[ndim - 1], strides[ndim - 1]];
  if (extent > 1 && view.size > 0 && stride !== from)
    throw refuse('the last axis is not contiguous');
  const count = (extent * from) / to;
  if (!Number.isInteger(count))
    throw refuse(`the last axis has ${extent * from} bytes, no multiple of ${to}`);
  return withoutSubarray(
    view.withDType(dtype).withLayout(shape.with(-1, count), strides.with(-1, to)),
  );
}

/** The item sizes of the innermost values, in order. */
function leafSizes({ base, shape }: DType): string {
  const inner =
    base.members?.map(({ dtype, offset }) => `${offset}:${leafSizes(dtype)}`).join() ??
    base.itemsize;
  return `${inner}x${shape.join()}`;
}

/** The one item size of all innermost values, or null if they differ or there are gaps. */
function uniformSize(dtype: DType): number | null {
  const { base } = dtype;
  const sizes = new Set(base.members?.map((field) => uniformSize(field.dtype)) ?? [base.itemsize]);
  return sizes.size === 1 && isGapless(dtype) ? [...sizes][0] : null;
}

export function viewedAs(operand: Operand, wanted: DType): Operand {
  if (wanted.equals(operand.dtype)) return operand;
  const dtype = isRaw(wanted) ? completedBy(operand.dtype, wanted) : wanted;
  requireBytes(operand.dtype);
  requireBytes(dtype);
  const data = viewAs(operand.data, dtype);
  if (operand.mask === null) return new Operand(data);
  const size = uniformSize(dtype);
  const keepsFlags =
    leafSizes(dtype) === leafSizes(operand.dtype) ||
    (size !== null && size === uniformSize(operand.dtype));
  if (keepsFlags) return new Operand(data, viewAs(operand.mask, maskDTypeOf(dtype)));
  if (!hasMasked(operand)) return operand.withData(data);
  throw rangeError(
    'MASKED',
    `the mask of ${operand.dtype.toString()} has no meaning for ${dtype.toString()}; view the data`,
  );
}

/** Only the named fields, each where it is, in records of the same size. */
export function withFields(operand: Operand, names: readonly unknown[]): Operand {
  return operand.map((view) => {
    const { dtype } = view;
    const titled = new Map(dtype.members?.map(({ name, title }) => [title, name]));
    const drafts = Array.from(names, (label) => ({
      ...fieldOf(dtype, label),
      name: titled.get(label as string) ?? (label as string),
    }));
    return view.withDType(structOf(drafts, dtype.isalignedstruct, dtype.itemsize));
  });
}
