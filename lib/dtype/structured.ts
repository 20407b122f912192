/** Lays out the fields of a record. */
import { quote, rangeError, show } from '../support/errors.js';
import { nearest } from '../support/options.js';
import { roundUp } from '../support/shape.js';
import { DType, type Field, type NamedField, NUMERIC, subarrayOf } from './dtype.js';
import { VOID } from './scalar-types.js';

/** As in NumPy, where an item size is a C int. */
const MAX_ITEMSIZE = 2 ** 31 - 1;

export function checkItemsize(itemsize: number): number {
  if (itemsize <= MAX_ITEMSIZE) return itemsize;
  throw rangeError('DTYPE', `an item has at most 2^31 - 1 bytes, got ${itemsize}`);
}

export interface FieldDraft {
  readonly name: string;
  readonly dtype: DType;
  readonly title?: string | null;
  /** Left out: after the previous field. */
  readonly offset?: number;
}

function checkUnique(drafts: readonly FieldDraft[]): void {
  const seen = new Set<string>();
  for (const label of drafts.flatMap(({ name, title }) => [name, title])) {
    if (typeof label !== 'string') continue;
    if (seen.has(label)) throw rangeError('FIELD', `field ${quote(label)} occurs more than once`);
    seen.add(label);
  }
}

export const endOf = ({ offset, dtype }: Field): number => offset + dtype.itemsize;

/** One of `some` and another of `others` that share bytes, found in one sweep. */
export function findOverlap(
  some: readonly NamedField[],
  others: readonly NamedField[],
): [NamedField, NamedField] | null {
  if (some.length === 0 || others.length === 0) return null;
  const sorted = [some, others]
    .flatMap((fields, side) => fields.map((field) => ({ field, side })))
    .sort(({ field: a }, { field: b }) => a.offset - b.offset || endOf(a) - endOf(b));
  const furthest: (NamedField | null)[] = [null, null];
  for (const { field, side } of sorted) {
    const [own, rival] = [furthest[side], furthest[1 - side]];
    if (rival && rival !== field && field.offset < endOf(rival))
      return side === 0 ? [field, rival] : [rival, field];
    if (own === null || endOf(field) > endOf(own)) furthest[side] = field;
  }
  return null;
}

/** A JavaScript value has no bytes that another field could share. */
function checkValuesApart(members: readonly NamedField[]): void {
  const holders = members.filter(({ dtype }) => dtype.hasobject);
  const [field] = findOverlap(holders, members) ?? [];
  if (field === undefined) return;
  throw rangeError('FIELD', `field ${quote(field.name)} holds objects, so no other may overlap it`);
}

/** With `align`, offsets and size are those that a C compiler gives the struct. */
export function structOf(drafts: readonly FieldDraft[], align = false, itemsize?: number): DType {
  checkUnique(drafts);
  let end = 0;
  let alignment = 1;
  const members = drafts.map(({ name, dtype, title = null, offset: wanted }): NamedField => {
    const step = align ? dtype.alignment : 1;
    const offset = wanted ?? roundUp(end, step);
    if (offset % step !== 0) {
      throw rangeError('FIELD', `field ${quote(name)}: offset ${offset} is not aligned to ${step}`);
    }
    end = Math.max(end, offset + dtype.itemsize);
    if (itemsize !== undefined && end > itemsize) {
      throw rangeError(
        'FIELD',
        `field ${quote(name)} ends at byte ${end}, past itemsize ${itemsize}`,
      );
    }
    alignment = Math.max(alignment, step);
    return { name, dtype, offset, title };
  });
  checkValuesApart(members);
  const size = checkItemsize(itemsize ?? roundUp(end, alignment));
  if (size % alignment !== 0) {
    throw rangeError('DTYPE', `itemsize ${size} is not a multiple of the alignment, ${alignment}`);
  }
  return new DType({ type: VOID, itemsize: size, alignment, members, isalignedstruct: align });
}

/** The field with this name or title. */
export function fieldOf(dtype: DType, name: unknown): Field {
  const field = typeof name === 'string' ? dtype.fields?.[name] : undefined;
  if (field) return field;
  const hint = dtype.names?.length
    ? `did you mean ${quote(nearest(typeof name === 'string' ? name : '', dtype.names))}?`
    : `dtype ${dtype.toString()} has no fields`;
  throw rangeError('FIELD', `there is no field ${show(name)}; ${hint}`);
}

/** The field with this name, if there is one. A title does not count. */
export function fieldNamed(dtype: DType, name: string): Field | undefined {
  const field = dtype.fields?.[name];
  return field?.title === name ? undefined : field;
}

/** The dtype of a mask for `dtype`: the same structure, with a bool for every value. */
export function maskDTypeOf(dtype: DType): DType {
  if (dtype.subdtype) return subarrayOf(maskDTypeOf(dtype.base), dtype.shape);
  if (dtype.members === null) return NUMERIC.bool;
  return structOf(
    dtype.members.map(({ name, title, dtype: field }) => ({
      name,
      title,
      dtype: maskDTypeOf(field),
    })),
  );
}

/** Whether every byte of an item belongs to exactly one field, in order. */
export function isGapless(dtype: DType): boolean {
  if (dtype.subdtype) return isGapless(dtype.base);
  let end = 0;
  for (const field of dtype.members ?? []) {
    if (field.offset !== end || !isGapless(field.dtype)) return false;
    end += field.dtype.itemsize;
  }
  return dtype.members === null || end === dtype.itemsize;
}
