/** Output that is safe and tidy on a terminal, whatever a file held. */
import type { WriteStream } from 'node:tty';

import { forJSON } from '../array/values/to-values.js';
import type { Progress } from '../io/source.js';
import { quote } from '../support/errors.js';

/** Controls, and invisible characters such as those that turn the direction of text. */
const UNSAFE = /[\p{C}\p{Zl}\p{Zp}]/gu;

export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => quote(character).slice(1, -1));
}

const jsonEscape = (unit: string): string =>
  `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** `JSON.stringify` escapes only the controls below the space. */
export function jsonText(value: unknown): string {
  return JSON.stringify(value, (_, item) => forJSON(item), 2).replace(UNSAFE, (character) =>
    character === '\n' ? character : character.replace(/[^]/g, jsonEscape),
  );
}

const WIDE = /[\p{sc=Han}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30FF\uFF01-\uFF60]/gu;

/** The columns that most terminals give the text. */
function widthOf(text: string): number {
  return (text.match(/\P{Mn}/gu)?.length ?? 0) + (text.match(WIDE)?.length ?? 0);
}

/** Rows of printable cells as aligned lines. */
export function tableText(
  rows: readonly (readonly string[])[],
  alignsRight: (column: number) => boolean = () => false,
): string {
  const widths = rows[0].map((_, i) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[i])), 0),
  );
  const padded = (cell: string, i: number): string => {
    const padding = ' '.repeat(widths[i] - widthOf(cell));
    return alignsRight(i) ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

/** Smaller files are read before anyone would wonder. */
const LONG_READ_BYTES = 2 ** 24;
const CLEAR_LINE = '\r\u001B[K';

/** Shows how far `read` has come, if `stream` is a terminal, and leaves the line empty again. */
export function withProgress<T>(stream: WriteStream, read: (onProgress?: Progress) => T): T {
  if (!stream.isTTY || process.env.TERM === 'dumb') return read();
  let shown = '';
  try {
    return read((position, size) => {
      const line = `Reading ${Math.round(size / 1e6)} MB: ${Math.floor((100 * position) / size)}%`;
      if (size >= LONG_READ_BYTES && line !== shown) stream.write(CLEAR_LINE + (shown = line));
    });
  } finally {
    if (shown) stream.write(CLEAR_LINE);
  }
}
