/** A dtype as plain data, with its titles, offsets, alignment and metadata at every depth. */
import type { DType } from '../dtype/dtype.js';
import { withShape } from '../dtype/parse-text.js';
import { toDType } from '../dtype/parse.js';
import { type FieldDraft, structOf } from '../dtype/structured.js';
import { checkCount, isPlainObject } from '../support/options.js';
import { expect, MAX_DEPTH } from '../support/untrusted.js';

export function encodeDType(dtype: DType): object {
  const { members, metadata, itemsize, isalignedstruct } = dtype;
  if (dtype.subdtype) return { base: encodeDType(dtype.base), shape: dtype.shape, metadata };
  if (members === null) return { code: dtype.kind === 'T' ? 'T' : dtype.str, metadata };
  const fields = members.map((field) => ({ ...field, dtype: encodeDType(field.dtype) }));
  return { fields, itemsize, isalignedstruct, metadata };
}

type Decode = (node: unknown) => DType;

function decodeField(field: unknown, decode: Decode): FieldDraft {
  expect(isPlainObject(field), 'a field', field);
  const { name, title, offset, dtype } = field;
  expect(typeof name === 'string', 'the name of a field', name);
  expect(title === null || typeof title === 'string', 'a title or null', title);
  return { name, title, offset: checkCount('offset', offset), dtype: decode(dtype) };
}

function decodeLayout(node: Record<string, unknown>, decode: Decode): DType {
  const { code, base, shape, fields, itemsize, isalignedstruct } = node;
  if (typeof code === 'string') return toDType(code);
  if (Array.isArray(shape)) return withShape(decode(base), shape);
  expect(Array.isArray(fields), 'a list of fields', fields);
  expect(typeof isalignedstruct === 'boolean', 'true or false', isalignedstruct);
  const drafts = Array.from(fields, (field) => decodeField(field, decode));
  return structOf(drafts, isalignedstruct, checkCount('itemsize', itemsize));
}

export function decodeDType(root: unknown): DType {
  // Cloning keeps shared references, with which a few objects could spell 2^64 fields.
  const seen = new Set<unknown>();
  const decode = (node: unknown, depth: number): DType => {
    expect(isPlainObject(node) && !seen.has(node) && depth <= MAX_DEPTH, 'a dtype', node);
    seen.add(node);
    const dtype = decodeLayout(node, (inner) => decode(inner, depth + 1));
    const { metadata } = node;
    if (metadata === null) return dtype;
    expect(isPlainObject(metadata), 'metadata or null', metadata);
    return dtype.with({ metadata: Object.freeze({ ...metadata }) });
  };
  return decode(root, 0);
}
