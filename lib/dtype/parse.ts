import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import { checkBoolean, checkCount, checkOptions, isPlainObject } from '../support/options.js';
import { warnOnce } from '../support/warnings.js';
import { DType, type NamedField, NUMERIC } from './dtype.js';
import { isOpen, isTime } from './families.js';
import type { DTypeTag } from './names.js';
import { parseText, withShape } from './parse-text.js';
import { isPythonSpec, pythonSpec } from './python-spec.js';
import { TYPED_ARRAYS } from './scalar-types.js';
import type { DTypeLike, LayoutSpec, Spelled, TagOf, TypedArray } from './spec.js';
import { endOf, type FieldDraft, findOverlap, structOf } from './structured.js';

/** Far more than any real record has; it stops a spec that contains itself. */
const MAX_NESTING = 64;

/** The keys that an object lists first and in rising order, wherever they were written. */
const INDEX_KEY = /^(0|[1-9]\d{0,9})$/;

interface Context {
  readonly align: boolean;
  readonly depth: number;
}

export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && 'BYTES_PER_ELEMENT' in value;
}

export function dtypeOfTypedArray(array: TypedArray): DType {
  return NUMERIC[TYPED_ARRAYS[array[Symbol.toStringTag]]];
}

function notADType(spec: unknown): TypeError {
  return typeError('DTYPE', `expected a dtype, got ${show(spec)}`);
}

function parseClass(spec: { name: string }): DType {
  // Buffer and other subclasses of typed arrays have their own names.
  for (let type: unknown = spec; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
    if (Object.hasOwn(TYPED_ARRAYS, type.name)) {
      return NUMERIC[TYPED_ARRAYS[type.name as keyof typeof TYPED_ARRAYS]];
    }
  }
  throw notADType(spec);
}

function draft(
  name: unknown,
  title: unknown,
  parseType: () => DType,
  offset?: unknown,
): FieldDraft {
  if (typeof name !== 'string')
    throw typeError('FIELD', `a field name must be a string, got ${show(name)}`);
  try {
    if (title !== undefined && title !== null && typeof title !== 'string') {
      throw typeError('FIELD', `title must be a string, got ${show(title)}`);
    }
    const at = offset === undefined ? undefined : checkCount('offset', offset);
    return { name, title, dtype: parseType(), offset: at };
  } catch (error) {
    throw locate(error, `field ${quote(name)}`);
  }
}

/** `[[name, dtype, shape?], ...]` */
function parseList(list: readonly unknown[], context: Context): DType {
  const drafts = Array.from(list, (field, i) => {
    if (!Array.isArray(field) || field.length < 2 || field.length > 3) {
      throw typeError(
        'DTYPE',
        `a field must be [name, dtype] or [name, dtype, shape], got ${show(field)}`,
      );
    }
    const [label, spec, shape] = field as unknown[];
    if (Array.isArray(label) && label.length !== 2)
      throw typeError('FIELD', `a name with a title must be [title, name], got ${show(label)}`);
    const [title, name] = Array.isArray(label) ? (label as unknown[]) : [null, label];
    return draft(name === '' ? `f${i}` : name, title, () =>
      shape === undefined ? parse(spec, context) : withShape(parse(spec, context), shape),
    );
  });
  return structOf(drafts, context.align);
}

/** `{ names, formats, offsets?, titles?, itemsize?, aligned? }` */
function parseLayout(spec: LayoutSpec, context: Context): DType {
  checkOptions('dtype', spec, ['names', 'formats', 'offsets', 'titles', 'itemsize', 'aligned']);
  const { names, formats, offsets, titles, itemsize } = spec;
  for (const [key, list] of Object.entries({ formats, offsets, titles })) {
    if (list !== undefined && (!Array.isArray(list) || list.length !== names.length)) {
      throw rangeError(
        'DTYPE',
        `${key} must be a list as long as names (${names.length}), got ${show(list)}`,
      );
    }
  }
  const align = context.align || checkBoolean('aligned', spec.aligned, false);
  const drafts = Array.from(names, (name, i) =>
    draft(name, titles?.[i], () => parse(formats[i], { ...context, align }), offsets?.[i]),
  );
  return structOf(
    drafts,
    align,
    itemsize === undefined ? undefined : checkCount('itemsize', itemsize),
  );
}

/** Whether the offsets show signs of a layout, which shapes would show only by chance. */
function looksLaidOut(placed: readonly NamedField[], isWhole: boolean): boolean {
  // Nobody means a shape of 0, or a second shape, and only an offset comes before a title.
  if (placed.some(({ offset, dtype, title }) => offset === 0 || dtype.subdtype || title !== null))
    return true;
  if (placed.length === 1 || findOverlap(placed, placed)) return false;
  const ends = new Set(placed.map(endOf));
  if (placed.some(({ offset }) => ends.has(offset))) return true;
  return (
    isWhole &&
    placed.some(({ dtype }) => dtype.itemsize > 1) &&
    placed.every(({ offset, dtype }) => offset % dtype.alignment === 0)
  );
}

/** `['f4', 3]` or `['U', 8]` is easily meant as a shape or a length. */
function checkOffsetsMeant(drafts: readonly FieldDraft[], members: readonly NamedField[]): void {
  const placed = members.filter((_, i) => drafts[i].offset !== undefined);
  if (placed.length === 0) return;
  const unplaced = members.filter((_, i) => drafts[i].offset === undefined);
  const empty = placed.find(({ dtype }) => dtype.itemsize === 0);
  const [field = empty, other] = findOverlap(placed, unplaced) ?? [];
  if (field && unplaced.length > 0) {
    const problem = other ? `overlaps ${quote(other.name)}` : 'has no bytes';
    const hint = `${field.offset} is its offset; for a shape or a length, use a list of fields`;
    throw rangeError('FIELD', `field ${quote(field.name)} ${problem}, since ${hint}`);
  }
  const unsized = placed.find(({ offset, dtype }) => offset > 0 && isOpen(dtype) && !isTime(dtype));
  if (!unsized && looksLaidOut(placed, unplaced.length === 0)) return;
  const { name, offset, dtype } = unsized ?? placed[0];
  const cure = unsized
    ? `For a length, write '${dtype.kind}${offset}'.`
    : `For a shape, write [dtype, [${offset}]].`;
  warnOnce(
    'FIELD_OFFSET',
    `field ${quote(name)}: ${offset} is taken as its offset in bytes. ${cure} ` +
      'If offsets are meant, { names, formats, offsets } gives no warning.',
  );
}

/** `{ x: 'f4' }`, or with offsets, `{ x: ['f4', 0, title?] }` */
function parseObject(spec: Record<string, unknown>, context: Context): DType {
  const drafts = Object.entries(spec).map(([name, field]) => {
    const isPlaced = Array.isArray(field) && typeof field[1] === 'number';
    const [type, offset, title] = isPlaced ? (field as unknown[]) : [field];
    return draft(name, title, () => parse(type, context), offset);
  });
  if (drafts.every(({ offset }) => offset !== undefined)) {
    drafts.sort((a, b) => (a.offset ?? 0) - (b.offset ?? 0));
  } else if (drafts.length > 1 && INDEX_KEY.test(drafts[0].name)) {
    const problem = 'JavaScript moves such a key to the front, so the order of the fields is lost';
    throw rangeError('FIELD', `field ${quote(drafts[0].name)}: ${problem}; use a list of fields`);
  }
  const struct = structOf(drafts, context.align);
  checkOffsetsMeant(drafts, struct.members ?? []);
  return struct;
}

function isShape(value: unknown): boolean {
  const isCount = (item: unknown): boolean => typeof item === 'number' || typeof item === 'bigint';
  return Array.isArray(value) ? value.every(isCount) : isCount(value);
}

function isLayout(spec: object): spec is LayoutSpec {
  const { names, formats } = spec as Record<string, unknown>;
  return (
    Array.isArray(names) &&
    Array.isArray(formats) &&
    names.every((name) => typeof name === 'string')
  );
}

function parse(spec: unknown, { align, depth }: Context): DType {
  if (spec instanceof DType) return spec as DType;
  if (typeof spec === 'string' && !isPythonSpec(spec)) return parseText(spec, align);
  if (typeof spec === 'function') return parseClass(spec);
  if (depth > MAX_NESTING) throw rangeError('DTYPE', `a dtype nests at most ${MAX_NESTING} deep`);
  const inner = { align, depth: depth + 1 };
  if (typeof spec === 'string') return parse(pythonSpec(spec, toDType), inner);
  if (Array.isArray(spec)) {
    const isSubarray = spec.length === 2 && isShape(spec[1]);
    return isSubarray ? withShape(parse(spec[0], inner), spec[1]) : parseList(spec, inner);
  }
  if (!isPlainObject(spec)) throw notADType(spec);
  return isLayout(spec) ? parseLayout(spec, inner) : parseObject(spec, inner);
}

const PACKED: Context = { align: false, depth: 0 };

/** `dtype()` without its options and static types. */
export function toDType(spec: unknown): DType {
  return parse(spec, PACKED);
}

/** Arrays are defined in a later layer, so they are known by their `dtype`. */
export function hasDType(value: unknown): value is { readonly dtype: DType } {
  // A plain object spells a record, even if one of its fields is called dtype.
  if (typeof value !== 'object' || value === null || isPlainObject(value)) return false;
  return 'dtype' in value && value.dtype instanceof DType;
}

/** The dtype of an array or a typed array, or else the one that `value` spells. */
export function dtypeIn(value: unknown): DType {
  return hasDType(value)
    ? value.dtype
    : isTypedArray(value)
      ? dtypeOfTypedArray(value)
      : toDType(value);
}

/** The dtype that an option names, or null if it was left out. */
export function optionalDType(spec: unknown): DType | null {
  return spec === undefined || spec === null ? null : toDType(spec);
}

export interface DTypeOptions {
  /** Pad the fields as a C compiler would. */
  readonly align?: boolean;
  /** Anything that should travel with the dtype. */
  readonly metadata?: Readonly<Record<string, unknown>>;
}

/**
 * The dtype that `spec` spells. It takes NumPy's spellings, with arrays for tuples.
 *
 * @example
 * dtype('>f4').name; // => float32
 * dtype([['id', 'u1'], ['temp', 'f4', [24]]]).itemsize; // => 97
 * dtype({ id: 'u1', time: 'i8' }, { align: true }).fields?.time.offset; // => 8
 */
export function dtype<const S extends DTypeLike>(
  spec: Spelled<S>,
  options?: DTypeOptions,
): DType<Extract<TagOf<S>, DTypeTag>>;
export function dtype(spec: null, options?: DTypeOptions): DType<'float64'>;
export function dtype(spec: unknown, options?: DTypeOptions): DType {
  const { align, metadata } = checkOptions('dtype', options, ['align', 'metadata']);
  const context = { align: checkBoolean('align', align, false), depth: 0 };
  const parsed = spec === null ? NUMERIC.float64 : parse(spec, context);
  if (metadata === undefined) return parsed;
  if (!isPlainObject(metadata)) {
    throw typeError('ARGUMENT', `metadata must be a plain object, got ${show(metadata)}`);
  }
  return parsed.with({ metadata: Object.freeze({ ...metadata, ...parsed.metadata }) });
}
