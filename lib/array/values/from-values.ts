/** From JavaScript values to a new operand. It is masked if any value is a gap or a masked array. */
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, NUMERIC, partOf, subarrayOf } from '../../dtype/dtype.js';
import { structOf } from '../../dtype/structured.js';
import { sliceAxis } from '../../memory/layout.js';
import { zeroedView } from '../../operand/allocate.js';
import { auditCasts } from '../../operand/float-audit.js';
import { isWatched } from '../../operand/float-status.js';
import { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { leafTransfers } from '../../operand/transfer.js';
import { types } from '../../support/builtins.js';
import { show, typeError } from '../../support/errors.js';
import { showShape, sizeOf, unravel } from '../../support/shape.js';
import { dtypeFor } from './infer.js';
import { nestingOf } from './nesting.js';
import { ValueWriter, type WriteRules } from './value-writer.js';

export interface ValueRules extends WriteRules {
  /** For the dtype 'O': lists below this many axes are elements. */
  readonly mostAxes?: number;
}

/** `dtype` is inferred if it is null. The axes of a subarray dtype must be in the values. */
export function operandByRules(root: unknown, wanted: DType | null, rules: ValueRules): Operand {
  const { shape, segments } = nestingOf(root, wanted?.base ?? null, rules.mostAxes);
  const place = (i: number): string =>
    shape.length === 0 ? '' : `at ${showShape(unravel(i, shape))}`;
  const dtype = dtypeFor(segments, wanted?.base ?? null);
  if (wanted === null && dtype.kind === 'O') refuseContainer(root);
  const flat = new Operand(zeroedView(dtype, [sizeOf(shape)])).withMask();
  const writer = new ValueWriter(flat, rules, (value, base) => operandByRules(value, base, rules));
  for (const { start, items } of segments) {
    if (items instanceof Operand) {
      const part = flat.map((view) => sliceAxis(view, 0, start, items.data.size));
      writer.assign(reshaped(part, items.shape), items);
    } else if (dtype.members && shape.length > 0) writer.writeRecords(items, start, place);
    else writer.write(items, start, place);
  }
  const result = reshaped(writer.isMasked ? flat : new Operand(flat.data), shape);
  const wide = wanted && isWatched() ? withDoubles(dtype) : dtype;
  // Arrays among the values have reported their own casts.
  if (!wide.equals(dtype) && segments.every(({ items }) => Array.isArray(items))) {
    const { data: from } = operandByRules(root, wide, rules);
    auditCasts('cast', leafTransfers({ from, to: result.data, where: null }));
  }
  return result;
}

/** `dtype` with every narrower float as wide as a JavaScript number. */
function withDoubles(dtype: DType): DType {
  const { base, members, shape, subdtype } = dtype;
  if (subdtype) return subarrayOf(withDoubles(base), shape);
  if (members === null)
    return isInexact(dtype) && partOf(dtype).itemsize < 8 ? promote(dtype, NUMERIC.float64) : dtype;
  const fields = members.map(({ name, title, dtype: field }) => ({
    name,
    title,
    dtype: withDoubles(field),
  }));
  return fields.every((field, i) => field.dtype.equals(members[i].dtype))
    ? dtype
    : structOf(fields);
}

/** By NumPy's rules. */
export function operandFromValues(root: unknown, wanted: DType | null, masksNull = false): Operand {
  return operandByRules(root, wanted, { masksNull });
}

/** A Set or an ArrayBuffer as one object is hardly ever what the caller meant. */
function refuseContainer(root: unknown): void {
  if (typeof root !== 'object' || root === null || Array.isArray(root)) return;
  const isBytes = types.isAnyArrayBuffer(root) || ArrayBuffer.isView(root);
  if (!isBytes && !(Symbol.iterator in root) && !types.isPromise(root)) return;
  const remedy = isBytes
    ? 'use frombuffer'
    : types.isPromise(root)
      ? 'await it'
      : 'spread it into a list';
  throw typeError(
    'VALUE',
    `cannot make an array of ${show(root)}; ${remedy}, or pass the dtype 'O'`,
  );
}
