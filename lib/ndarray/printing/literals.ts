/** Single values as Python writes them. Control characters in them are escaped. */
import { type DType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { Complex } from '../../scalar/complex.js';
import { numberText } from '../../scalar/number-text.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import { latin1Text } from '../../scalar/text.js';
import { inspect } from '../../support/builtins.js';
import { quote } from '../../support/errors.js';

export function withoutControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => quote(control).slice(1, -1));
}

function hexOf(byte: number): string {
  return byte.toString(16).padStart(2, '0');
}

export function bytesLiteral(bytes: Uint8Array): string {
  const quoted = quote(latin1Text(bytes));
  return `b${quoted.replace(/\P{ASCII}/gu, (byte) => `\\x${hexOf(byte.charCodeAt(0))}`)}`;
}

/** Raw bytes, all in hexadecimal. */
export function voidLiteral(bytes: Uint8Array): string {
  return `b'${Array.from(bytes, (byte) => `\\x${hexOf(byte).toUpperCase()}`).join('')}'`;
}

const unfinished = new Set<unknown>();

/** What `write` gives, or `instead` if `value` is being written already and so contains itself. */
export function guarded(value: unknown, instead: string, write: () => string): string {
  if (unfinished.has(value)) return instead;
  unfinished.add(value);
  try {
    return write();
  } finally {
    unfinished.delete(value);
  }
}

/** Python's `repr` for a value that Python has too, and Node's `inspect` for any other. */
export function literalOf(value: unknown): string {
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint' || value instanceof Complex) return value.toString();
  if (typeof value === 'number')
    return Number.isSafeInteger(value) ? `${value}` : numberText(value, NUMERIC.float64);
  if (value instanceof Uint8Array) return bytesLiteral(value);
  if (Array.isArray(value))
    return guarded(value, '[...]', () => `[${Array.from(value, literalOf).join(', ')}]`);
  return inspect(value, { breakLength: Infinity }).replace(/[^\n]+/g, withoutControls);
}

/** NumPy's `str` of one element of an unstructured dtype. */
export function scalarText(dtype: DType, value: unknown): string {
  if (isNumeric(dtype)) return numberText(value as Numeric, dtype);
  if (dtype.kind === 'V') return voidLiteral(value as Uint8Array);
  if (typeof value === 'string' || isTime(dtype)) return withoutControls(String(value));
  return literalOf(value);
}
