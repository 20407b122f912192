/** Cells that stand for a missing value, and the guard that keeps text from passing for more. */

// prettier-ignore
const USUAL: ReadonlySet<string> = new Set([
  '', 'NA', 'N/A', 'n/a', '<NA>', 'NULL', 'null', '\\N', '#N/A', '#NA', '#N/A N/A',
  '#DIV/0!', '#VALUE!', '#REF!', '#NAME?', '#NUM!', '#NULL!',
]);

/** Among numbers, times or bools these can only be gaps. Among words they may be words. */
const GAP = /^(?:n[./]?a\.?|nan|nat|null|none|nil|missing|undefined|[-–—]{1,3}|\.{1,3}|\?)$/i;

/** Whether a cell is missing, given that the rest of its column is not text. */
export const isGap = (cell: string): boolean => USUAL.has(cell) || GAP.test(cell);

/** The marks that are masked in any column: the caller's, or else the usual ones. */
export class Marks {
  /** Whether a mark could also be read as a value, so that it must be looked for first. */
  readonly areCustom: boolean;
  /** They match by value: -9999 masks -9999.00. */
  readonly numbers: readonly number[];
  readonly #texts: ReadonlySet<string>;
  readonly #longest: number;

  constructor(given?: readonly (string | number)[]) {
    const texts = given?.map((mark) => String(mark).trim()) ?? [];
    this.areCustom = given !== undefined;
    this.numbers = texts
      .filter((text) => (Number.isNaN(Number(text)) ? /^nan$/i.test(text) : text !== ''))
      .map(Number);
    this.#texts = given ? new Set(['', ...texts]) : USUAL;
    this.#longest = [...this.#texts].reduce((most, { length }) => Math.max(most, length), 0);
  }

  has(cell: string): boolean {
    return cell.length <= this.#longest && this.#texts.has(cell);
  }
}

/** Spreadsheets take it for a formula, even after white space or in full-width forms. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

/** Apostrophes that text starts with are looked past, so that the guard can always be undone. */
function needsGuard(text: string, marks: Marks): boolean {
  const bare = text.startsWith("'") ? text.replace(/^'+/, '') : text;
  return FORMULA.test(bare) || USUAL.has(bare) || marks.has(bare);
}

/** Puts an apostrophe before text that would run as a formula or be read as missing. */
export const guarded = (text: string, marks: Marks): string =>
  needsGuard(text, marks) ? `'${text}` : text;

export const unguarded = (cell: string, marks: Marks): string =>
  cell.startsWith("'") && needsGuard(cell, marks) ? cell.slice(1) : cell;
