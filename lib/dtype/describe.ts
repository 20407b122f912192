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

function fieldText({ name, title, dtype }: NamedField): string {
  const label = title === null ? quote(name) : tupleText([quote(title), quote(name)]);
  const shape = dtype.subdtype ? [tupleText(dtype.shape)] : [];
  return tupleText([label, specText(dtype.base), ...shape]);
}

function structText(dtype: DType, members: readonly NamedField[], saysAligned: boolean): string {
  if (!saysAligned && hasDefaultLayout(dtype, members))
    return `[${members.map(fieldText).join(', ')}]`;
  const column = (key: string, cell: (field: NamedField) => string | number): string =>
    `'${key}': [${members.map(cell).join(', ')}]`;
  const entries = [
    column('names', ({ name }) => quote(name)),
    column('formats', (field) => specText(field.dtype)),
    column('offsets', ({ offset }) => offset),
  ];
  if (members.some(({ title }) => title !== null)) {
    entries.push(column('titles', ({ title }) => (title === null ? 'None' : quote(title))));
  }
  entries.push(`'itemsize': ${dtype.itemsize}`);
  if (saysAligned) entries.push("'aligned': True");
  return `{${entries.join(', ')}}`;
}

/** The Python expression that spells the dtype. */
function specText(dtype: DType): string {
  if (dtype.members) return structText(dtype, dtype.members, false);
  if (dtype.subdtype) return tupleText([specText(dtype.base), tupleText(dtype.shape)]);
  if (dtype.kind === 'b' || dtype.kind === 'T') return quote(dtype.char);
  return quote(dtype.str.replace(/^\|/, '').replace(/(?<=\D)0$/, ''));
}

function goesByName(dtype: DType): boolean {
  return dtype.type.itemsize > 0 && !dtype.swapped && dtype.kind !== 'T';
}

export function dtypeText(dtype: DType): string {
  if (dtype.members) return structText(dtype, dtype.members, dtype.isalignedstruct);
  if (dtype.subdtype) return specText(dtype);
  return goesByName(dtype) ? dtype.name : dtype.str;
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
