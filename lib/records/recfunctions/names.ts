/** What a structured dtype is made of, as plain lists and objects. */
import type { DType } from '../../dtype/dtype.js';
import { toDType } from '../../dtype/parse.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { checkOptions, refuseOptions } from '../../support/options.js';
import { requireFields } from '../columns.js';
import { checkByName, checkNames, checkString, descendantsOf } from './fields.js';

export type NestedNames = (string | [name: string, inner: NestedNames])[];

export interface FieldstructureOptions {
  /** The name of the field that has this dtype, in some larger one. */
  readonly lastname?: string | null;
  /** What is already known of that larger dtype. The result includes it. */
  readonly parents?: Readonly<Record<string, readonly string[]>> | null;
}

function toStructured(caller: string, spec: unknown): DType {
  const dtype = toDType(spec);
  requireFields(caller, dtype);
  return dtype;
}

/** The names of the fields, with `[name, names]` for one that has fields of its own. */
export function getNames(adtype: DTypeLike): NestedNames {
  refuseOptions('getNames', arguments[1]);
  return requireFields('getNames', toDType(adtype)).map(({ name, dtype }) =>
    dtype.members ? [name, getNames(dtype)] : name,
  );
}

/** The names of the fields at every depth, each before those nested in it. */
export function getNamesFlat(adtype: DTypeLike): string[] {
  refuseOptions('getNamesFlat', arguments[1]);
  return descendantsOf(toStructured('getNamesFlat', adtype)).map(({ field }) => field.name);
}

/** The name and dtype of each innermost field. A dtype without fields is one, named ''. */
export function flattenDescr(ndtype: DTypeLike): [name: string, dtype: DType][] {
  refuseOptions('flattenDescr', arguments[1]);
  const dtype = toDType(ndtype);
  if (dtype.members === null) return [['', dtype]];
  return descendantsOf(dtype)
    .filter(({ field }) => field.dtype.members === null)
    .map(({ field }) => [field.name, field.dtype]);
}

/** For the name of each field at every depth, the fields that it is inside, from the outermost. */
export function getFieldstructure(
  adtype: DTypeLike,
  options?: FieldstructureOptions,
): Record<string, string[]> {
  const { lastname, parents } = checkOptions('getFieldstructure', options, ['lastname', 'parents']);
  const paths = new Map<string, string[]>();
  for (const [name, path] of checkByName('parents', parents ?? {}))
    paths.set(name, checkNames('parents', path));
  const above = lastname ? [...(paths.get(lastname) ?? []), checkString('lastname', lastname)] : [];
  for (const found of descendantsOf(toStructured('getFieldstructure', adtype), above))
    paths.set(found.field.name, [...found.parents]);
  return Object.fromEntries(paths);
}
