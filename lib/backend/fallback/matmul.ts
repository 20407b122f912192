import type { MatmulRequest } from '../requests.js';
import type { View } from '../view.js';
import { arithmeticFor } from './arithmetic.js';
import { sumOf } from './moments.js';
import { CHUNK, chunkFor, maskReaderOf, readerOf, writerOf } from './stream.js';

export function matmul({ dtype, a, b, aMask, bMask, out }: MatmulRequest): void {
  const math = arithmeticFor(dtype);
  const stack = out.ndim - 2;
  const length = a.shape[stack + 1];
  // Both factors of every term, as views of [..., m, n, k].
  const terms = (view: View, row: number, column: number, along: number): View =>
    view.withLayout([...out.shape, length], [...view.strides.slice(0, stack), row, column, along]);
  const left = (view: View): View => terms(view, view.strides[stack], 0, view.strides[stack + 1]);
  const right = (view: View): View => terms(view, 0, view.strides[stack + 1], view.strides[stack]);

  const [readA, readB] = [left(a), right(b)].map((view) => readerOf(view, dtype, math.dtype));
  const readMask = maskReaderOf([aMask && left(aMask), bMask && right(bMask)], null, length);
  const products = chunkFor(math.dtype, Math.min(length, CHUNK));
  const readValues = (start: number, count: number): typeof products => {
    const [x, y] = [readA(start, count), readB(start, count)];
    for (let i = 0; i < count; i++) products[i] = math.multiply(x[i], y[i]);
    return products;
  };
  const write = writerOf(out, math.dtype);
  const usesLanes = out.shape[stack + 1] === 1;
  for (let index = 0; index < out.size; index++) {
    const line = { start: index * length, length, readValues, readMask };
    write(index, 1, [sumOf(math, line, usesLanes).total]);
  }
}
