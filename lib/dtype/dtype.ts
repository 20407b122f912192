import { endianness } from 'node:os';

import { quote, rangeError, show, typeError } from '../support/errors.js';
import { refuseOptions } from '../support/options.js';
import { roundUp, sameShape, type Shape, sizeOf, tupleText } from '../support/shape.js';
import type { DTypeTag, NumericName } from './names.js';
import { type Kind, NUMERIC_TYPES, type ScalarType, VOID } from './scalar-types.js';
import { type TimeStep, unitText } from './time-steps.js';

export const HOST_IS_LITTLE_ENDIAN = endianness() === 'LE';

export interface Field {
  readonly dtype: DType;
  /** Bytes from the start of the record. */
  readonly offset: number;
  /** A second name for the field. */
  readonly title: string | null;
}

export interface NamedField extends Field {
  readonly name: string;
}

interface Parts {
  readonly type: ScalarType;
  readonly itemsize?: number;
  readonly alignment?: number;
  readonly swapped?: boolean;
  readonly step?: TimeStep | null;
  readonly members?: readonly NamedField[] | null;
  readonly isalignedstruct?: boolean;
  readonly subdtype?: readonly [DType, Shape] | null;
  readonly metadata?: Readonly<Record<string, unknown>> | null;
}

declare const TAG: unique symbol;

/** How the bytes of one array element are to be read. Get one from `dtype()`. It is immutable. */
export class DType<out D extends DTypeTag = DTypeTag> {
  /** Exists only in the static type. */
  declare readonly [TAG]?: D;

  /** @internal */
  readonly type: ScalarType;
  /** @internal Whether the byte order is the opposite of the host's. */
  readonly swapped: boolean;
  /** @internal What a time counts, or null for the generic unit and for other kinds. */
  readonly step: TimeStep | null;
  /** @internal The fields in order, or null if the dtype is not structured. */
  readonly members: readonly NamedField[] | null;

  /**
   * The family: 'b' bool, 'i' signed, 'u' unsigned, 'f' float, 'c' complex, 'S' bytes, 'U' and 'T'
   * text, 'M' datetime, 'm' timedelta, 'O' object, 'V' raw bytes or records.
   */
  readonly kind: Kind;
  /** Bytes in one element. */
  readonly itemsize: number;
  /** The alignment that a C compiler gives the type, in bytes. */
  readonly alignment: number;
  /** The field names in order, or null if the dtype is not structured. */
  readonly names: readonly string[] | null;
  /** The fields by name and by title, or null if the dtype is not structured. */
  readonly fields: Readonly<Record<string, Field>> | null;
  /** Whether any part is a JavaScript value ('O' or 'T'), which has no bytes to save or view. */
  readonly hasobject: boolean;
  /** Whether the fields are laid out as in a C struct. */
  readonly isalignedstruct: boolean;
  /** The element dtype and the shape of a subarray dtype, otherwise null. */
  readonly subdtype: readonly [DType, Shape] | null;
  /** Whatever was passed to `dtype()` as `metadata`. It plays no part in comparisons. */
  readonly metadata: Readonly<Record<string, unknown>> | null;

  /** @internal */
  constructor(parts: Parts) {
    if ((parts as Partial<Parts> | undefined)?.type?.kind === undefined) {
      throw typeError('ARGUMENT', 'DType cannot be constructed directly; call dtype(spec)');
    }
    this.type = parts.type;
    this.swapped = (parts.swapped ?? false) && hasByteOrder(parts.type);
    this.step = parts.step ?? null;
    this.members = parts.members ?? null;
    this.kind = parts.type.kind;
    this.itemsize = parts.itemsize ?? parts.type.itemsize;
    this.alignment = parts.alignment ?? parts.type.alignment;
    this.names = this.members && Object.freeze(this.members.map(({ name }) => name));
    this.fields = this.members && indexFields(this.members);
    this.isalignedstruct = parts.isalignedstruct ?? false;
    this.subdtype = parts.subdtype ?? null;
    this.metadata = parts.metadata ?? null;
    const inner = this.subdtype ? [this.base] : (this.members ?? []).map(({ dtype }) => dtype);
    this.hasobject = holdsValues(parts.type) || inner.some((dtype) => dtype.hasobject);
    Object.freeze(this);
  }

  /** NumPy's name, such as 'float32'. */
  get name(): string {
    const isSized = this.type.itemsize === 0 && this.itemsize > 0;
    return isSized ? `${this.type.name}${8 * this.itemsize}` : this.type.name + unitSuffix(this);
  }

  /** NumPy's one-letter code. */
  get char(): string {
    return this.type.char;
  }

  /** '=' for the host's order, '<' or '>' for the other one, '|' where order does not apply. */
  get byteorder(): '=' | '<' | '>' | '|' {
    if (!hasByteOrder(this.type)) return '|';
    return this.swapped ? orderMark(this) : '=';
  }

  /** The code with its byte order, such as '<f4'. Types that NumPy lacks use their name. */
  get str(): string {
    const mark = hasByteOrder(this.type) ? orderMark(this) : '|';
    if (holdsValues(this.type)) return this.kind === 'T' ? 'StringDType()' : '|O';
    const size = this.kind === 'U' ? this.itemsize / 4 : this.itemsize;
    return mark + (this.type.isNumPy ? `${this.kind}${size}${unitSuffix(this)}` : this.name);
  }

  /** Whether everything in an element is in the host's byte order. */
  get isnative(): boolean {
    if (this.subdtype) return this.base.isnative;
    return this.members?.every(({ dtype }) => dtype.isnative) ?? !this.swapped;
  }

  /** The element dtype of a subarray dtype. Any other dtype is its own base. */
  get base(): DType {
    return this.subdtype?.[0] ?? this;
  }

  /** The shape of a subarray dtype, otherwise `[]`. */
  get shape(): Shape {
    return this.subdtype?.[1] ?? [];
  }

  /** The length of `shape`. */
  get ndim(): number {
    return this.shape.length;
  }

  /** The fields as NumPy's array interface lists them, with gaps as unnamed bytes. */
  get descr(): FieldDescr[] {
    return descrOf(this);
  }

  /** Whether the two dtypes read bytes in the same way, under the same names. */
  equals(other: DType | null | undefined): boolean {
    refuseOptions('equals', arguments[1]);
    if (this === other) return true;
    if (!(other instanceof DType)) return false;
    if (this.type !== other.type || this.swapped !== other.swapped) return false;
    if (this.itemsize !== other.itemsize || !sameShape(this.shape, other.shape)) return false;
    if (unitSuffix(this) !== unitSuffix(other)) return false;
    if (this.subdtype) return this.base.equals(other.base);
    const [mine, theirs] = [this.members, other.members];
    if (mine === null || theirs === null) return mine === theirs;
    return mine.length === theirs.length && mine.every((field, i) => sameField(field, theirs[i]));
  }

  /** This dtype with another byte order in every field: swapped ('S', the default), '<', '>' or '='. */
  newbyteorder(order: string = 'S'): DType<D> {
    refuseOptions('newbyteorder', arguments[1]);
    const little = littleEndianFor(order, this.isLittleEndian);
    if (this.subdtype) return this.with({ subdtype: [this.base.newbyteorder(order), this.shape] });
    if (this.members) {
      const members = this.members.map((field) => ({
        ...field,
        dtype: field.dtype.newbyteorder(order),
      }));
      return this.with({ members });
    }
    if (little === this.isLittleEndian || !hasByteOrder(this.type)) return this;
    const swapped = little !== HOST_IS_LITTLE_ENDIAN;
    const isPlain = !swapped && this.metadata === null && this.type.id in NUMERIC;
    return isPlain ? (NUMERIC[this.type.id as NumericName] as DType<D>) : this.with({ swapped });
  }

  /** NumPy's `str` of the dtype. */
  toString(): string {
    refuseOptions('toString', arguments[0]);
    return dtypeText(this);
  }

  /** Text that `dtype()` reads back: that of `toString`, with any part of the layout it omits. */
  toJSON(): string {
    return exactText(this);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return dtypeRepr(this);
  }

  /** @internal */
  get isLittleEndian(): boolean {
    return this.swapped !== HOST_IS_LITTLE_ENDIAN;
  }

  /** @internal */
  get native(): DType<D> {
    return this.isnative ? this : this.newbyteorder('=');
  }

  /** @internal A copy with some parts replaced. */
  with(changes: Partial<Parts>): DType<D> {
    // Every part is a property of the same name.
    return new DType(Object.assign<object, Parts, Partial<Parts>>({}, this, changes));
  }
}

const holdsValues = ({ kind }: ScalarType): boolean => kind === 'O' || kind === 'T';
const unitSuffix = ({ step }: DType): string => (step ? `[${unitText(step)}]` : '');

function hasByteOrder(type: ScalarType): boolean {
  return type.alignment > 1 && !holdsValues(type);
}

function orderMark(dtype: DType): '<' | '>' {
  return dtype.isLittleEndian ? '<' : '>';
}

function littleEndianFor(order: unknown, now: boolean): boolean {
  const mark = typeof order === 'string' ? order.charAt(0).toUpperCase() : '';
  if (mark === 'S') return !now;
  if (mark === '|' || mark === 'I') return now;
  if (mark === '=' || mark === 'N') return HOST_IS_LITTLE_ENDIAN;
  if (mark === '<' || mark === 'L') return true;
  if (mark === '>' || mark === 'B') return false;
  throw rangeError('ARGUMENT', `order must be 'S', '<', '>', '=' or '|', got ${show(order)}`);
}

function sameField(a: NamedField, b: NamedField): boolean {
  return (
    a.name === b.name && a.title === b.title && a.offset === b.offset && a.dtype.equals(b.dtype)
  );
}

function indexFields(members: readonly NamedField[]): Readonly<Record<string, Field>> {
  // No prototype, so that '__proto__' and 'constructor' are names like any other.
  const fields = Object.create(null) as Record<string, Field>;
  for (const { name, dtype, offset, title } of members) {
    fields[name] = Object.freeze({ dtype, offset, title });
    if (title !== null) fields[title] = fields[name];
  }
  return Object.freeze(fields);
}

/** Each numeric dtype in the host's byte order. */
export const NUMERIC = Object.fromEntries(
  NUMERIC_TYPES.map((type) => [type.id, new DType({ type })]),
) as { readonly [Name in NumericName]: DType<Name> };

/** The dtype of a numeric type, in the host's byte order. */
export function dtypeOfType(type: ScalarType): DType {
  return NUMERIC[type.id as NumericName];
}

/** The dtype of each part of a complex number. Any other dtype is its own. */
export function partOf(dtype: DType): DType {
  const { part } = dtype.type;
  if (part === null) return dtype;
  return dtype.swapped ? dtypeOfType(part).newbyteorder() : dtypeOfType(part);
}

export function rawBytes(itemsize: number): DType {
  return new DType({ type: VOID, itemsize });
}

/** A fixed-size array of `base` as one element. */
export function subarrayOf(base: DType, shape: Shape): DType {
  if (shape.length === 0) return base;
  return new DType({
    type: VOID,
    itemsize: base.itemsize * sizeOf(shape),
    alignment: base.alignment,
    isalignedstruct: base.isalignedstruct,
    subdtype: Object.freeze([base, Object.freeze([...shape])] as const),
  });
}

export const isInteger = (dtype: DType): boolean => dtype.kind === 'i' || dtype.kind === 'u';
export const isInexact = (dtype: DType): boolean => dtype.type.format !== null;
export const isNumeric = (dtype: DType): boolean =>
  dtype.kind === 'b' || isInteger(dtype) || isInexact(dtype);

type FieldLabel = string | [title: string, name: string];
export type FieldDescr =
  [FieldLabel, string | FieldDescr[]] | [FieldLabel, string | FieldDescr[], Shape];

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

function dtypeText(dtype: DType): string {
  if (dtype.members) return structText(dtype, dtype.members, null, dtype.isalignedstruct);
  if (dtype.subdtype) return specText(dtype);
  return goesByName(dtype) ? dtype.name : dtype.str;
}

/** As dtypeText, with whatever more it takes to read the same layout back. */
function exactText(dtype: DType): string {
  return dtype.members || dtype.subdtype ? specText(dtype, false) : dtypeText(dtype);
}

function dtypeRepr(dtype: DType): string {
  if (dtype.kind === 'T') return dtype.str;
  const spec =
    goesByName(dtype) && !'OMm'.includes(dtype.kind) ? quote(dtype.name) : specText(dtype);
  return `dtype(${spec}${dtype.isalignedstruct ? ', align=True' : ''})`;
}

function descrOf(dtype: DType): FieldDescr[] {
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

/** Bytes are reversed in groups of this many; 0 means that they are in the host's order. */
export function swapUnitOf(dtype: DType): number {
  return dtype.swapped ? partOf(dtype).type.itemsize || dtype.alignment : 0;
}
