/** Finds the delimiter, and the row at which the table starts, from the first lines of a file. */
import { columnKinds, isValue, kindOf } from './cell-kinds.js';
import { isEvidentHeader } from './header.js';
import type { Settings } from './options.js';
import type { Row } from './grid.js';
import { isBlank, isSpaces, NO_DELIMITER, RowSplitter, WIDE_GAP } from './rows.js';

export interface Sample {
  readonly text: string;
  /** The line of the file on which the text starts. */
  readonly line: number;
  readonly isWhole: boolean;
}

/** The sample as one delimiter splits it. */
export interface Table {
  readonly delimiter: string;
  /** From the first row of the table on, without blank ones. */
  readonly rows: readonly Row[];
  readonly lines: readonly number[];
  /** The most common number of cells, and how many rows have it, titles included. */
  readonly width: number;
  readonly support: number;
  /** The rows above the table, and whether a blank line or a header marks where they end. */
  readonly titles: readonly Row[];
  readonly isSetApart: boolean;
  /** Where the table starts if it has no header, since the last titles may then be rows. */
  readonly headlessLine: number;
}

/** Where several fit equally well, the rarer character is the less likely to do so by chance. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 1000;
const MOST_TITLE_ROWS = 50;

/** A comment, a code fence, or the end-of-file mark of DOS. Spaces cut the `#` off a comment. */
export function isRemark(row: Row, isCutAtSpaces: boolean): boolean {
  if (isCutAtSpaces && row[0] === '#') return true;
  // oxlint-disable-next-line no-control-regex
  return /^#\s/.test(row[0]) || (row.length === 1 && /^(?:#|```|\x1a$)/.test(row[0]));
}

const filledIn = (row: Row): number => row.filter((cell) => cell !== '').length;

function commonWidth(rows: readonly Row[]): [width: number, support: number] {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].toSorted((a, b) => b[1] - a[1] || b[0] - a[0]).at(0) ?? [1, rows.length];
}

/** The first row that is as wide as the table. `followsBlank` tells which have a blank one above. */
function firstWideRow(
  rows: readonly Row[],
  followsBlank: readonly boolean[],
  width: number,
): number {
  const hasSpareCell = rows.every((row) => row.length !== width || row[width - 1] === '');
  let start = rows.findIndex((row) => row.length >= (hasSpareCell ? width - 1 : width));
  if (start <= 0 || isEvidentHeader(rows[start], rows.slice(start + 1))) return Math.max(start, 0);
  // Narrower rows just above may be part of a ragged table, which must not be lost in silence.
  while (start > 0 && !followsBlank[start] && filledIn(rows[start - 1]) > 1) start--;
  return start;
}

/** Whether `above` holds titles, names of groups, or pairs of key and value, and `rows` the table. */
function isPreamble(above: readonly Row[], rows: readonly Row[], isSetApart: boolean): boolean {
  const [header, ...body] = rows;
  const filled = filledIn(header);
  if (filled <= header.length / 2) return false;
  if (!isEvidentHeader(header, body)) {
    const areTitles = above.every((row) => filledIn(row) === 1 && row[0] !== '');
    const isWords = header.every((cell) => kindOf(cell) === 'text');
    return areTitles && isWords && header.length > (isSetApart ? 1 : 2);
  }
  // Spreadsheets pad a title with empty cells, but a row that lacks only its corner holds names.
  const mostFilled = (row: Row): number =>
    row[0] ? (header.length + 1) / 2 : Math.min(header.length / 2, header.length - 2);
  const isSparse = (row: Row): boolean =>
    filledIn(row) < filled && filledIn(row) <= mostFilled(row);
  if (above.every((row) => isSparse(row) || row.length !== header.length)) return true;
  const isTable = above.length > 2 && isEvidentHeader(above[0], above.slice(1));
  return isSetApart && !isTable && above[0].join() !== header.join();
}

function startOf(rows: readonly Row[], followsBlank: readonly boolean[], width: number): number {
  const start = firstWideRow(rows, followsBlank, width);
  for (let i = start + 1; i < Math.min(rows.length, start + MOST_TITLE_ROWS); i++) {
    const above = rows[i - 1];
    const isFull = filledIn(above) > Math.max(2, (width + 1) / 2);
    if (above.length === width && (isFull || isValue(kindOf(above[0])))) break;
    if (
      rows[i].length === width &&
      isPreamble(rows.slice(start, i), rows.slice(i), followsBlank[i])
    )
      return i;
  }
  return start;
}

/** Whether a line just above `rows` could be one of them. */
function couldBeRow(row: Row, rows: readonly Row[], width: number, { ragged }: Settings): boolean {
  // Some formats start with a count, which is a row only if `ragged` speaks of short ones.
  const isCount = row.length === 1 && /^\d+$/.test(row[0]) && ragged === undefined;
  if (row.length >= width || ragged === 'skip' || isCount) return row.length === width;
  const [kinds, columns] = [row.map(kindOf), columnKinds(rows, row.length)];
  const fits = kinds.every((kind, i) => !isValue(columns[i]) || [columns[i], 'gap'].includes(kind));
  return fits && (ragged === 'pad' || columns.some(isValue));
}

function tableWith(delimiter: string, sample: Sample, settings: Settings): Table {
  const { comment, quotes, skipHeader } = settings;
  const { text, line, isWhole } = sample;
  const all = new RowSplitter({ delimiter, comment, quotes }, line).push(text, isWhole);
  const hasQuotes = text.includes('"');
  const isQuoted = (cell: string): boolean => hasQuotes && text.includes(`"${cell.split('"')[0]}"`);
  // At the top of a block of rows, a lone '#' may be the name of a column.
  const isTop = ({ length }: Row, i: number): boolean =>
    all.rows[i - 1]?.length !== length &&
    all.rows[i + 1]?.length === length &&
    all.rows[i + 1][0] !== '#';
  const isSkipped = (row: Row, i: number): boolean =>
    isBlank(row) ||
    (comment === undefined &&
      isRemark(row, isSpaces(delimiter) && !isTop(row, i)) &&
      !isQuoted(row[0]));
  const kept = all.rows.flatMap((row, i) => (isSkipped(row, i) ? [] : [i])).slice(0, SAMPLE_ROWS);
  const lines = kept.map((i) => all.lines[i]);
  const rows = kept.map((i) => all.rows[i]);
  const followsBlank = kept.map((i) => i > 0 && isBlank(all.rows[i - 1]));
  const [width, support] = commonWidth(rows);
  const start = skipHeader === undefined ? startOf(rows, followsBlank, width) : 0;
  const table = rows.slice(start);
  let top = start;
  while (top > 0 && !followsBlank[top] && couldBeRow(rows[top - 1], table, width, settings)) top--;
  return {
    delimiter,
    rows: table,
    lines: lines.slice(start),
    width,
    support,
    titles: rows.slice(0, start),
    isSetApart:
      start === 0 || followsBlank[start] || isEvidentHeader(rows[start], rows.slice(start + 1)),
    headlessLine: lines[top],
  };
}

const bodyOf = ({ rows }: Table): readonly Row[] => rows.slice(rows.length > 1 ? 1 : 0);

/** The share of the rows below the titles that have the most common number of cells. */
const evenness = ({ rows, width }: Table): number =>
  rows.filter(({ length }) => length === width).length / rows.length;

/** Whether the delimiter is more than a character that some cells of a single column hold. */
function isPlausible(table: Table, { text }: Sample): boolean {
  const { delimiter, rows, width, titles } = table;
  if (width === 1 || (titles.length > 0 && evenness(table) < 0.5)) return false;
  if (table.isSetApart || titles.at(-1)?.length === width) return true;
  if (rows.every((row) => kindOf(row.join(delimiter)) === 'number')) return false;
  if (rows.length > 1 && columnKinds(rows, width).some(isValue)) return true;
  // Below a line of one cell, 'Doe, Jane' is more likely a cell than a row.
  return titles.length <= rows.length && evenness(table) === 1 && !text.includes(`${delimiter} `);
}

/** Words have spaces too, so spaces must set off values, or line up. */
function isAligned(table: Table, sample: Sample): boolean {
  const { rows, width, isSetApart } = table;
  const body = bodyOf(table);
  if (!isPlausible(table, sample) || body.every((row) => kindOf(row.join(' ')) === 'time'))
    return false;
  if ((sample.text.match(/\S {2,}(?=\S)/g)?.length ?? 0) >= rows.length / 2) return true;
  const kinds = columnKinds(body, width);
  return evenness(table) >= 0.8 && (isSetApart ? kinds.some(isValue) : kinds.every(isValue));
}

/** A wrong delimiter cuts quoted cells apart, and leaves their quotes in the pieces. */
const strayQuotes = ({ rows }: Table): number =>
  rows.filter((row) => row.join().includes('"')).length;

function bestOf(tables: readonly Table[]): Table | undefined {
  return tables.toSorted((a, b) => b.support - a.support || strayQuotes(a) - strayQuotes(b)).at(0);
}

export function findTable(sample: Sample, settings: Settings): Table {
  const split = (delimiter: string): Table => tableWith(delimiter, sample, settings);
  if (settings.delimiter !== undefined) return split(settings.delimiter);
  const tried = (delimiters: readonly string[]): Table[] =>
    delimiters.filter((delimiter) => sample.text.includes(delimiter)).map(split);
  const best = bestOf(tried(DELIMITERS).filter((table) => isPlausible(table, sample)));
  if (best && best.titles.length === 0 && evenness(best) === 1) return best;
  // Commas that miss some rows may be those of numbers, in columns that spaces set apart.
  const outdoesBest = ({ rows, support }: Table): boolean =>
    !best ||
    (support > best.support &&
      rows.flat().every((cell) => !cell.includes(best.delimiter) || kindOf(cell) === 'number'));
  const aligned = tried([' ', WIDE_GAP]).filter(
    (each) => outdoesBest(each) && isAligned(each, sample),
  );
  return bestOf(aligned) ?? best ?? split(NO_DELIMITER);
}
