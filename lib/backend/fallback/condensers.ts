/** The running states of many lines of doubles, which take one element of each line at a time. */
import type { Block } from './line.js';
import { flagOf } from './runs.js';
import { type Chunk, CHUNK } from './stream.js';

/** More lines at once have more state than a cache holds. */
export const WIDEST = 1024;

/** The state of up to WIDEST lines, within one block. */
export interface Condenser {
  start(): void;
  addRow(values: Chunk<number>, mask: Chunk<number>, width: number, row: number): void;
  blockOf(column: number, at: number, count: number): Block;
}

const NOTHING_MASKED = new Uint8Array(CHUNK);

/** Keeps the total of each lane. */
export class LaneTotals implements Condenser {
  readonly totals: Float64Array;
  readonly masked = new Int32Array(WIDEST);
  readonly #choices = new Float64Array(2);
  readonly #values: Float64Array;

  constructor(readonly lanes: number) {
    this.totals = new Float64Array(lanes * WIDEST);
    this.#values = new Float64Array(lanes);
  }

  start(): void {
    this.totals.fill(0);
    this.masked.fill(0);
  }

  addRow(values: Chunk<number>, mask: Chunk<number>, width: number, row: number): void {
    const { totals, masked } = this;
    const choices = this.#choices;
    for (let i = 0, at = (row % this.lanes) * WIDEST; i < width; i++, at++) {
      choices[0] = values[i];
      const flag = flagOf(mask[i]);
      totals[at] += choices[flag];
      masked[i] += flag;
    }
  }

  blockOf(column: number, at: number, count: number): Block {
    const [values, { lanes }] = [this.#values, this];
    for (let lane = 0; lane < lanes; lane++) values[lane] = this.totals[lane * WIDEST + column];
    const standsFor = count - this.masked[column];
    return { values, mask: NOTHING_MASKED, count: lanes, at, standsFor };
  }
}

/** Keeps the least value, or with a `sign` of -1 the greatest, and where it first comes. */
export class Extremes implements Condenser {
  readonly least = new Float64Array(WIDEST);
  readonly places = new Int32Array(WIDEST);
  readonly #values = new Float64Array(1);

  constructor(readonly sign: number) {}

  start(): void {
    this.least.fill(Infinity);
    this.places.fill(-1);
  }

  addRow(values: Chunk<number>, mask: Chunk<number>, width: number, row: number): void {
    const { sign, least, places } = this;
    for (let i = 0; i < width; i++) {
      const x = sign * values[i];
      if (x > least[i] || mask[i] || Number.isNaN(least[i])) continue;
      if (x !== least[i] || places[i] < 0) places[i] = row;
      least[i] = Math.min(least[i], x);
    }
  }

  blockOf(column: number, at: number): Block {
    const [values, place] = [this.#values, this.places[column]];
    values[0] = this.sign * this.least[column];
    return { values, mask: NOTHING_MASKED, count: place < 0 ? 0 : 1, at: at + place };
  }
}
