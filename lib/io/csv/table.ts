/** Finds the delimiter, and the row at which the table starts, from the first lines of a file. */
import { columnKinds, isValue, kindOf } from './cell-kinds.js';
import { isEvidentHeader } from './header.js';
import type { Settings } from './options.js';
import { isBlank, NO_DELIMITER, type Row, RowSplitter } from './rows.js';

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
  /** The most common number of cells, and how many rows have it. */
  readonly width: number;
  readonly support: number;
  /** The rows above the table, and whether a blank line or a header marks where they end. */
  readonly titles: readonly Row[];
  readonly isSetApart: boolean;
}

/** Where several fit equally well, the rarer character is the less likely to do so by chance. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 500;
const MOST_TITLE_ROWS = 50;

/** A comment, a code fence, or the end-of-file mark of DOS. */
export function isRemark(row: Row): boolean {
  // oxlint-disable-next-line no-control-regex
  return /^#\s/.test(row[0]) || (row.length === 1 && /^(?:#|```|\x1a$)/.test(row[0]));
}

const filledIn = (row: Row): number => row.filter((cell) => cell !== '').length;

function commonWidth(rows: readonly Row[]): [width: number, support: number] {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].toSorted((a, b) => b[1] - a[1] || b[0] - a[0]).at(0) ?? [1, rows.length];
}

/** `followsBlank` tells of each row whether a blank one is above it. */
function startOf(rows: readonly Row[], followsBlank: readonly boolean[], width: number): number {
  const isHeaderAt = (i: number): boolean => isEvidentHeader(rows[i], rows.slice(i + 1));
  const hasSpareCell = rows.every((row) => row.length !== width || row[width - 1] === '');
  let start = rows.findIndex((row) => row.length >= (hasSpareCell ? width - 1 : width));
  // Narrower rows just above may be part of a ragged table, which must not be lost in silence.
  if (start > 0 && !isHeaderAt(start))
    while (start > 0 && !followsBlank[start] && filledIn(rows[start - 1]) > 1) start--;
  // Titles and details can be as wide as the table: spreadsheets pad them with empty cells.
  let areSparse = true;
  for (let i = Math.max(start, 0) + 1; i < Math.min(rows.length, start + MOST_TITLE_ROWS); i++) {
    const [above, row] = [rows[i - 1], rows[i]];
    const isFull = row.length <= width && filledIn(row) > width / 2;
    if (above.length === width && filledIn(above) > 2 && filledIn(above) > width / 2) break;
    areSparse &&= filledIn(above) <= width / 2;
    if (isFull && (areSparse || followsBlank[i]) && isHeaderAt(i)) return i;
    const isLoneTitle = filledIn(above) === 1 && above[0] !== '' && (width > 2 || followsBlank[i]);
    const isWords = width > 1 && row.every((cell) => kindOf(cell) === 'text');
    if (isFull && areSparse && isLoneTitle && isWords) return i;
    if (!areSparse && above.length === width && isHeaderAt(i - 1)) break;
  }
  return Math.max(start, 0);
}

function tableWith(delimiter: string, sample: Sample, { comment, skipHeader }: Settings): Table {
  const all = new RowSplitter({ delimiter, comment }, sample.line).push(
    sample.text,
    sample.isWhole,
  );
  const isSkipped = (row: Row): boolean => isBlank(row) || (comment === undefined && isRemark(row));
  const kept = all.rows.flatMap((row, i) => (isSkipped(row) ? [] : [i])).slice(0, SAMPLE_ROWS);
  const rows = kept.map((i) => all.rows[i]);
  const followsBlank = kept.map((i) => i > 0 && isBlank(all.rows[i - 1]));
  const [width, support] = commonWidth(rows);
  const start = skipHeader === undefined ? startOf(rows, followsBlank, width) : 0;
  return {
    delimiter,
    rows: rows.slice(start),
    lines: kept.slice(start).map((i) => all.lines[i]),
    width,
    support,
    titles: rows.slice(0, start),
    isSetApart:
      start === 0 || followsBlank[start] || isEvidentHeader(rows[start], rows.slice(start + 1)),
  };
}

/** Whether the delimiter is more than a character that some cells of a single column hold. */
function isPlausible({ delimiter, rows, width, support, titles, isSetApart }: Table): boolean {
  if (width === 1 || (titles.length > 0 && support < rows.length / 2)) return false;
  const hasValues = columnKinds(rows.slice(rows.length > 1 ? 1 : 0), width).some(isValue);
  if (isSetApart) return true;
  const isNumber = (row: Row): boolean => kindOf(row.join(delimiter)) === 'number';
  if (titles.length >= rows.length + 2 || rows.every(isNumber)) return false;
  // Of words below one word, 'Doe, Jane' is more likely a cell than a row.
  return hasValues || (delimiter !== ',' && support === rows.length) || width > 2;
}

/** Words have spaces too, so spaces must set off values, or line up. */
function isAligned(table: Table, { text }: Sample): boolean {
  const { rows, width, support, isSetApart } = table;
  const body = rows.slice(rows.length > 1 ? 1 : 0);
  if (!isPlausible(table) || body.every((row) => kindOf(row.join(' ')) === 'time')) return false;
  const kinds = columnKinds(body, width);
  if ((text.match(/\S {2,}\S/g)?.length ?? 0) >= rows.length / 2) return true;
  return support >= 0.8 * rows.length && (isSetApart ? kinds.some(isValue) : kinds.every(isValue));
}

export function findTable(sample: Sample, settings: Settings): Table {
  const split = (delimiter: string): Table => tableWith(delimiter, sample, settings);
  if (settings.delimiter !== undefined) return split(settings.delimiter);
  const best = DELIMITERS.filter((delimiter) => sample.text.includes(delimiter))
    .map(split)
    .filter(isPlausible)
    .toSorted((a, b) => b.support - a.support)
    .at(0);
  // Commas that miss some rows may be those of numbers, in columns that spaces set apart.
  const mayBeAligned = !best || (best.delimiter === ',' && best.titles.length > 0);
  const aligned = mayBeAligned || best.support < best.rows.length ? split(' ') : null;
  const isNumberOrWord = (cell: string): boolean =>
    !best || !cell.includes(best.delimiter) || kindOf(cell) === 'number';
  const fits =
    aligned?.rows.every((row) => row.every(isNumberOrWord)) &&
    aligned.support > (best?.support ?? 0) &&
    isAligned(aligned, sample);
  return fits && aligned ? aligned : (best ?? split(NO_DELIMITER));
}
