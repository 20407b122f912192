/** Numbers as files spell them. */

export type DecimalMark = '.' | ',';

const ZERO = 0x30;
const PLUS = 0x2b;
const MINUS = 0x2d;

/** Up to this many digits, a number and its power of ten are exact, so their quotient rounds right. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, n) => Number(`1e${n}`));

const EXPONENT = /^[eE][+-]?\d+$/;
const NON_FINITE = /^[+-]?(?:inf|infinity|∞|nan)$/i;

/** Groups of three, or of two and then three as in India, with one separator throughout. */
const GROUPED =
  /^[+-]?[1-9]\d{0,2}([.,'’ \u00A0\u2009\u202F])(?:(?:\d{3}\1)*|(?:\d\d\1)+)\d{3}(?!\d)/;

/** A number in either convention, and another in each. */
const TWO_FACED = /^[(+−-]?[1-9]\d{0,2}[.,]\d{3}[)-]?$/;

export const isTwoFaced = (cell: string): boolean => cell.length < 10 && TWO_FACED.test(cell);

const narrowed = (character: string): string => character.normalize('NFKC');

/** Reads one cell at a time, and tells in its fields what it saw. Nothing is allocated as a rule. */
export class NumberReader {
  value = 0;
  /** Whether it is written with neither a fraction nor an exponent. */
  isInteger = false;
  /** For an integer, the cell without grouping, which `BigInt` reads. */
  digits = '';
  /** Whether it is written as codes are: 00501, or +4930901820. */
  isCode = false;
  isGrouped = false;

  readonly #markCode: number;
  #units = new Uint16Array(32);

  constructor(readonly mark: DecimalMark) {
    this.#markCode = mark.charCodeAt(0);
  }

  read(cell: string): boolean {
    this.isGrouped = false;
    return this.#readPlain(cell) || this.#readStyled(cell.trim());
  }

  /** Reads part of a text that has at most 15 digits, a sign and a mark, and nothing else. */
  readShort(text: Uint16Array, start: number, end: number): boolean {
    return this.#readDigits(text, start, end) === end && !Number.isNaN(this.value);
  }

  /** Gives the place where the digits end, or -1 if there are none. Too many have the value NaN. */
  #readDigits(text: Uint16Array, from: number, end: number): number {
    const first = text[from];
    const start = first === MINUS || first === PLUS ? from + 1 : from;
    let whole = 0;
    let point = -1;
    let at = start;
    for (; at < end; at++) {
      const code = text[at];
      if (code >= ZERO && code <= ZERO + 9) whole = whole * 10 + (code - ZERO);
      else if (code === this.#markCode && point < 0) point = at;
      else break;
    }
    const count = at - start - (point < 0 ? 0 : 1);
    if (count <= 0) return -1;
    const size = count > EXACT_DIGITS ? NaN : point < 0 ? whole : whole / POWERS[at - point - 1];
    this.value = first === MINUS ? -size : size;
    this.isInteger = point < 0 && at === end;
    this.isCode =
      (first === ZERO && (point < 0 ? at : point) - from > 1) ||
      (first === PLUS && this.isInteger && count >= 10);
    return at;
  }

  #readPlain(cell: string): boolean {
    if (cell.length > this.#units.length) this.#units = new Uint16Array(cell.length);
    for (let i = 0; i < cell.length; i++) this.#units[i] = cell.charCodeAt(i);
    const end = this.#readDigits(this.#units, 0, cell.length);
    const hasMore = end < cell.length;
    if (end < 0 || (hasMore && !EXPONENT.test(cell.slice(end)))) return false;
    if (hasMore || Number.isNaN(this.value))
      this.value = Number(this.mark === '.' ? cell : cell.replace(',', '.'));
    this.digits = cell;
    return Number.isFinite(this.value);
  }

  #readStyled(cell: string): boolean {
    let text = cell.replace(/[！-～]/g, narrowed).replace('−', '-');
    if (NON_FINITE.test(text)) {
      const infinity = text.startsWith('-') ? -Infinity : Infinity;
      [this.value, this.isInteger, this.isCode] = [
        /nan/i.test(text) ? NaN : infinity,
        false,
        false,
      ];
      return true;
    }
    // As accountants write a loss. Without a mark, (1) and 65- are more likely labels.
    if (/[.,]/.test(text)) text = text.replace(/^\((\d.*)\)$|^(\d.*)-$/, '-$1$2');
    const [whole, separator] = GROUPED.exec(text) ?? [];
    if (whole && separator !== this.mark) {
      this.isGrouped = true;
      text = whole.replaceAll(separator, '') + text.slice(whole.length);
    }
    // Fortran's exponent.
    return this.#readPlain(text.replace(/D(?<=[.,]\d+D)(?=[+-]\d)/, 'e'));
  }
}
