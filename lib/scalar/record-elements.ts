/** One record as a plain object. */
import { type DType, subarrayOf } from '../dtype/dtype.js';
import { isRaw } from '../dtype/families.js';
import { isTypedArray } from '../dtype/parse.js';
import type { Memory } from '../memory/memory.js';
import { quote, rangeError, show } from '../support/errors.js';
import { isPlainObject } from '../support/options.js';
import { upTo } from '../support/shape.js';
import { dtypeOfScalar, elementsOf } from './element.js';
import { masked } from './masked.js';

/** Whether a value can only be a record by way of its properties. */
export function isRecordObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  if (value.constructor === Object) return true;
  return value !== masked && !ArrayBuffer.isView(value) && dtypeOfScalar(value) === null;
}

/** Getters of a class count, but not what every object inherits, such as 'constructor'. */
export function hasProperty(record: object, name: string): boolean {
  return name in Object.prototype ? Object.hasOwn(record, name) : name in record;
}

/** Throws unless an object has every field, and nothing else unless it is an instance of a class. */
export function requireKeys(record: object, { names, fields }: DType, what: string): void {
  const isName = (key: string): boolean => fields?.[key] !== undefined && fields[key].title !== key;
  const stray = isPlainObject(record) ? Object.keys(record).find((key) => !isName(key)) : undefined;
  const missing = names?.find((name) => !hasProperty(record, name));
  if (missing !== undefined) {
    const hint = stray === undefined ? '' : `, but there is ${show(stray)}`;
    throw rangeError('FIELD', `field ${quote(missing)}: there is no ${what} of this name${hint}`);
  }
  if (stray !== undefined) throw rangeError('FIELD', `the ${what} ${show(stray)} has no field`);
}

/** The value that a record has for each field. A scalar stands for every field. */
export function fieldValues(record: unknown, dtype: DType): readonly unknown[] {
  const names = dtype.names ?? [];
  if (Array.isArray(record)) {
    if (record.length === names.length) return record;
    throw rangeError('FIELD', `a record needs ${names.length} values, got ${show(record)}`);
  }
  if (!isRecordObject(record)) return names.map(() => record);
  requireKeys(record, dtype, 'property');
  return names.map((name) => record[name]);
}

/** The dtype of the items along the first axis of a subarray dtype. */
export function rowOf({ base, shape }: DType): DType {
  return subarrayOf(base, shape.slice(1));
}

/** Any item, with objects for records and lists for subarrays. */
export function readItem(dtype: DType, memory: Memory, at: number): unknown {
  if (dtype.members) {
    return Object.fromEntries(
      dtype.members.map((field) => [field.name, readItem(field.dtype, memory, at + field.offset)]),
    );
  }
  if (dtype.subdtype === null) return elementsOf(dtype).read(memory, at);
  const row = rowOf(dtype);
  return upTo(dtype.shape[0]).map((i) => readItem(row, memory, at + i * row.itemsize));
}

/** A list or typed array for a subarray of `base`. Null for a value that is one element. */
function itemsIn(value: unknown, base: DType): ArrayLike<unknown> | null {
  if (Array.isArray(value)) return value as unknown[];
  if (!isTypedArray(value) || base.kind === 'O') return null;
  return value instanceof Uint8Array && (base.kind === 'S' || isRaw(base)) ? null : value;
}

export function writeItem(dtype: DType, memory: Memory, at: number, value: unknown): void {
  const { members, subdtype, shape } = dtype;
  if (members) {
    const values = fieldValues(value, dtype);
    members.forEach((field, i) => writeItem(field.dtype, memory, at + field.offset, values[i]));
  } else if (subdtype) {
    const items = itemsIn(value, dtype.base);
    if (items && items.length !== shape[0]) {
      throw rangeError('SHAPE', `a subarray needs ${shape[0]} values, got ${show(value)}`);
    }
    const row = rowOf(dtype);
    for (const i of upTo(shape[0]))
      writeItem(row, memory, at + i * row.itemsize, items ? items[i] : value);
  } else {
    elementsOf(dtype).write(memory, at, value);
  }
}
