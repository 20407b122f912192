/** NumPy's `str`, `repr` and `descr` of a dtype. */
import { quote, rangeError } from '../support/errors.js';
import type { Shape } from '../support/shape.js';
import type { DType, NamedField } from './dtype.js';

type FieldLabel = string | [title: string, name: string];
export type FieldDescr =
  [FieldLabel, string | FieldDescr[]] | [FieldLabel, string | FieldDescr[], Shape];

export function roundUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

/** A shape as Python writes a tuple. */
export function tupleText(items: readonly (number | string)[]): string {
  return `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
}

/** Whether a plain list of the fields would give this very layout. */
function hasDefaultLayout(dtype: DType, members: readonly NamedField[]): boolean {
  const align = (offset: number, to: DType): number =>
    dtype.isalignedstruct ? roundUp(offset, to.alignment) : offset;
  let end = 0;
  for (const field of members) {
    if (field.offset !== align(end, field.dtype)) return false;
    end = field.offset + field.dtype.itemsize;
  }
  return align(end, dtype) === dtype.itemsize;
}

/**
 * Whether the enclosing record is aligned, for text that must read back. Null gives NumPy's text,
 * which does not say where a record differs from that one.
 */
type Within = boolean | null;

function fieldText({ name, title, dtype }: NamedField, within: Within): string {
  const label = title === null ? quote(name) : tupleText([quote(title), quote(name)]);
  const shape = dtype.subdtype ? [tupleText(dtype.shape)] : [];
  return tupleText([label, specText(dtype.base, within), ...shape]);
}

function structText(
  dtype: DType,
  members: readonly NamedField[],
  within: Within,
  saysAligned = within === !dtype.isalignedstruct,
): string {
  const inner = within === null ? null : dtype.isalignedstruct;
  // In a list, an empty name asks for a default one.
  const losesName = within !== null && members.some(({ name }) => name === '');
  if (!saysAligned && !losesName && hasDefaultLayout(dtype, members))
    return `[${members.map((field) => fieldText(field, inner)).join(', ')}]`;
  const column = (key: string, cell: (field: NamedField) => string | number): string =>
    `'${key}': [${members.map(cell).join(', ')}]`;
  const entries = [
    column('names', ({ name }) => quote(name)),
    column('formats', (field) => specText(field.dtype, inner)),
    column('offsets', ({ offset }) => offset),
  ];
  if (members.some(({ title }) => title !== null)) {
    entries.push(column('titles', ({ title }) => (title === null ? 'None' : quote(title))));
  }
  entries.push(`'itemsize': ${dtype.itemsize}`);
  if (saysAligned) entries.push(`'aligned': ${dtype.isalignedstruct ? 'True' : 'False'}`);
  return `{${entries.join(', ')}}`;
}

/** The Python expression that spells the dtype. */
function specText(dtype: DType, within: Within = null): string {
  if (dtype.members) return structText(dtype, dtype.members, within);
  if (dtype.subdtype) return tupleText([specText(dtype.base, within), tupleText(dtype.shape)]);
  if (dtype.kind === 'b' || dtype.kind === 'T') return quote(dtype.char);
  return quote(dtype.str.replace(/^\|/, '').replace(/(?<=\D)0$/, ''));
}

function goesByName(dtype: DType): boolean {
  return dtype.type.itemsize > 0 && !dtype.swapped && dtype.kind !== 'T';
}

export function dtypeText(dtype: DType): string {
  if (dtype.members) return structText(dtype, dtype.members, null, dtype.isalignedstruct);
  if (dtype.subdtype) return specText(dtype);
  return goesByName(dtype) ? dtype.name : dtype.str;
}

/** As dtypeText, with whatever more it takes to read the same layout back. */
export function exactText(dtype: DType): string {
  return dtype.members || dtype.subdtype ? specText(dtype, false) : dtypeText(dtype);
}

export function dtypeRepr(dtype: DType): string {
  if (dtype.kind === 'T') return dtype.str;
  const spec =
    goesByName(dtype) && !'OMm'.includes(dtype.kind) ? quote(dtype.name) : specText(dtype);
  return `dtype(${spec}${dtype.isalignedstruct ? ', align=True' : ''})`;
}

export function descrOf(dtype: DType): FieldDescr[] {
  if (dtype.members === null) return [['', dtype.str]];
  const descr: FieldDescr[] = [];
  let end = 0;
  const padTo = (offset: number): void => {
    if (offset < end)
      throw rangeError('DTYPE', 'descr cannot list fields that overlap or are out of order');
    if (offset > end) descr.push(['', `|V${offset - end}`]);
  };
  for (const { name, title, offset, dtype: field } of dtype.members) {
    padTo(offset);
    const label: FieldLabel = title === null ? name : [title, name];
    const format = field.base.members ? descrOf(field.base) : field.base.str;
    descr.push(field.subdtype ? [label, format, field.shape] : [label, format]);
    end = offset + field.itemsize;
  }
  padTo(dtype.itemsize);
  return descr;
}
