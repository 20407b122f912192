/** One record as a plain object. */
import { type DType, type NamedField, subarrayOf } from '../dtype/dtype.js';
import { rangeError, show } from '../support/errors.js';
import { upTo } from '../support/shape.js';
import { dtypeOfScalar, elementsOf } from './element.js';
import { masked } from './masked.js';
import type { Memory } from './memory.js';

/** The value that a record has for field number `index`. A scalar stands for every field. */
export function fieldIn(record: unknown, members: readonly NamedField[], index: number): unknown {
  const { name } = members[index];
  if (Array.isArray(record)) {
    if (record.length === members.length) return record[index];
    throw rangeError('FIELD', `a record needs ${members.length} values, got ${show(record)}`);
  }
  const isScalar =
    typeof record !== 'object' ||
    record === null ||
    record === masked ||
    record instanceof Uint8Array;
  if (isScalar || dtypeOfScalar(record)) return record;
  const isInherited = name in Object.prototype && !Object.hasOwn(record, name);
  if (name in record && !isInherited) return (record as Record<string, unknown>)[name];
  throw rangeError('FIELD', 'the record has no such property');
}

/** The dtype of the items along the first axis of a subarray dtype. */
function rowOf({ base, shape }: DType): DType {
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

export function writeItem(dtype: DType, memory: Memory, at: number, value: unknown): void {
  const { members, subdtype, shape } = dtype;
  members?.forEach((field, i) =>
    writeItem(field.dtype, memory, at + field.offset, fieldIn(value, members, i)),
  );
  if (subdtype) {
    if (Array.isArray(value) && value.length !== shape[0]) {
      throw rangeError('SHAPE', `a subarray needs ${shape[0]} values, got ${show(value)}`);
    }
    const row = rowOf(dtype);
    for (const i of upTo(shape[0]))
      writeItem(row, memory, at + i * row.itemsize, Array.isArray(value) ? value[i] : value);
  } else if (members === null) {
    elementsOf(dtype).write(memory, at, value);
  }
}
