/**
 * Lines that lie side by side in memory, as the columns of a matrix do, are best read a row at a
 * time. The rows of a block are condensed to a few values a line, which fold to the same result.
 */
import { sizeOf, upTo } from '../../support/shape.js';
import type { ReduceKernel } from '../types.js';
import type { View } from '../view.js';
import { type Condenser, Extremes, LaneTotals, WIDEST } from './condensers.js';
import type { BlockSource, Lines } from './line.js';
import { lanesFor } from './moments.js';
import type { Chunk } from './stream.js';

/** Shorter rows cost too much to read. */
const NARROWEST = 128;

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
