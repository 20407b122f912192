/** Text as rows of cells. Papa Parse splits it, once it is in the form of RFC 4180. */
import type * as Papa from 'papaparse';

import { rangeError } from '../../support/errors.js';
import { papaparse } from '../dependencies.js';
import { type Row, TextGrid } from './grid.js';

/** Some rows, and the line of the file on which each starts. */
export interface Batch {
  readonly rows: Row[];
  readonly lines: number[];
}

export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  readonly delimiter: string;
  readonly comment?: string | null;
  readonly quotes?: boolean;
}

/** The delimiter of a file with one column: a noncharacter, which text does not hold. */
export const NO_DELIMITER = '\uFFFF';

/** The delimiter of aligned columns whose cells hold single spaces: two or more, or a tab. */
export const WIDE_GAP = '  ';

/** Another noncharacter, for a file in which quotes mean nothing. */
const NO_QUOTE = '\uFFFE';

export const LINE_END = /\r\n?|\n/g;

export const isSpaces = (delimiter: string): boolean => delimiter.startsWith(' ');

export const isBlank = (row: Row): boolean => row.every((cell) => cell === '');

function parse(text: string, dialect: Dialect, isLast: boolean): Papa.ParseResult<Row> {
  const { Parser } = papaparse();
  const { delimiter, quotes = true } = dialect;
  const quoteChar = quotes ? '"' : NO_QUOTE;
  // Its "fast mode" is the slower one, and does not say where the last whole row ends.
  const parser = new Parser({ delimiter, quoteChar, newline: '\n', fastMode: false });
  return parser.parse(text, 0, !isLast) as Papa.ParseResult<Row>;
}

const literally = (text: string): string =>
  text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** A change to the text outside quoted cells. `sign` is a quick test of whether it may be needed. */
type Rewrite = readonly [sign: (text: string) => boolean, pattern: string, replacement: string];

/** Takes out what Papa Parse does not know: any line end, comments, and padding around cells. */
function tidier({ delimiter, comment, quotes = true }: Dialect): (text: string) => string {
  const isAligned = isSpaces(delimiter);
  const pad = delimiter === '\t' ? ' ' : '[ \\t]';
  const edge = isAligned ? '[\\r\\n]' : `[${literally(delimiter)}\\r\\n]`;
  const [start, end] = [`(?<=^|${edge})`, `(?=$|${edge})`];
  const opening = isAligned ? '(?<!\\S)' : `${start}${pad}*`;
  // It ends at an odd run of quotes, or with the text. A repeated group would overflow the stack.
  const quoted = `${opening}("(?:(?:[^]*?[^"])??(?:"")*"(?!")|[^]*))`;
  const padding = `${start}${pad}+|(?<!${pad})${pad}+${end}`;
  const paddingSign = new RegExp(`${pad}(?:${end}|(?<=(?:^|${edge})${pad}))`);
  const has =
    (...parts: string[]) =>
    (text: string): boolean =>
      parts.some((part) => text.includes(part));
  const rewrites: Rewrite[] = [
    [has('\r'), '\\r\\n?', '\n'],
    [(text) => has(' ', '\t')(text) && paddingSign.test(text), padding, ''],
  ];
  if (isAligned) rewrites.push([has('\t', WIDE_GAP), '[ \\t]{2,}|\\t', delimiter]);
  if (comment)
    rewrites.unshift([has(comment), `(?<=^|[\\r\\n])${literally(comment)}[^\\r\\n]*`, '']);
  const steps = rewrites.map(([sign, pattern, replacement]) => {
    const [anywhere, outside] = [pattern, `${quoted}|${pattern}`].map((x) => new RegExp(x, 'g'));
    const keepQuoted = (_: string, cell?: string): string => cell ?? replacement;
    return (text: string): string => {
      if (!sign(text)) return text;
      return quotes && text.includes('"')
        ? text.replace(outside, keepQuoted)
        : text.replace(anywhere, replacement);
    };
  });
  if (quotes && delimiter === NO_DELIMITER) {
    // A lone "" is a missing value, where an empty line is nothing. A second cell tells them apart.
    const cells = new RegExp(quoted, 'g');
    steps.push((text) => text.replace(cells, (cell) => (cell === '""' ? delimiter : cell)));
  }
  return (text) => steps.reduce((tidied, step) => step(tidied), text);
}

function breaksIn(row: Row): number {
  let count = 0;
  for (const cell of row)
    if (cell.includes('\n') || cell.includes('\r')) count += cell.split(LINE_END).length - 1;
  return count;
}

/** The end of the last whole line. A carriage return at the very end may be half a line end. */
export function endOfLines(text: string): number {
  const feed = text.lastIndexOf('\n') + 1;
  return feed + text.slice(feed, -1).lastIndexOf('\r') + 1;
}

export function rowTooLong(line: number, limit: number): Error {
  const hint = 'look for a quote that is not closed, or raise maxRowLength';
  return rangeError('LIMIT', `line ${line}: the row has over ${limit} characters; ${hint}`);
}

/** Takes text in pieces that may end anywhere, and holds no more of it than a row. */
export class RowSplitter {
  /** What is wrong with the first badly quoted row. That row and those after it are left out. */
  fault: Error | null = null;

  readonly #tidy: (text: string) => string;
  #pending = '';
  /** A long row is tried again only when its text has doubled, or the work would be quadratic. */
  #retryAt = 0;

  constructor(
    private readonly dialect: Dialect,
    private line: number,
    private readonly maxRowLength = Infinity,
  ) {
    this.#tidy = tidier(dialect);
  }

  push(piece: string, isLast: boolean): Batch {
    const text = this.#wholeLines(piece, isLast);
    return text === null ? { rows: [], lines: [] } : this.#split(text, isLast);
  }

  /** As `push` of a piece that is not the last, but gives a grid if `takes` the one that it makes. */
  pushEven(piece: string, width: number, takes: (grid: TextGrid) => boolean): Batch | TextGrid {
    const text = this.#wholeLines(piece, false);
    if (text === null) return { rows: [], lines: [] };
    const { delimiter, quotes = true } = this.dialect;
    const isPlain =
      delimiter.length === 1 && text.endsWith('\n') && !(quotes && text.includes('"'));
    const grid = isPlain ? TextGrid.over(text, delimiter, width, this.line) : null;
    if (grid === null || !takes(grid)) return this.#split(text, false);
    this.line += grid.length;
    this.#putBack('');
    return grid;
  }

  /** Takes the whole lines so far, tidied. Null while a long row waits for more. */
  #wholeLines(piece: string, isLast: boolean): string | null {
    const all = (this.#pending += piece);
    if (!isLast && all.length < this.#retryAt) return null;
    const end = isLast ? all.length : endOfLines(all);
    this.#pending = all.slice(end);
    return this.#tidy(all.slice(0, end));
  }

  #split(text: string, isLast: boolean): Batch {
    const { data: rows, errors, meta } = parse(text, this.dialect, isLast);
    if (isLast && text.endsWith('\n') && errors.length === 0) rows.pop();
    const batch = this.#numbered(rows, text.includes('"'));
    if (errors.length > 0) return this.#upTo(errors[0], batch);
    this.#putBack(text.slice(meta.cursor));
    return batch;
  }

  #putBack(unfinished: string): void {
    this.#pending = unfinished + this.#pending;
    if (this.#pending.length > this.maxRowLength) throw rowTooLong(this.line, this.maxRowLength);
    this.#retryAt = Math.min(2 * this.#pending.length, this.maxRowLength);
  }

  #numbered(rows: Row[], mayHaveBreaks: boolean): Batch {
    const lines = rows.map((row) => {
      const { line } = this;
      this.line += mayHaveBreaks ? 1 + breaksIn(row) : 1;
      return line;
    });
    return { rows, lines };
  }

  #upTo({ code, row = 0 }: Papa.ParseError, { rows, lines }: Batch): Batch {
    const problem =
      code === 'MissingQuotes'
        ? 'a quote is never closed; unless the file is cut short, pass quotes: false'
        : 'text follows a closing quote; double the quotes inside a cell, or pass quotes: false';
    this.fault = rangeError('FILE', `line ${lines.at(row) ?? this.line}: ${problem}`);
    return { rows: rows.slice(0, row), lines: lines.slice(0, row) };
  }
}
