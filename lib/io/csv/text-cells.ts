/** Columns that are kept as text until their dtype is known in full. */
import { Buffer } from 'node:buffer';

import { type DType, isInexact, NUMERIC } from '../../dtype/dtype.js';
import { isFixedText, isOpen, STRING_DTYPE, textDType } from '../../dtype/families.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView, zeroedView } from '../../operand/allocate.js';
import { completedForValues } from '../../operand/complete-dtype.js';
import type { Complex } from '../../scalar/complex.js';
import { elementsOf } from '../../scalar/element.js';
import { codePointCount } from '../../scalar/text.js';
import { Cells } from './cells.js';
import type { Grid } from './grid.js';
import { isGap, unguarded } from './marks.js';
import type { Settings } from './options.js';

/** 'U' gives every cell the room of the longest. It is used unless that is both large and wasteful. */
const LARGE_CHARACTERS = 2 ** 24;
const WASTEFUL_FACTOR = 8;

/** The text of each batch is joined into one string, and `values` holds the length of each cell. */
abstract class JoinedCells extends Cells {
  protected readonly joined: string[] = [];
  #pieces: string[] = [];

  override append(grid: Grid, column: number): number {
    const refused = super.append(grid, column);
    if (this.#pieces.length > 0) this.joined.push(this.#pieces.join(''));
    this.#pieces = [];
    return refused;
  }

  override clear(): void {
    super.clear();
    this.joined.length = 0;
  }

  protected keep(text: string, at: number): true {
    this.values[at] = text.length;
    if (text !== '') this.#pieces.push(text);
    return true;
  }

  /** Visits the cells that are not masked. Each is the part of `text` from `start` to `end`. */
  protected forEach(visit: (at: number, text: string, start: number, end: number) => void): void {
    let [next, text, start] = [0, '', 0];
    for (let at = 0; at < this.length; at++) {
      if (this.mask[at]) continue;
      if (start === text.length && this.values[at] > 0) [text, start] = [this.joined[next++], 0];
      visit(at, text, start, (start += this.values[at]));
    }
  }

  /** What the dtype's own writer takes for a cell. */
  protected valueOfCell(cell: string): unknown {
    return cell;
  }

  override writeTo({ dtype, memory, offset, strides }: View): void {
    const codec = elementsOf(dtype);
    this.forEach((at, text, start, end) =>
      codec.write(memory, offset + at * strides[0], this.valueOfCell(text.slice(start, end))),
    );
  }
}

/** 'U', 'T', 'S' and objects. */
export class TextCells extends JoinedCells {
  #longest = 1;
  #total = 0;
  #concluded: 'T' | 'U' | undefined;
  readonly #guard: boolean;
  readonly #room: number;

  constructor(
    { marks, guard }: Settings,
    private readonly wanted: DType | null,
  ) {
    super(marks);
    this.#guard = guard;
    const isSized = wanted !== null && isFixedText(wanted) && !isOpen(wanted);
    this.#room = isSized ? wanted.itemsize / wanted.alignment : Infinity;
  }

  get dtype(): DType {
    const { wanted } = this;
    if (wanted === null)
      return (this.#concluded ?? this.#kind) === 'T' ? STRING_DTYPE : textDType('U', this.#longest);
    return isOpen(wanted) ? wanted.with({ itemsize: this.#longest * wanted.alignment }) : wanted;
  }

  get #kind(): 'T' | 'U' {
    return this.#characters > LARGE_CHARACTERS && this.#isWasteful ? 'T' : 'U';
  }

  /** How many 'U' would have room for. */
  get #characters(): number {
    return this.#longest * (this.cleared + this.length);
  }

  get #isWasteful(): boolean {
    return this.#characters > WASTEFUL_FACTOR * this.#total;
  }

  /** Settles on 'T' if 'U' is wasteful, even though this column alone is not large. */
  shunPadding(): void {
    if (this.#isWasteful) this.#concluded = 'T';
  }

  override conclude(): void {
    this.#concluded ??= this.#kind;
  }

  override get isConvincing(): boolean {
    return true;
  }

  protected read(cell: string, at: number): boolean {
    if (this.marks.has(cell)) return false;
    const text = this.#guard ? unguarded(cell, this.marks) : cell;
    const isBytes = this.wanted?.kind === 'S';
    if (isBytes || text.length > this.#longest) {
      const size = isBytes ? Buffer.byteLength(text) : codePointCount(text);
      if (size > this.#room) {
        this.complaint = `is too long for ${this.dtype.str.slice(1)}`;
        return false;
      }
      this.#longest = Math.max(this.#longest, size);
    }
    this.#total += text.length;
    return this.keep(text, at);
  }

  protected override isGap(): boolean {
    return false;
  }

  protected override valueOfCell(cell: string): unknown {
    return this.wanted?.kind === 'S' ? Buffer.from(cell) : cell;
  }

  override writeTo(target: View): void {
    if (target.dtype.kind !== 'U') return super.writeTo(target);
    const { offset, strides, memory, dtype } = target;
    const [{ bytes }, { isLittleEndian }] = [memory, dtype];
    this.forEach((at, text, start, end) => {
      for (let unit = start, to = offset + at * strides[0]; unit < end; to += 4) {
        const point = text.codePointAt(unit) as number;
        bytes.setUint32(to, point, isLittleEndian);
        unit += point > 0xff_ff ? 2 : 1;
      }
    });
  }
}

/** Any other dtype, through its own parser: complex, longdouble, timedelta64, and raw bytes in hex. */
export class ElementCells extends JoinedCells {
  readonly #scratch: View;

  constructor(
    private readonly settings: Settings,
    private readonly wanted: DType,
  ) {
    super(settings.marks);
    this.#scratch = zeroedView(wanted, []);
  }

  get dtype(): DType {
    if (!isOpen(this.wanted)) return this.wanted;
    return completedForValues(this.wanted, (visit) =>
      this.forEach((_, text, start, end) => visit(this.valueOfCell(text.slice(start, end)))),
    );
  }

  protected read(given: string, at: number): boolean {
    const { wanted, settings } = this;
    const cell = settings.decimal === ',' ? given.replaceAll(',', '.') : given;
    if (isGap(cell) && !/^na[nt]$/i.test(cell)) return false;
    if (wanted.kind === 'V') {
      const fits = isOpen(wanted) || cell.length === 2 * wanted.itemsize;
      return fits && cell.length % 2 === 0 && /^[\da-f]+$/i.test(cell) && this.keep(cell, at);
    }
    // NumPy would take 20240131 for a year, and 'now' for a time.
    if (wanted.kind === 'M' && !/^(?:[+-]?\d+-|[+-]?\d{4}$|NaT$)/.test(cell)) return false;
    try {
      if (isOpen(wanted)) completedForValues(wanted, (visit) => visit(cell));
      else elementsOf(wanted).write(this.#scratch.memory, 0, cell);
    } catch {
      return false;
    }
    if (!this.#equalsMark(cell)) return this.keep(cell, at);
    this.hide(at);
    return true;
  }

  #equalsMark(cell: string): boolean {
    const { wanted, marks } = this;
    if (marks.numbers.length === 0 || !isInexact(wanted)) return false;
    const value = (dtype: DType, text: string): unknown => firstElement(scalarView(dtype, text));
    const { re, im } = value(NUMERIC.complex128, cell) as Complex;
    if (im !== 0 || !marks.numbers.includes(re)) return false;
    // A long double may differ from the mark by less than a double can tell.
    return (
      wanted.kind === 'c' ||
      String(value(wanted, cell)) === String(value(wanted, Object.is(re, -0) ? '-0' : String(re)))
    );
  }

  protected override valueOfCell(cell: string): unknown {
    return this.wanted.kind === 'V' ? Buffer.from(cell, 'hex') : cell;
  }
}
