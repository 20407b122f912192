/** What a cell looks like on its own, which is all that finding the table has to go by. */
import { isGap } from './marks.js';
import { NumberReader } from './numbers.js';
import type { Row } from './grid.js';
import { TimeReader } from './times.js';

export type CellKind = 'gap' | 'number' | 'time' | 'bool' | 'text';

const NUMBERS = [new NumberReader('.'), new NumberReader(',')];
const TIMES = [new TimeReader(true, true), new TimeReader(false, true)];

export function kindOf(cell: string): CellKind {
  if (isGap(cell)) return 'gap';
  if (NUMBERS.some((reader) => reader.read(cell))) return 'number';
  if (TIMES.some((reader) => reader.read(cell)) || /^\d\d?:\d\d(?::[\d.]+)?$/.test(cell))
    return 'time';
  return /^(?:true|false)$/i.test(cell) ? 'bool' : 'text';
}

export const isValue = (kind: CellKind): boolean => kind !== 'gap' && kind !== 'text';

/** How many cells are looked at to tell the kinds of all columns. */
const SAMPLE_CELLS = 2000;

/** For each column, the kind that nearly all of its first cells have, gaps aside, or else text. */
export function columnKinds(rows: readonly Row[], width: number): CellKind[] {
  const sample = rows.slice(0, Math.min(Math.max(SAMPLE_CELLS / width, 5), 50));
  return Array.from({ length: width }, (_, i) => {
    const kinds = sample.map((row) => kindOf(row.at(i) ?? '')).filter((kind) => kind !== 'gap');
    const kind = kinds.find(isValue) ?? kinds.at(0) ?? 'gap';
    const alike = kinds.filter((other) => other === kind).length;
    return alike >= 0.75 * kinds.length ? kind : 'text';
  });
}
