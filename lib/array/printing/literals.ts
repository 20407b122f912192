/** Single values as Python writes them. Control characters in them are escaped. */
import { inspect } from 'node:util';

import type { DType } from '../../dtype/dtype.js';
import { BINARY64 } from '../../dtype/formats.js';
import { Complex, complexText, type Real } from '../../scalar/complex.js';
import { floatText } from '../../scalar/decimal.js';
import { ratioOf } from '../../scalar/long-double.js';
import { quote } from '../../support/errors.js';

export function withoutControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => quote(control).slice(1, -1));
}

function hexOf(byte: number): string {
  return byte.toString(16).padStart(2, '0');
}

export function bytesLiteral(bytes: Uint8Array): string {
  const quoted = quote(Buffer.from(bytes).toString('latin1'));
  return `b${quoted.replace(/\P{ASCII}/gu, (byte) => `\\x${hexOf(byte.charCodeAt(0))}`)}`;
}

/** Raw bytes, all in hexadecimal. */
export function voidLiteral(bytes: Uint8Array): string {
  return `b'${Array.from(bytes, (byte) => `\\x${hexOf(byte).toUpperCase()}`).join('')}'`;
}

export function floatLiteral(x: number): string {
  // In this range the engine writes the same digits, far sooner.
  if (Math.abs(x) >= 1e-4 && Math.abs(x) < 1e16) return Number.isInteger(x) ? `${x}.0` : `${x}`;
  return floatText(BINARY64, ratioOf(x));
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
    return Number.isSafeInteger(value) ? `${value}` : floatLiteral(value);
  if (value instanceof Uint8Array) return bytesLiteral(value);
  if (Array.isArray(value))
    return guarded(value, '[...]', () => `[${Array.from(value, literalOf).join(', ')}]`);
  return inspect(value, { breakLength: Infinity }).replace(/.+/g, withoutControls);
}

/** NumPy's `str` of one element of an unstructured dtype. */
export function scalarText(dtype: DType, value: unknown): string {
  const { format } = dtype.type;
  if (format) {
    const text = (x: Real): string => floatText(format, ratioOf(x));
    if (dtype.kind === 'f') return text(value as Real);
    const { re, im } = value as Complex<Real>;
    return complexText(text(re), text(im));
  }
  if (dtype.kind === 'V') return voidLiteral(value as Uint8Array);
  if (typeof value === 'string' || 'Mm'.includes(dtype.kind)) return withoutControls(String(value));
  return literalOf(value);
}
