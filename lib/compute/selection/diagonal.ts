import type { View } from '../../memory/view.js';
import { keptAxes } from '../../operand/kernels.js';

/** The other axes, and then one that runs along `rows` and `columns` at once, `offset` columns in. */
export function diagonalView(view: View, offset: number, rows: number, columns: number): View {
  const { shape, strides } = view;
  const [row, column] = [Math.max(-offset, 0), Math.max(offset, 0)];
  const length = Math.max(Math.min(shape[rows] - row, shape[columns] - column), 0);
  const others = view.withAxes(keptAxes(view.ndim, [rows, columns]));
  return view.withLayout(
    [...others.shape, length],
    [...others.strides, strides[rows] + strides[columns]],
    length === 0 ? view.offset : view.offset + row * strides[rows] + column * strides[columns],
  );
}
