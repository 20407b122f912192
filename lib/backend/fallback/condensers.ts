/** The running states of many lines of doubles, which take a few elements of each line at a time. */
import type { ReduceKernel } from '../types.js';
import type { Block, Lines } from './line.js';
import { lanesFor } from './moments.js';
import { stage, termOf } from './spans.js';
import { flagOf } from './stream/runs.js';
import { CHUNK, type Chunk } from './stream/stream.js';
import type { Work } from './stream/work.js';

/** More lines at once have more state than a cache holds. */
export const WIDEST = 1024;

/** What a block of each of some lines comes to: a sum and a count, or an extreme and a place. */
export interface Tally {
  readonly values: Float64Array;
  readonly marks: Int32Array;
}

/** The rows [first, end) of a block, one after the other, and at most a chunk in all. */
interface Rows {
  readonly values: Chunk<number>;
  readonly mask: Chunk<number>;
  readonly width: number;
  readonly first: number;
  readonly end: number;
}

/** The state of up to WIDEST lines within one block, and once it is finished, their tally. */
export interface Condenser extends Tally {
  start(width: number): void;
  add(rows: Rows): void;
  finish(width: number, rows: number): void;
  /** A block of at most one element, which folds to the same result as the one it stands for. */
  blockOf(line: number, at: number): Block;
}

const NOT_MASKED = Uint8Array.of(0);

/** Keeps the total of each lane. Until it is finished, `marks` counts the masked elements. */
class LaneTotals implements Condenser {
  readonly values: Float64Array;
  readonly marks = new Int32Array(WIDEST);

  constructor(readonly lanes: number) {
    this.values = new Float64Array(lanes * WIDEST);
  }

  start(width: number): void {
    this.values.fill(0, 0, this.lanes * width);
    this.marks.fill(0, 0, width);
  }

  add({ values, mask, width, first, end }: Rows): void {
    const { values: totals, marks: masked, lanes } = this;
    stage(values, (end - first) * width);
    for (let row = first, i = 0; row < end; row++) {
      const lane = (row & (lanes - 1)) * width;
      for (let line = 0; line < width; line++, i++) {
        const flag = flagOf(mask[i]);
        totals[lane + line] += termOf(i, flag);
        masked[line] += flag;
      }
    }
  }

  finish(width: number, rows: number): void {
    const { values: totals, marks } = this;
    for (let half = this.lanes >> 1; half > 0; half >>= 1)
      for (let i = 0, upper = half * width; i < upper; i++) totals[i] += totals[i + upper];
    for (let line = 0; line < width; line++) marks[line] = rows - marks[line];
  }

  blockOf(line: number, at: number): Block {
    const values = this.values.subarray(line, line + 1);
    return { values, mask: NOT_MASKED, count: 1, at, standsFor: this.marks[line] };
  }
}

/** Keeps the least value, or with a `sign` of -1 the greatest, and where it first comes. */
class Extremes implements Condenser {
  readonly values = new Float64Array(WIDEST);
  readonly marks = new Int32Array(WIDEST);

  constructor(readonly sign: number) {}

  start(width: number): void {
    this.values.fill(Infinity, 0, width);
    this.marks.fill(-1, 0, width);
  }

  add({ values, mask, width, first, end }: Rows): void {
    const { sign, values: least, marks: places } = this;
    for (let row = first, i = 0; row < end; row++) {
      for (let line = 0; line < width; line++, i++) {
        const x = sign * values[i];
        if (x > least[line] || mask[i] || Number.isNaN(least[line])) continue;
        if (x !== least[line] || places[line] < 0) places[line] = row;
        least[line] = Math.min(least[line], x);
      }
    }
  }

  finish(width: number): void {
    for (let line = 0; line < width; line++) this.values[line] *= this.sign;
  }

  blockOf(line: number, at: number): Block {
    const [values, place] = [this.values.subarray(line, line + 1), this.marks[line]];
    return { values, mask: NOT_MASKED, count: place < 0 ? 0 : 1, at: at + place };
  }
}

export function condenserFor(kernel: ReduceKernel, length: number): Condenser | null {
  if (kernel === 'sum' || kernel === 'mean') return new LaneTotals(lanesFor(length));
  if (kernel === 'min' || kernel === 'argmin') return new Extremes(1);
  return kernel === 'max' || kernel === 'argmax' ? new Extremes(-1) : null;
}

/** `rows` runs of `width` elements, which start `pitch` apart from element `origin` on. */
export interface Band {
  readonly origin: number;
  readonly pitch: number;
  readonly rows: number;
  readonly width: number;
}

/** Leaves in the condenser the tally of the band's columns. */
export function* condense(condenser: Condenser, source: Lines, band: Band): Work {
  const { origin, pitch, rows, width } = band;
  const height = width === pitch ? Math.floor(CHUNK / width) : 1;
  condenser.start(width);
  for (let first = 0; first < rows; first += height) {
    const end = Math.min(rows, first + height);
    const [start, count] = [origin + first * pitch, (end - first) * width];
    const values = source.readValues(start, count) as Chunk<number>;
    condenser.add({ values, mask: source.readMask(start, count), width, first, end });
    yield count;
  }
  condenser.finish(width, rows);
}
