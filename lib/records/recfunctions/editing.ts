/** The same records with fewer fields, other names or another layout. */
import type { Checked } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Kind } from '../../array/kinds.js';
import { operandBehind } from '../../array/values/nesting.js';
import { shapeable } from '../../compute/arranging/arguments.js';
import type { DType } from '../../dtype/dtype.js';
import type { DTypeTag } from '../../dtype/names.js';
import { toDType } from '../../dtype/parse.js';
import type { DTypeLike, Spelled, TagOf } from '../../dtype/spec.js';
import { structOf } from '../../dtype/structured.js';
import type { View } from '../../memory/view.js';
import { cast } from '../../operand/assign.js';
import {
  checkBoolean,
  checkOptions,
  type NoOptions,
  refuseOptions,
} from '../../support/options.js';
import { requireFields } from '../columns.js';
import { copyByName, fillByName } from './by-name.js';
import {
  type ByName,
  checkByName,
  checkNames,
  checkString,
  elementOf,
  withElement,
} from './fields.js';
import {
  checkOutput,
  fillOf,
  OUTPUT_OPTIONS,
  type OutputOptions,
  present,
  withFill,
} from './output.js';
import type { Dropped, Presented, Renamed } from './types.js';

export interface RepackOptions {
  /** True lays the fields out as a C compiler does. The default leaves no padding. */
  readonly align?: boolean;
  /** True also repacks nested records. */
  readonly recurse?: boolean;
}

/** Packed, and without any nested record that loses all its fields. */
function without(dtype: DType, names: ReadonlySet<string>): DType {
  const { members } = elementOf(dtype);
  if (members === null) return dtype;
  const kept = members
    .filter(({ name }) => !names.has(name))
    .map(({ name, title, dtype: field }) => ({ name, title, dtype: without(field, names) }))
    .filter((field) => elementOf(field.dtype).members?.length !== 0);
  return withElement(dtype, structOf(kept));
}

/** A packed copy without the fields of these names, at any depth. It is masked if `base` is. */
export function dropFields<
  D extends DTypeTag,
  K extends Kind,
  const Names extends string | readonly string[] | ReadonlySet<string>,
  const O extends OutputOptions = NoOptions,
>(
  base: AnyArray<D, K>,
  dropNames: Names,
  options?: Checked<O, OutputOptions>,
): Presented<K extends 'plain' ? Omit<O, 'usemask'> : O, K, Dropped<D, Names>>;
export function dropFields(base: unknown, dropNames: unknown, given?: OutputOptions): unknown {
  const options = checkOptions('dropFields', given, OUTPUT_OPTIONS);
  const array = shapeable(base);
  requireFields('dropFields', array.dtype);
  const dtype = without(array.dtype, new Set(checkNames('dropNames', dropNames)));
  const output = checkOutput(options, [array], false);
  // As in NumPy, `usemask` keeps a mask here, and does not add one.
  const isMasked = output.isMasked && array.operand.mask !== null;
  const kept = copyByName(array.operand, dtype);
  return present(kept, fillByName(array, dtype), { ...output, isMasked });
}

function renamed(dtype: DType, newNames: ReadonlyMap<string, unknown>): DType {
  const { members, isalignedstruct, itemsize } = elementOf(dtype);
  if (members === null) return dtype;
  const drafts = members.map((field) => ({
    ...field,
    name: checkString('a new name', newNames.get(field.name) ?? field.name),
    dtype: renamed(field.dtype, newNames),
  }));
  return withElement(dtype, structOf(drafts, isalignedstruct, itemsize));
}

/**
 * A view in which fields, at any depth, have new names. Each stays where it is.
 *
 * @example
 * const log = zeros(1, { dtype: { id: 'u1', temp: 'f4' } });
 * recfunctions.renameFields(log, { temp: 'celsius' }).dtype.names; // => [ 'id', 'celsius' ]
 */
export function renameFields<
  D extends DTypeTag,
  K extends Kind,
  const Names extends ByName<string>,
>(base: AnyArray<D, K>, namemapper: Names): ArrayOf<K, Renamed<D, Names>>;
export function renameFields(base: unknown, namemapper: unknown): unknown {
  refuseOptions('renameFields', arguments[2]);
  const [array, newNames] = [shapeable(base), checkByName('namemapper', namemapper)];
  requireFields('renameFields', array.dtype);
  const rename = (view: View): View => view.withDType(renamed(view.dtype, newNames));
  const fill = fillOf(array);
  return withFill(array.derive(array.operand.map(rename)), fill && rename(fill));
}

function repacked(dtype: DType, align: boolean, recurse: boolean): DType {
  const { members } = elementOf(dtype);
  if (members === null) return dtype;
  const drafts = members.map(({ name, title, dtype: field }) => ({
    name,
    title,
    dtype: recurse ? repacked(field, align, true) : field,
  }));
  return withElement(dtype, structOf(drafts, align));
}

/**
 * An array or a dtype whose fields follow each other in order, with no overlap and no needless
 * padding. An array is copied unless it is so already.
 */
export function repackFields<A extends AnyArray>(a: A, options?: RepackOptions): A;
export function repackFields<const S extends DTypeLike>(
  a: Spelled<S>,
  options?: RepackOptions,
): DType<Extract<TagOf<S>, DTypeTag>>;
export function repackFields(a: unknown, given?: RepackOptions): unknown {
  const options = checkOptions('repackFields', given, ['align', 'recurse']);
  const align = checkBoolean('align', options.align, false);
  const recurse = checkBoolean('recurse', options.recurse, false);
  if (operandBehind(a) === null) return repacked(toDType(a), align, recurse);
  const array = shapeable(a);
  const dtype = repacked(array.dtype, align, recurse);
  if (dtype.equals(array.dtype) && dtype.alignment === array.dtype.alignment) return array;
  return withFill(array.derive(cast(array.operand, dtype)), fillByName(array, dtype));
}
