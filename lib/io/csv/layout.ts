/** What the first lines of a file say about the rest: its dialect, names and first row of data. */
import { rangeError, show } from '../../support/errors.js';
import { isValue, kindOf } from './cell-kinds.js';
import { startsWithValues, withGivenTypes } from './given-types.js';
import type { Row } from './grid.js';
import { fieldNames, headerDoubt, type Heading, isHeader, isUnitsRow } from './header.js';
import { unguarded } from './marks.js';
import type { Settings } from './options.js';
import { type Dialect, isSpaces, LINE_END, NO_DELIMITER, RowSplitter } from './rows.js';
import { findTable, type Sample, type Table } from './table.js';

export interface Layout extends Dialect, Heading {
  /** Whether rows leave out their last cells where those are empty. */
  readonly dropsEmptyEnds: boolean;
  /** The line on which the table starts, and how many of its rows are not data. */
  readonly line: number;
  readonly headerRows: number;
}

/** `text` from the start of its line number `count`, counted from 0, and how many lines went. */
export function withoutLines(text: string, count: number): [rest: string, dropped: number] {
  let [end, dropped] = [0, 0];
  for (const match of count > 0 ? text.matchAll(LINE_END) : []) {
    end = match.index + match[0].length;
    if (++dropped === count) break;
  }
  return [text.slice(end), dropped];
}

export const SEPARATOR_LINE = /^"?sep=([^\w"\r\n])"?[\r\n]/i;

/** Takes off the lines that start with '#', which may hold anything, and returns the last. */
function belowComments(sample: Sample): [Sample, string | undefined] {
  const lines = sample.text.split(LINE_END);
  const count = lines.findIndex((line) => line.trim() !== '' && !line.startsWith('#'));
  if (count <= 0) return [sample, undefined];
  const [text] = withoutLines(sample.text, count);
  return [{ ...sample, text, line: sample.line + count }, lines[count - 1] || undefined];
}

function headingOf(header: Row | undefined, rows: readonly Row[], settings: Settings): Heading {
  const { names, guard, marks } = settings;
  const own = header?.map((label) => (guard ? unguarded(label, marks) : label));
  const labels = names ?? own ?? rows[0].map(() => '');
  const isSpare = (i: number): boolean =>
    labels[i] === '' && (header !== undefined || rows.every((row) => !row.at(i)));
  return {
    names: fieldNames(labels),
    hasHeader: header !== undefined || names !== undefined,
    namedWidth: labels.findLastIndex((_, i) => !isSpare(i)) + 1,
  };
}

/** As `isHeader`, for the first row of a table that would otherwise have the names in `other`. */
function hasOwnNames({ rows }: Table, other: Row | undefined, settings: Settings): boolean | null {
  const isTyped = settings.dtype !== null || settings.columnTypes.size > 0;
  const [first, ...below] =
    isTyped && rows[0].length <= settings.maxColumns
      ? withGivenTypes(rows, headingOf(other, rows, settings), settings)
      : rows;
  return isHeader(first, below);
}

/** Names may stand in a comment, as `numpy.savetxt` writes them, or be '#' themselves. */
function namesInComment(comment: string, table: Table, settings: Settings): Row | undefined {
  const text = comment.replace(/^#+(?:\s+|(?=[\p{L}"]))/u, (start) =>
    start.endsWith('\t') && table.delimiter === '\t' ? start : '',
  );
  const row = new RowSplitter(table, 1).push(text, true).rows.at(0);
  if (settings.header === false || row?.length !== table.width || table.titles.length > 0)
    return undefined;
  const hasOwn = hasOwnNames(table, row, settings) !== false;
  const isAllWords = !table.rows.some((cells) => cells.map(kindOf).some(isValue));
  return !hasOwn || (isAllWords && table.width > 1 && !/^#+ /.test(comment)) ? row : undefined;
}

/** Programs that quote names and not numbers show by it that `"2020"` is a name. */
function quotesValues({ rows, lines }: Table, sample: Sample): boolean {
  const [first, second] = [0, 1].map((i) => {
    const [text] = withoutLines(sample.text, (lines.at(i) ?? 0) - sample.line);
    const [line] = text.split(LINE_END, 1);
    const values = rows.at(i)?.filter((cell) => /^[\w.:-]+$/.test(cell) && isValue(kindOf(cell)));
    return values?.slice(0, 20).map((cell) => line.includes(`"${cell}"`)) ?? [];
  });
  return first.length > 0 && first.every(Boolean) && !second.includes(true);
}

function startsWithHeader(table: Table, sample: Sample, settings: Settings): boolean {
  const { header, dtype } = settings;
  const [first, ...below] = table.rows;
  if (header !== undefined) return header;
  if (dtype?.names?.every((name, i) => first[i] === name)) return true;
  const verdict =
    (below.length > 0 && quotesValues(table, sample)) || hasOwnNames(table, undefined, settings);
  if (verdict === null) throw headerDoubt(first, table.lines[0]);
  return verdict;
}

/** One short row is a fault, but many, among longer ones, are how the file was written. */
function dropsEmptyEnds({ rows, delimiter }: Table, width: number): boolean {
  const lengths = rows.slice(1).map(({ length }) => length);
  const short = lengths.filter((length) => length > 1 && length < width).length;
  // In aligned columns, the cell that is left out may be any.
  return (
    !isSpaces(delimiter) && short >= Math.max(3, lengths.length / 10) && new Set(lengths).size > 1
  );
}

/**
 * In one column, or among spaces, a comment may be as wide as the table by chance. Where a row must
 * start with a value, it is a comment all the same, unless `skipFooter` may count it as a row.
 */
function commentOf(
  { rows, delimiter }: Table,
  heading: Heading,
  headerRows: number,
  settings: Settings,
): string | null | undefined {
  const { comment, skipFooter, blankRows } = settings;
  if (comment !== undefined || skipFooter !== undefined || rows[0][0] === '#') return comment;
  // A comment leaves an empty line, which must not become a masked row.
  const mayFit = heading.names.length === 1 ? blankRows === 'skip' : isSpaces(delimiter);
  return mayFit && startsWithValues(rows.slice(headerRows), heading, settings) ? '# ' : undefined;
}

export function findLayout(head: Sample, given: Settings): Layout {
  const declared = SEPARATOR_LINE.exec(head.text)?.[1];
  const settings = { ...given, delimiter: given.delimiter ?? declared };
  const top = declared
    ? { ...head, text: withoutLines(head.text, 1)[0], line: head.line + 1 }
    : head;
  const [sample, comment] = settings.comment === null ? [top] : belowComments(top);
  const table = findTable(sample, settings);
  const { rows, lines, delimiter } = table;
  if (rows.length === 0) {
    const splitter = new RowSplitter({ ...settings, delimiter: NO_DELIMITER }, sample.line);
    splitter.push(sample.text, sample.isWhole);
    throw splitter.fault ?? rangeError('FILE', 'the file has no rows');
  }
  const commented = comment === undefined ? undefined : namesInComment(comment, table, settings);
  const ownRows = !commented && startsWithHeader(table, sample, settings) ? 1 : 0;
  const header = ownRows ? rows[0] : commented;
  if (ownRows && rows.length > 2 && settings.skipUnits === undefined && !settings.dtype) {
    if (isUnitsRow(rows[1], rows.slice(2))) {
      const hint =
        'pass skipUnits: 1 to drop it or 0 to keep it, or skipHeader if it holds the names';
      throw rangeError('FILE', `line ${lines[1]}: ${show(rows[1])} looks like units; ${hint}`);
    }
  }
  const line = ownRows ? lines[0] : table.headlessLine;
  const count = (settings.names ?? header ?? rows[0]).length;
  if (count > settings.maxColumns) {
    const problem = `${count} columns are more than maxColumns, ${settings.maxColumns}`;
    throw rangeError('LIMIT', `line ${line}: ${problem}`);
  }
  const heading = headingOf(header, rows, settings);
  const headerRows = ownRows + (settings.skipUnits ?? 0);
  return {
    ...heading,
    delimiter,
    comment: commentOf(table, heading, headerRows, settings),
    quotes: settings.quotes,
    dropsEmptyEnds: header !== undefined && dropsEmptyEnds(table, count),
    line,
    headerRows,
  };
}
