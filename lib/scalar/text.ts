/** Strings as NumPy sees them: sequences of code points, which are bytes only if they are ASCII. */
import { Buffer, isAscii } from 'node:buffer';

import { rangeError, show } from '../support/errors.js';

const SURROGATE_PAIR = /[\uD800-\uDBFF][\uDC00-\uDFFF]/g;

export function codePointCount(text: string): number {
  return text.length - (text.match(SURROGATE_PAIR)?.length ?? 0);
}

export function latin1Text({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString('latin1');
}

/** The engine keeps a typed array up to this long on its heap, until its buffer is asked for. */
export const FEW_BYTES = 64;

export function asciiText(bytes: Uint8Array): string {
  if (bytes.length <= FEW_BYTES) {
    const codes = [];
    for (let i = 0; i < bytes.length && bytes[i] < 0x80; i++) codes.push(bytes[i]);
    if (codes.length === bytes.length) return String.fromCharCode(...codes);
  }
  if (isAscii(bytes)) return latin1Text(bytes);
  throw rangeError(
    'VALUE',
    `the bytes ${show(latin1Text(bytes))} are not ASCII; decode them first`,
  );
}

export function asciiBytes(text: string): Uint8Array {
  const bytes = Buffer.from(text);
  if (bytes.length === text.length) return bytes;
  throw rangeError('VALUE', `${show(text)} is not ASCII; encode it first, or use the dtype 'U'`);
}

/** By code point. JavaScript's `<` goes by UTF-16 unit, which puts an emoji before U+FFFD. */
export function compareText(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return Math.sign((a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1));
}
