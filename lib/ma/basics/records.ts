/** From records to masked arrays of simpler dtypes. */
import { toArray } from '../../array/convert.js';
import type { ArrayInput, KindOf, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, NUMERIC } from '../../dtype/dtype.js';
import type { BaseOf, DTypeTag, FieldTag } from '../../dtype/names.js';
import { sliceAxis } from '../../memory/layout.js';
import { zeroedView } from '../../operand/allocate.js';
import { assign } from '../../operand/assign.js';
import type { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { typeError } from '../../support/errors.js';
import { refuseOptions } from '../../support/options.js';
import { sizeOf } from '../../support/shape.js';
import { MaskedArray } from '../masked-array.js';

/** The inverse of `toflex`: a view of the field `_data`, with the field `_mask` as its mask. */
export function fromflex<A extends ArrayInput>(
  records: A,
): MaskedArray<BaseOf<FieldTag<TagOfInput<A>, '_data'>>>;
export function fromflex(input: unknown): MaskedArray {
  refuseOptions('fromflex', arguments[1]);
  const records = toArray(input);
  const [data, mask] = ['_data', '_mask'].map((name) =>
    records.derive(records.operand.field(name)),
  );
  return new MaskedArray(data, { mask });
}

/** How many innermost values an item has. */
function widthOf({ base, shape }: DType): number {
  return sizeOf(shape) * (base.members?.reduce((sum, { dtype }) => sum + widthOf(dtype), 0) ?? 1);
}

function innermostDTypes({ base }: DType): DType[] {
  return base.members?.flatMap(({ dtype }) => innermostDTypes(dtype)) ?? [base];
}

/** As in NumPy, where the values pass through Python's numbers. */
function widened(dtype: DType): DType {
  if (isInexact(dtype)) return promote(dtype, NUMERIC.float64);
  return dtype.kind === 'i' || (dtype.kind === 'u' && dtype.itemsize < 8) ? NUMERIC.int64 : dtype;
}

/** `to` has the axes of `from`, and a last one for the innermost values of each element. */
function spread(to: Operand, from: Operand): void {
  const { members } = from.dtype;
  if (members === null) return assign({ operand: reshaped(to, from.shape), hardMask: false }, from);
  let start = 0;
  for (const { name, dtype } of members) {
    const [field, width] = [from.field(name), widthOf(dtype)];
    const part = to.map((view) => sliceAxis(view, view.ndim - 1, start, width));
    spread(reshaped(part, [...field.shape, widthOf(dtype.base)]), field);
    start += width;
  }
}

/** Records as an array of one dtype, with a last axis for the innermost values of each. */
export function flattenStructuredArray<A extends ArrayInput>(a: A): ArrayOf<KindOf<A>, DTypeTag>;
export function flattenStructuredArray(a: unknown): unknown {
  refuseOptions('flattenStructuredArray', arguments[1]);
  const records = toArray(a);
  const { operand, dtype, shape } = records;
  if (dtype.members === null)
    throw typeError('DTYPE', `flattenStructuredArray needs records, got dtype ${dtype.toString()}`);
  const [first = NUMERIC.float64, ...rest] = innermostDTypes(dtype).map(widened);
  const common = rest.reduce(promote, first.native);
  const flat = operand.withData(zeroedView(common, [...shape, widthOf(dtype)]));
  spread(flat, operand);
  return records.derive(flat);
}
