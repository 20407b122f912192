/** Between records and arrays whose last axis has the values of one record. */
import type { ArrayInput, Checked, KindOf, TagOfInput } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Kind } from '../../array/kinds.js';
import { shapeable } from '../../compute/arranging/arguments.js';
import { leavesOf } from '../../compute/ordering/keys.js';
import { type Casting, checkCasting, promote, requireCast } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isOpen } from '../../dtype/families.js';
import type { DTypeTag } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike, TagOption } from '../../dtype/spec.js';
import { maskDTypeOf, structOf } from '../../dtype/structured.js';
import { pickAlong } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { commonDType } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { completedFor } from '../../operand/complete-dtype.js';
import { Operand } from '../../operand/operand.js';
import { rangeError, typeError } from '../../support/errors.js';
import {
  checkBoolean,
  checkFunction,
  checkOptions,
  type NoOptions,
  refuseOptions,
} from '../../support/options.js';
import { checkDimensions, sizeOf, upTo } from '../../support/shape.js';
import { requireFields } from '../columns.js';
import { axesOf, checkNames, elementOf, withElement } from './fields.js';
import type { CommonValue, Structured } from './types.js';

export interface UnstructuredOptions {
  /** The dtype of the result. The default is the one that all the fields promote to. */
  readonly dtype?: DTypeLike | null;
  /** True always copies. The default gives a view where it can. */
  readonly copy?: boolean;
  /** Which casts to allow, by NumPy's rules. The default is 'unsafe'. */
  readonly casting?: Casting;
}

export interface StructuredOptions extends UnstructuredOptions {
  /** The dtype of the result. The default has a field for each value, of the array's dtype. */
  readonly dtype?: DTypeLike | null;
  /** The names of those fields, in place of 'f0', 'f1' and so on. */
  readonly names?: readonly string[] | null;
  /** True marks those fields as aligned, or checks that `dtype` is. */
  readonly align?: boolean;
}

/** The number of values in an item, with each element of a subarray counted. */
function valueCount(dtype: DType): number {
  const inner = elementOf(dtype).members?.reduce((sum, field) => sum + valueCount(field.dtype), 0);
  return sizeOf(axesOf(dtype)) * (inner ?? 1);
}

/** The same structure, packed, with every value of one dtype: a row of an array, as a record. */
function uniform(dtype: DType, value: DType): DType {
  const drafts = elementOf(dtype).members?.map(({ name, title, dtype: field }) => ({
    name,
    title,
    dtype: uniform(field, value),
  }));
  return withElement(dtype, drafts ? structOf(drafts) : value);
}

/** Byte offsets that are evenly spaced. The step of a single one has no meaning. */
interface Run {
  readonly start: number;
  readonly step: number;
  readonly count: number;
}

function followedBy(run: Run | null, next: Run | null): Run | null {
  if (run === null || next === null) return null;
  if (run.count === 0 || next.count === 0) return run.count === 0 ? next : run;
  const step = next.start - (run.start + (run.count - 1) * run.step);
  const keepsStep = [run, next].every((part) => part.count === 1 || part.step === step);
  return keepsStep ? { start: run.start, step, count: run.count + next.count } : null;
}

/** Where the values of an item at `start` lie, or null if they are not evenly spaced. */
function runOf(dtype: DType, start: number): Run | null {
  const { members, itemsize, subdtype, base } = dtype;
  const count = valueCount(dtype);
  const here = { start, step: itemsize, count: 0 };
  if (count === 0) return here;
  if (members)
    return members.map((field) => runOf(field.dtype, start + field.offset)).reduce(followedBy);
  if (subdtype === null) return { ...here, count };
  const first = runOf(base, start);
  if (first === null || first.count === count) return first;
  const firstTwo = followedBy(first, { ...first, start: first.start + base.itemsize });
  return firstTwo && { ...firstTwo, count };
}

/** The values of records, all of `dtype`, along a new last axis; or null if that takes a copy. */
function valuesOf(records: View, dtype: DType): View | null {
  const run = runOf(records.dtype, 0);
  if (run === null || (run.count > 1 && Math.abs(run.step) < dtype.itemsize)) return null;
  const { shape, strides } = records;
  return records
    .withDType(dtype, run.start)
    .withLayout([...shape, run.count], [...strides, run.step]);
}

function unstructuredView({ data, mask }: Operand, dtype: DType): Operand | null {
  const [values, flags] = [valuesOf(data, dtype), mask && valuesOf(mask, NUMERIC.bool)];
  return values && (flags || !mask) ? new Operand(values, flags) : null;
}

function valueDType(leaves: readonly Operand[], wanted: DType | null): DType {
  if (wanted?.members || wanted?.subdtype)
    throw typeError('DTYPE', `dtype must have no fields or axes, got ${wanted.toString()}`);
  if (leaves.length === 0) {
    if (wanted) return wanted;
    throw rangeError('DTYPE', 'the records have no fields, so dtype must be given');
  }
  if (wanted === null) return commonDType(leaves);
  return isOpen(wanted) ? leaves.map((leaf) => completedFor(leaf, wanted)).reduce(promote) : wanted;
}

/**
 * The values of each record along a new last axis, nested fields and subarrays included. It is a
 * view if they all have the dtype of the result and are evenly spaced.
 */
export function structuredToUnstructured<
  D extends DTypeTag,
  K extends Kind,
  const O extends UnstructuredOptions = NoOptions,
>(
  arr: AnyArray<D, K>,
  options?: Checked<O, UnstructuredOptions>,
): ArrayOf<K, TagOption<O, CommonValue<D>>>;
export function structuredToUnstructured(arr: unknown, given?: UnstructuredOptions): unknown {
  const options = checkOptions('structuredToUnstructured', given, ['dtype', 'copy', 'casting']);
  const array = shapeable(arr);
  const { operand } = array;
  if (operand.dtype.members === null)
    throw rangeError('DTYPE', `arr must have fields, got dtype ${operand.dtype.toString()}`);
  checkDimensions(array.ndim + 1);
  const leaves = leavesOf(operand);
  const dtype = valueDType(leaves, optionalDType(options.dtype));
  const casting = checkCasting(options.casting, 'unsafe');
  for (const leaf of leaves) requireCast('a field', leaf.dtype, dtype, casting);
  const mayView =
    !checkBoolean('copy', options.copy, false) && leaves.every((leaf) => leaf.dtype.equals(dtype));
  const values =
    (mayView ? unstructuredView(operand, dtype) : null) ??
    unstructuredView(cast(operand, uniform(operand.dtype, dtype), 'C'), dtype);
  return array.derive(values as Operand);
}

function recordDType(value: DType, count: number, options: StructuredOptions): DType {
  const [dtype, align] = [
    optionalDType(options.dtype),
    checkBoolean('align', options.align, false),
  ];
  const { names = null } = options;
  if (dtype === null) {
    const labels = names ? checkNames('names', names) : upTo(count).map((i) => `f${i}`);
    const drafts = labels.map((name) => ({ name, dtype: value }));
    return structOf(drafts, align);
  }
  if (names) throw rangeError('ARGUMENT', 'pass dtype or names, not both');
  requireFields('unstructuredToStructured', dtype);
  if (align && !dtype.isalignedstruct)
    throw rangeError('DTYPE', `align is true, but ${dtype.toString()} is not aligned`);
  return dtype;
}

/**
 * Records from the last axis of an array, whose values go to the fields in order, nested fields and
 * subarrays included. It is a view if the array already has the layout of the records.
 */
export function unstructuredToStructured<
  A extends ArrayInput,
  const O extends StructuredOptions = NoOptions,
>(
  arr: A,
  options?: Checked<O, StructuredOptions>,
): ArrayOf<KindOf<A>, TagOption<O, Structured<TagOfInput<A>, O>>>;
export function unstructuredToStructured(arr: unknown, given?: StructuredOptions): unknown {
  const known = ['dtype', 'names', 'align', 'copy', 'casting'] as const;
  const options = checkOptions('unstructuredToStructured', given, known);
  const array = shapeable(arr);
  const [{ operand }, last] = [array, array.ndim - 1];
  if (last < 0) throw rangeError('SHAPE', 'arr must have at least one axis');
  if (operand.dtype.members)
    throw typeError('DTYPE', `arr must have no fields, got dtype ${operand.dtype.toString()}`);
  const count = operand.shape[last];
  const dtype = recordDType(operand.dtype, count, options);
  if (valueCount(dtype) !== count) {
    const problem = `a value for each of the ${valueCount(dtype)} in a record, got ${count}`;
    throw rangeError('SHAPE', `the last axis must have ${problem}`);
  }
  const row = uniform(dtype, operand.dtype);
  requireCast('the values', row, dtype, checkCasting(options.casting, 'unsafe'));

  const isPacked = (view: View | null): boolean =>
    view === null || count <= 1 || view.strides[last] === view.dtype.itemsize;
  const isInPlace = isPacked(operand.data) && isPacked(operand.mask);
  const { data, mask } = (isInPlace ? operand : cast(operand, operand.dtype, 'C')).map((view) =>
    pickAlong(view, last, 0),
  );
  const flags = mask && mask.withDType(maskDTypeOf(dtype));
  const needsCopy = (checkBoolean('copy', options.copy, false) && isInPlace) || !row.equals(dtype);
  const records = new Operand(data.withDType(needsCopy ? row : dtype), flags);
  return array.derive(needsCopy ? cast(records, dtype, 'C') : records);
}

/**
 * Reduces the fields of each record: calls `func` on `structuredToUnstructured(arr)`, along its
 * last axis.
 *
 * @example
 * const points = pack({ x: [1, 2], y: [3, 6] }, { x: 'f8', y: 'f8' });
 * recfunctions.applyAlongFields(mean, points).tolist(); // => [ 2, 4 ]
 */
export function applyAlongFields<D extends DTypeTag, K extends Kind, Result>(
  func: (values: ArrayOf<K, CommonValue<D>>, options: { readonly axis: -1 }) => Result,
  arr: AnyArray<D, K>,
): Result {
  refuseOptions('applyAlongFields', arguments[2]);
  checkFunction('func', func);
  return func(structuredToUnstructured(arr), { axis: -1 });
}
