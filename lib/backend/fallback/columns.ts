/**
 * Lines that lie side by side in memory, as the columns of a matrix do, are best read a row at a
 * time. The rows of a block are condensed to one value a line, which folds to the same result.
 */
import type { View } from '../../memory/view.js';
import { sizeOf, upTo } from '../../support/shape.js';
import type { ReduceKernel } from '../types.js';
import { condense, condenserFor, WIDEST } from './condensers.js';
import type { BlockSource, Lines } from './line.js';
import { CHUNK, runLengthOf } from './stream/stream.js';

/** Shorter runs cost too much to read. */
const NARROWEST = 128;

/** Null unless the lines are best read by rows. `linesIn` gives readers for an order of the axes. */
export function columnsOf(
  kernel: ReduceKernel,
  data: View,
  lineAxes: number,
  linesIn: (order: readonly number[]) => Lines,
): BlockSource | null {
  const { shape, strides, ndim, size } = data;
  const across = ndim - lineAxes - 1;
  const inner = shape[across] ?? 0;
  const isAbreast = Math.abs(strides[across]) < Math.abs(strides[ndim - 1]);
  if (size < CHUNK || inner < 2 || !isAbreast) return null;
  const order = [...upTo(ndim).filter((axis) => axis !== across), across];
  if (runLengthOf(data.withAxes(order)) < NARROWEST) return null;
  const condenser = condenserFor(kernel, sizeOf(shape.slice(across + 1)));
  if (condenser === null) return null;
  const lines = linesIn(order);
  return {
    ...lines,
    widthAt: (first) => Math.min(WIDEST, inner - (first % inner)),
    *feed(folds, first, at, count) {
      const column = first % inner;
      const origin = (first - column) * lines.length + at * inner + column;
      yield* condense(condenser, lines, { origin, pitch: inner, rows: count, width: folds.length });
      folds.forEach((fold, i) => fold.add(condenser.blockOf(i, at)));
    },
  };
}
