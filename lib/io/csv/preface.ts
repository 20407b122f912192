/**
 * What the writer puts above a table whose start would be misread: a byte-order mark, and perhaps a
 * blank line. Other programs pass over both.
 */
import { Buffer } from 'node:buffer';

import { kindOf } from './cell-kinds.js';
import { evidentEncoding } from './decode.js';
import { findLayout, SEPARATOR_LINE } from './layout.js';
import { settingsOf } from './options.js';

export const ORDER_MARK = '\uFEFF';
const BEFORE_NAMES = `${ORDER_MARK}\n`;

/** How a file starts whose first row holds names, whatever they look like. */
export const NAMES_SIGN = Buffer.from(`${BEFORE_NAMES}"`);

function passesForUtf8(text: string): boolean {
  try {
    return evidentEncoding(Buffer.from(text.slice(0, 1024))) === undefined;
  } catch {
    return false;
  }
}

function showsHeader(text: string, delimiter: string): boolean {
  try {
    const settings = settingsOf('writeCsv', { delimiter, skipUnits: 0, maxColumns: 2 ** 32 });
    return findLayout({ text, line: 1, isWhole: true }, settings).hasHeader;
  } catch {
    return false;
  }
}

/** `text` has the first rows, below `names` if there are any. */
export function prefaceFor(text: string, names: readonly string[], delimiter: string): string {
  if (SEPARATOR_LINE.test(text)) return `${ORDER_MARK}\r\n`;
  if (names.some((name) => kindOf(name) !== 'text') && !showsHeader(text, delimiter))
    return BEFORE_NAMES;
  return passesForUtf8(text) ? '' : ORDER_MARK;
}

/** Whether the first name must be quoted, to complete the sign. */
export const announcesNames = (preface: string): boolean => preface === BEFORE_NAMES;
