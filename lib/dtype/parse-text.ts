/** dtypes spelled as one string: 'float32', '>f4', '(2,3)f8', 'i4,f8'. */
import { show, typeError } from '../support/errors.js';
import { checkShape } from '../support/shape.js';
import { type DType, dtypeOfType, NUMERIC, rawBytes, subarrayOf } from './dtype.js';
import { OBJECT_DTYPE, STRING_DTYPE, textDType, timeDType } from './families.js';
import { meantBy } from './hints.js';
import type { NumericName } from './names.js';
import { ALIASES, CHAR_ALIASES, NUMERIC_TYPES, TORCH_ALIASES } from './scalar-types.js';
import { checkItemsize, structOf } from './structured.js';
import { parseStep } from './time-steps.js';

const SPELLINGS = new Map<string, DType>();

function addAliases(aliases: Readonly<Record<string, NumericName>>, prefix = ''): void {
  for (const [alias, id] of Object.entries(aliases)) SPELLINGS.set(prefix + alias, NUMERIC[id]);
}

for (const type of NUMERIC_TYPES) {
  const codes = type.isNumPy ? [type.char, `${type.kind}${type.itemsize}`] : [];
  for (const spelling of [type.id, type.name, `torch.${type.id}`, ...codes]) {
    // Where longdouble is a double, 'f8' and 'float64' stay with float64.
    if (!SPELLINGS.has(spelling)) SPELLINGS.set(spelling, dtypeOfType(type));
  }
}
addAliases(ALIASES);
addAliases(CHAR_ALIASES);
addAliases(TORCH_ALIASES, 'torch.');

const OTHERS: readonly [string, DType][] = [
  ['V void', rawBytes(0)],
  ['S a bytes bytes_', textDType('S', 0)],
  ['c', textDType('S', 1)],
  ['U str str_ unicode', textDType('U', 0)],
  ['T StringDType()', STRING_DTYPE],
  ['O O4 O8 object object_', OBJECT_DTYPE],
  ['M M8 datetime64', timeDType('M', null)],
  ['m m8 timedelta64', timeDType('m', null)],
];
for (const [spellings, dtype] of OTHERS) {
  for (const spelling of spellings.split(' ')) SPELLINGS.set(spelling, dtype);
}

function parseElement(text: string): DType | undefined {
  const [, code, size] = /^([SaUV])(\d+)$/.exec(text) ?? [];
  if (code) return withShape(parseText(code, false), Number(size));
  const [, time, unit] = /^([Mm]8|datetime64|timedelta64)\[(.*)\]$/.exec(text) ?? [];
  return time ? parseText(time, false).with({ step: parseStep(unit) }) : SPELLINGS.get(text);
}

/** A shape or size after a dtype: a size for a type that still lacks one, otherwise a subarray. */
export function withShape(base: DType, shape: unknown): DType {
  const extents = checkShape(shape);
  const isUnsized = base.itemsize === 0 && base.members === null && base.subdtype === null;
  const result =
    isUnsized && !Array.isArray(shape)
      ? base.with({ itemsize: extents[0] * base.alignment })
      : subarrayOf(base, extents);
  checkItemsize(result.itemsize);
  return result;
}

const ITEM =
  /^(?<before>[<>=|]?)(?:(?<count>\d+)|\((?<shape>[\d ,]*)\))? *(?<after>[<>=|]?)(?<element>.+)$/;

function parseItem(text: string): DType {
  const parts: Partial<Record<string, string>> = ITEM.exec(text)?.groups ?? {};
  const { before, count, shape, after, element = '' } = parts;
  const base = before && after ? undefined : parseElement(element);
  if (base === undefined) {
    const meant = !(before && after) && meantBy(element, [...SPELLINGS.keys()]);
    const hint = meant ? `; did you mean ${show(text.slice(0, -element.length) + meant)}?` : '';
    throw typeError('DTYPE', `${show(text)} is not a dtype${hint}`);
  }
  const order = before || after;
  const ordered = order === '<' || order === '>' ? base.newbyteorder(order) : base;
  if (count !== undefined) return withShape(ordered, Number(count));
  return shape === undefined
    ? ordered
    : withShape(ordered, (shape.match(/\d+/g) ?? []).map(Number));
}

/** Splits at the commas outside parentheses. */
function splitItems(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of text) {
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  return items;
}

export function parseText(text: string, align: boolean): DType {
  const known = SPELLINGS.get(text);
  if (known) return known;
  const items = splitItems(text);
  if (items.length === 1) return parseItem(text);
  if (items.at(-1)?.trim() === '') items.pop();
  return structOf(
    items.map((item, i) => ({ name: `f${i}`, dtype: parseItem(item.trim()) })),
    align,
  );
}
