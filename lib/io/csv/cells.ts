/** The cells of one column, read in one way and kept in typed arrays. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { allocating, Memory } from '../../memory/memory.js';
import { View } from '../../memory/view.js';
import { transfer } from '../../operand/transfer.js';
import { type Grid, TextGrid } from './grid.js';
import { isGap, type Marks } from './marks.js';

/** A cell, for a message. */
export interface Witness {
  readonly line: number;
  readonly cell: string;
}

/** What a column shows of a convention that an option can settle. */
export interface Convention {
  readonly option: 'decimal' | 'dayFirst';
  /** The value of the option under which the column was read. */
  readonly choice: string | boolean;
  /** Whether some cell allows no other choice. */
  isProven: boolean;
  /** The first cell that the other choice would read as another value. */
  doubt: Witness | null;
}

type Store = Float64Array | Int32Array | Uint8Array | BigInt64Array;

/** The first elements of a typed array, as `dtype`. */
export function viewOver(store: Store, dtype: DType, length: number): View {
  return new View(Memory.over(store.buffer), dtype, [length], [dtype.itemsize], 0);
}

function grown<T extends Store>(store: T, length: number): T {
  const make = (): T => new (store.constructor as new (length: number) => T)(length);
  const larger = allocating(length * store.BYTES_PER_ELEMENT, make);
  larger.set(store as never);
  return larger;
}

export abstract class Cells {
  length = 0;
  /** Whether every cell so far would be masked in any other reading too. */
  isVacant = true;
  convention: Convention | null = null;
  /** Why the last cell was refused, if there is more to say than that it has the wrong form. */
  complaint: string | null = null;

  protected values = new Float64Array(0);
  /** What a double cannot hold of each value. It is empty until there is any such part. */
  protected rests = new Int32Array(0);
  protected mask = new Uint8Array(0);
  protected maskedCount = 0;
  /** How many cells `clear` has dropped. */
  protected cleared = 0;
  #hadValues = false;

  constructor(protected readonly marks: Marks) {}

  /** The dtype that holds all values so far. */
  abstract get dtype(): DType;

  /** Stores the value of a cell that is not empty, or returns false. */
  protected abstract read(cell: string, at: number, line: number): boolean;

  /** Whether the column as a whole bears this reading out. */
  get isConvincing(): boolean {
    return this.isVacant || this.hasValues;
  }

  /** Whether any cell so far was not masked. */
  protected get hasValues(): boolean {
    return this.#hadValues || this.maskedCount < this.length;
  }

  /** Drops the cells, and keeps what they have shown of the dtype and the conventions. */
  clear(): void {
    this.#hadValues = this.hasValues;
    for (const store of [this.values, this.rests, this.mask]) store.fill(0, 0, this.length);
    this.cleared += this.length;
    [this.length, this.maskedCount] = [0, 0];
  }

  /** Says that the whole column has been seen, so that seeing it again must not change the dtype. */
  conclude(): void {}

  /** As `read`, for a cell that is part of a longer text. False leaves the cell to `read`. */
  protected readInPlace(_text: Uint16Array, _start: number, _end: number, _at: number): boolean {
    return false;
  }

  /** Adds a column of the grid. Returns the first row that cannot be read in this way, or -1. */
  append(grid: Grid, column: number): number {
    const { marks, length: start } = this;
    const maskedBefore = this.maskedCount;
    const spans = grid instanceof TextGrid && !marks.areCustom ? grid : null;
    this.#reserve(start + grid.length);
    for (let i = 0; i < grid.length; i++) {
      const at = start + i;
      if (
        spans &&
        this.readInPlace(spans.units, spans.startOf(i, column), spans.endOf(i, column), at)
      )
        continue;
      const cell = grid.cell(i, column);
      const isMarked = cell === '' || (marks.areCustom && marks.has(cell));
      if (!isMarked && this.read(cell, at, grid.lineOf(i))) continue;
      if (!isMarked && !marks.has(cell)) {
        if (!this.isGap(cell.trim())) return i;
        this.isVacant = false;
      }
      this.hide(at);
    }
    this.length += grid.length;
    if (this.maskedCount - maskedBefore < grid.length) this.isVacant = false;
    return -1;
  }

  appendMasked(count: number): void {
    this.#reserve(this.length + count);
    this.mask.fill(1, this.length, (this.length += count));
    this.maskedCount += count;
  }

  /** Null if nothing is masked. */
  get flags(): View | null {
    return this.maskedCount > 0 ? viewOver(this.mask, NUMERIC.bool, this.length) : null;
  }

  /** Writes the values to zeroed elements, of `dtype` in either byte order or of one that it fits. */
  writeTo(target: View): void {
    transfer(target, viewOver(this.values, NUMERIC.float64, this.length));
  }

  /** Whether a cell that cannot be read, and is not exactly a mark, is missing all the same. */
  protected isGap(cell: string): boolean {
    return isGap(cell) || this.marks.has(cell);
  }

  protected hide(at: number): void {
    this.mask[at] = 1;
    this.maskedCount++;
  }

  protected setRest(at: number, rest: number): void {
    if (at >= this.rests.length) this.rests = grown(this.rests, this.values.length);
    this.rests[at] = rest;
  }

  /** For each cell, value * scale + rest / divisor, in 64 bits. */
  protected exactly(scale: bigint, divisor: number): BigInt64Array {
    const { values, rests, length } = this;
    const exact = grown(new BigInt64Array(0), length);
    for (let i = 0; i < length; i++)
      exact[i] = BigInt(values[i]) * scale + BigInt(i < rests.length ? rests[i] / divisor : 0);
    return exact;
  }

  #reserve(length: number): void {
    if (length <= this.values.length) return;
    const capacity = Math.max(length, 2 * this.values.length);
    this.values = grown(this.values, capacity);
    this.mask = grown(this.mask, capacity);
  }
}
