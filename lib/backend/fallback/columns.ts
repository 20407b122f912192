/**
 * Lines that lie side by side in memory, as the columns of a matrix do, are best read a row at a
 * time. The rows of a block are condensed to a few values a line, which fold to the same result.
 */
import { sizeOf, upTo } from '../../support/shape.js';
import type { ReduceKernel } from '../types.js';
import type { View } from '../view.js';
import type { Block, BlockSource, Lines } from './line.js';
import { lanesFor } from './moments.js';
import { flagOf } from './runs.js';
import { type Chunk, CHUNK } from './stream.js';

/** Shorter rows cost too much to read, and longer ones have more state than a cache holds. */
const [NARROWEST, WIDEST] = [128, 1024];

/** The state of up to WIDEST lines, within one block. */
interface Condenser {
  start(): void;
  addRow(values: Chunk<number>, mask: Chunk<number>, width: number, row: number): void;
  blockOf(column: number, at: number, count: number): Block;
}

const NOTHING_MASKED = new Uint8Array(CHUNK);

/** Keeps the total of each lane. */
class LaneTotals implements Condenser {
  readonly #totals: Float64Array;
  readonly #masked = new Int32Array(WIDEST);
  readonly #choices = new Float64Array(2);
  readonly #values: Float64Array;

  constructor(readonly lanes: number) {
    this.#totals = new Float64Array(lanes * WIDEST);
    this.#values = new Float64Array(lanes);
  }

  start(): void {
    this.#totals.fill(0);
    this.#masked.fill(0);
  }

  addRow(values: Chunk<number>, mask: Chunk<number>, width: number, row: number): void {
    const totals = this.#totals;
    const masked = this.#masked;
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
    for (let lane = 0; lane < lanes; lane++) values[lane] = this.#totals[lane * WIDEST + column];
    const standsFor = count - this.#masked[column];
    return { values, mask: NOTHING_MASKED, count: lanes, at, standsFor };
  }
}

/** Keeps the least value, or with a `sign` of -1 the greatest, and where it first comes. */
class Extremes implements Condenser {
  readonly #least = new Float64Array(WIDEST);
  readonly #places = new Int32Array(WIDEST);
  readonly #values = new Float64Array(1);

  constructor(readonly sign: number) {}

  start(): void {
    this.#least.fill(Infinity);
    this.#places.fill(-1);
  }

  addRow(values: Chunk<number>, mask: Chunk<number>, width: number, row: number): void {
    const { sign } = this;
    const least = this.#least;
    const places = this.#places;
    for (let i = 0; i < width; i++) {
      const x = sign * values[i];
      if (x > least[i] || mask[i] || Number.isNaN(least[i])) continue;
      if (x !== least[i] || places[i] < 0) places[i] = row;
      least[i] = Math.min(least[i], x);
    }
  }

  blockOf(column: number, at: number): Block {
    const [values, place] = [this.#values, this.#places[column]];
    values[0] = this.sign * this.#least[column];
    return { values, mask: NOTHING_MASKED, count: place < 0 ? 0 : 1, at: at + place };
  }
}

function condenserFor(kernel: ReduceKernel, length: number): Condenser | null {
  if (kernel === 'sum' || kernel === 'mean') return new LaneTotals(lanesFor(length));
  if (kernel === 'min' || kernel === 'argmin') return new Extremes(1);
  return kernel === 'max' || kernel === 'argmax' ? new Extremes(-1) : null;
}

/** Null unless the lines are best read by rows. `linesIn` gives readers for an order of the axes. */
export function columnsOf(
  kernel: ReduceKernel,
  { shape, strides, ndim, size }: View,
  lineAxes: number,
  linesIn: (order: readonly number[]) => Lines,
): BlockSource | null {
  const across = ndim - lineAxes - 1;
  const inner = shape[across] ?? 0;
  const isAbreast = Math.abs(strides[across]) < Math.abs(strides[ndim - 1]);
  if (size === 0 || inner < NARROWEST || !isAbreast) return null;
  const condenser = condenserFor(kernel, sizeOf(shape.slice(across + 1)));
  if (condenser === null) return null;
  const lines = linesIn([...upTo(ndim).filter((axis) => axis !== across), across]);
  return {
    ...lines,
    widthAt: (first) => Math.min(WIDEST, inner - (first % inner)),
    *feed(folds, first, at, count) {
      const column = first % inner;
      const [origin, width] = [(first - column) * lines.length + column, folds.length];
      condenser.start();
      for (let row = 0; row < count; row++) {
        const start = origin + (at + row) * inner;
        const values = lines.readValues(start, width) as Chunk<number>;
        condenser.addRow(values, lines.readMask(start, width), width, row);
        yield width;
      }
      folds.forEach((fold, i) => fold.add(condenser.blockOf(i, at, count)));
    },
  };
}
