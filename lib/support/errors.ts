/** The `code` of every error that ndmask throws. Codes are stable; messages are not. */
export type ErrorCode = `ERR_NDMASK_${Topic}`;

type Topic =
  | 'ARGUMENT'
  | 'AXIS'
  | 'BACKEND'
  | 'BUFFER'
  | 'CAST'
  | 'DTYPE'
  | 'FIELD'
  | 'FILE'
  | 'FLOAT'
  | 'FORMULA'
  | 'INDEX'
  | 'LIMIT'
  | 'MASKED'
  | 'MEMORY'
  | 'OPTION'
  | 'READ_ONLY'
  | 'SHAPE'
  | 'VALUE';

type Coded<E> = E & { code: ErrorCode };

export function typeError(topic: Topic, message: string): Coded<TypeError> {
  return Object.assign(new TypeError(message), { code: `ERR_NDMASK_${topic}` as const });
}

export function rangeError(topic: Topic, message: string): Coded<RangeError> {
  return Object.assign(new RangeError(message), { code: `ERR_NDMASK_${topic}` as const });
}

/** Adds where it happened to the message of an error that is on its way up. */
export function locate(error: unknown, place: string): unknown {
  if (place && error instanceof Error && 'code' in error)
    error.message = `${place}: ${error.message}`;
  return error;
}

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 8;

/** A short rendering of any value for a message. Control characters are escaped. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === 'string') {
    const text = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}...` : value;
    return quote(text);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `the function ${quote(value.name)}`;
  if (Array.isArray(value)) {
    if (depth > 2) return '[...]';
    const items = value.slice(0, LONGEST_LIST).map((item) => show(item, depth + 1));
    return `[${items.join(', ')}${value.length > LONGEST_LIST ? ', ...' : ''}]`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  const name = (value.constructor as { name?: unknown } | undefined)?.name;
  return typeof name === 'string' && name !== 'Object' ? `an instance of ${name}` : 'an object';
}

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeCodePoint(character: string): string {
  const point = character.codePointAt(0) ?? 0;
  const [prefix, width] = point < 0x100 ? ['x', 2] : point < 0x10000 ? ['u', 4] : ['U', 8];
  return ESCAPES[character] ?? `\\${prefix}${point.toString(16).padStart(width, '0')}`;
}

/** Text as Python's `repr` writes it, so that nothing in it can act on a terminal or a header. */
export function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text
    .replaceAll('\\', '\\\\')
    .replaceAll(mark, `\\${mark}`)
    .replace(/(?! )[\p{C}\p{Z}]/gu, escapeCodePoint);
  return mark + body + mark;
}
