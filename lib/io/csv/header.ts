/** Tells names from data, and makes field names of them. */
import { rangeError, show } from '../../support/errors.js';
import { type CellKind, columnKinds, isValue, kindOf } from './cell-kinds.js';
import type { Row } from './grid.js';
import { isGap } from './marks.js';

/** Whether a row of words stands above at least one column of values. */
export function isEvidentHeader(row: Row, below: readonly Row[]): boolean {
  const kinds = row.map(kindOf);
  if (kinds.some(isValue)) return false;
  return columnKinds(below, row.length).some((kind, i) => isValue(kind) && kinds[i] === 'text');
}

const isYear = (cell: string | undefined): boolean => /^(?:1[89]|2[01])\d\d$/.test(cell ?? '');

function isProgression(cells: Row): boolean {
  const numbers = cells.map(Number);
  const step = numbers[1] - numbers[0];
  return cells.length > 2 && step > 0 && numbers.every((x, i) => x === numbers[0] + i * step);
}

/** Whether `row` holds names, or null if it may as well hold data. */
export function isHeader(row: Row, below: readonly Row[]): boolean | null {
  const kinds = row.map(kindOf);
  const values = row.flatMap((_, i) => (isValue(kinds[i]) ? [i] : []));
  if (values.length === 0) return kinds.includes('text') || !row.every(isGap);
  const columns = columnKinds(below, row.length);
  const differs = (kind: CellKind, i: number): boolean =>
    kind !== 'gap' && isValue(columns[i]) && kind !== columns[i];
  const unlike = kinds.filter(differs).length;
  const alike = values.filter((i) => kinds[i] === columns[i]).length;
  if (unlike > alike || differs(kinds[0], 0)) return true;
  // Wide tables have numbers for names: years, wavelengths, or positions.
  if (below.length > 0 && values.every((i) => isYear(row[i]) && !below.some((r) => isYear(r[i]))))
    return values.length > 1 || null;
  // pandas numbers columns that have no names, and leaves the corner above its index empty.
  if (row.length > 2 && row.every((cell, i) => cell === (i === 0 ? '' : String(i - 1))))
    return true;
  const hasFractions = (i: number): boolean => below.some((r) => /[.,]/.test(r.at(i) ?? ''));
  const isLabelled = !isValue(kinds[0]) || (row[0] === '0' && values.every(hasFractions));
  if (isLabelled && isProgression(values.map((i) => row[i]))) return row[0] === '' || null;
  return unlike > 0 ? null : false;
}

export function headerDoubt(row: Row, line: number): Error {
  const hint = 'pass header: true or false';
  return rangeError('FILE', `line ${line}: ${show(row)} may be names or data; ${hint}`);
}

/** Whether `row`, which follows the header, has words where all later rows have values. */
export function isUnitsRow(row: Row, below: readonly Row[]): boolean {
  const kinds = row.map(kindOf);
  if (kinds.some(isValue) || row.length < 2) return false;
  const columns = columnKinds(below, row.length);
  const above = row.filter((_, i) => isValue(columns[i]));
  const words = above.filter((cell) => !isGap(cell));
  if (words.length > 1 || words.some((word) => /^[[(].*[)\]]$/.test(word))) return true;
  const isBareOtherwise = row.every((cell, i) => isValue(columns[i]) || cell === '');
  return isBareOtherwise && row.includes('') && (words.length > 0 || above.includes('-'));
}

/** As in NumPy, a column without a name is f0, f1, ..., and a second `x` is `x_1`. */
export function fieldNames(labels: Row): string[] {
  const taken = new Set(labels);
  const repeats = new Map<string, number>();
  return labels.map((label, i) => {
    const stem = label || `f${i}`;
    let count = repeats.get(stem) ?? (label === '' && taken.has(stem) ? 1 : 0);
    while (count > 0 && taken.has(`${stem}_${count}`)) count++;
    const name = count === 0 ? stem : `${stem}_${count}`;
    repeats.set(stem, count + 1);
    taken.add(name);
    return name;
  });
}

export interface Heading {
  readonly names: readonly string[];
  readonly hasHeader: boolean;
  /** How many columns are left without those at the end that have no name, and may be empty. */
  readonly namedWidth: number;
}
