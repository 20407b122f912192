/** Walks over the fields of a dtype, and the arguments that name them. */
import { type DType, type Field, type NamedField, subarrayOf } from '../../dtype/dtype.js';
import { fieldNamed, fieldOf } from '../../dtype/structured.js';
import { quote, rangeError, show, typeError } from '../../support/errors.js';
import { isPlainObject } from '../../support/options.js';
import type { Shape } from '../../support/shape.js';

/** Values by field name. */
export type ByName<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

export interface Descendant {
  readonly field: NamedField;
  /** The names of the fields that it is inside, from the outermost. */
  readonly parents: readonly string[];
}

/** Every field, each before those nested in it. The records of a subarray are not entered. */
export function descendantsOf(dtype: DType, parents: readonly string[] = []): Descendant[] {
  return (dtype.members ?? []).flatMap((field) => [
    { field, parents },
    ...descendantsOf(field.dtype, [...parents, field.name]),
  ]);
}

/** What a field holds, inside any subarrays. */
export function elementOf(dtype: DType): DType {
  return dtype.subdtype ? elementOf(dtype.base) : dtype;
}

/** The axes that a field adds to those of its records. */
export function axesOf(dtype: DType): Shape {
  return dtype.subdtype ? [...dtype.shape, ...axesOf(dtype.base)] : [];
}

/** The same subarrays, if there are any, of another element. */
export function withElement(dtype: DType, element: DType): DType {
  return dtype.subdtype ? subarrayOf(withElement(dtype.base, element), dtype.shape) : element;
}

/** The field with this name. A title does not count. */
export function memberOf(dtype: DType, name: string): Field {
  const member = fieldNamed(dtype, name);
  if (member) return member;
  fieldOf(dtype, name);
  throw rangeError('FIELD', `${quote(name)} is a title; give the name of the field`);
}

export function checkString(what: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw typeError('ARGUMENT', `${what} must be a string, got ${show(value)}`);
}

/** One name, or a list or set of them, as a list. */
export function checkNames(what: string, value: unknown): string[] {
  const items: Iterable<unknown> = Array.isArray(value) || value instanceof Set ? value : [value];
  return Array.from(items, (name) => checkString(`a name in ${what}`, name));
}

/** Only an object's own entries count, so that 'constructor' is a name like any other. */
export function checkByName(what: string, value: unknown): ReadonlyMap<string, unknown> {
  if (value instanceof Map) return value as Map<string, unknown>;
  if (isPlainObject(value)) return new Map(Object.entries(value));
  throw typeError('ARGUMENT', `${what} must be an object or a Map by field, got ${show(value)}`);
}
