/** Short rows are padded, and 'U' pads short cells, so a small file can ask for a huge result. */
import { rangeError } from '../../support/errors.js';
import type { Source } from '../source.js';
import type { Column } from './column.js';
import type { Settings } from './options.js';
import { TextCells } from './text-cells.js';

/** While it is parsed, a cell takes at least this much. */
export const CELL_BYTES = 16;

export function sizeLimit({ size }: Source, { maxResultSize }: Settings): number {
  return maxResultSize ?? 2 ** 28 + 256 * size;
}

export function requireSize(rows: number, columns: number, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  const problem = `${rows} rows of ${columns} columns take ${bytes} bytes, over the limit of ${limit}`;
  throw rangeError(
    'LIMIT',
    `${problem}; pass usecols, or raise maxResultSize if you trust the file`,
  );
}

/** If the table is over the limit, its text becomes 'T' wherever 'U' would be mostly padding. */
export function fitText(columns: readonly Column[], rows: number, limit: number): void {
  const inferred = columns.filter(({ wanted }) => wanted === null).map(({ cells }) => cells);
  if (rows * inferred.reduce((sum, { dtype }) => sum + dtype.itemsize, 0) <= limit) return;
  for (const cells of inferred) if (cells instanceof TextCells) cells.shunPadding();
}
