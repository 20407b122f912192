/** What the caller's dtypes say about the first rows, where the look of a cell is not enough. */
import { isText } from '../../dtype/families.js';
import { columnKinds, isValue, kindOf } from './cell-kinds.js';
import type { Column } from './column.js';
import { type Row, RowGrid } from './grid.js';
import type { Heading } from './header.js';
import type { Settings } from './options.js';
import { columnsFor } from './result.js';

/** None if the options do not fit this heading. Reading reports that, once the heading is known. */
function typedColumns(heading: Heading, settings: Settings): Column[] {
  if (settings.dtype === null && settings.columnTypes.size === 0) return [];
  try {
    return columnsFor(heading, settings).filter(({ wanted }) => wanted !== null);
  } catch {
    return [];
  }
}

const takesText = ({ wanted }: Column): boolean => !wanted || isText(wanted) || wanted.kind === 'O';

function reads(column: Column, row: Row): boolean {
  try {
    column.append(new RowGrid([row], [1]));
    return true;
  } catch {
    return false;
  }
}

const spellingOf = (cell = ''): string =>
  /\d/.test(cell) ? 'digits' : cell.length > 1 ? 'word' : cell && 'letter';

/**
 * The rows, with a plain value throughout each column whose first cell only looks like a name:
 * `(1+2j)`, `2024-01` or `yes`, under a dtype that reads it.
 */
export function withGivenTypes(
  rows: readonly Row[],
  heading: Heading,
  settings: Settings,
): readonly Row[] {
  const [first, ...below] = rows;
  // `y` is a bool and `f0` is hexadecimal, but above `yes`, or as its own default, each is a name.
  const mayBeValue = (cell: string, i: number): boolean =>
    kindOf(cell) === 'text' &&
    cell !== `f${i}` &&
    (below.length === 0 || below.some((row) => spellingOf(row[i]) === spellingOf(cell)));
  const isValued = (column: Column): boolean =>
    !takesText(column) &&
    mayBeValue(first.at(column.index) ?? '', column.index) &&
    reads(column, first);
  const columns = typedColumns(heading, settings).filter(isValued);
  const valued = new Set(columns.map(({ index }) => index));
  if (valued.size === 0) return rows;
  return rows.map((row) => row.map((cell, i) => (valued.has(i) ? 'true' : cell)));
}

/** Whether the first column is one of values, by its dtype or else by its cells in `body`. */
export function startsWithValues(
  body: readonly Row[],
  heading: Heading,
  settings: Settings,
): boolean {
  const column = typedColumns(heading, settings).find(({ index }) => index === 0);
  return column ? !takesText(column) : isValue(columnKinds(body, 1)[0]);
}
