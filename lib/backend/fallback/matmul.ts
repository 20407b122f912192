import type { View } from '../../memory/view.js';
import { lanesFor } from '../summation.js';
import type { MatmulRequest } from '../types.js';
import { arithmeticFor } from './arithmetic.js';
import { foldLines } from './reduce/engine.js';
import { loopsFor } from './reduce/loops.js';
import { sum } from './reduce/reducers.js';
import {
  CHUNK,
  type Chunk,
  chunkFor,
  lineLength,
  maskReaderOf,
  readerOf,
  writerOf,
} from './stream/stream.js';
import type { Work } from './stream/work.js';

/** Both factors of every term, and their masks, as views of [..., m, n, k]. */
export function termsOf({ a, b, aMask, bMask, out }: MatmulRequest): {
  readonly factors: readonly View[];
  readonly masks: readonly (View | null)[];
} {
  const stack = out.ndim - 2;
  const spread = (view: View, steps: readonly number[]): View =>
    view.withLayout([...out.shape, lineLength(a, 1)], [...view.strides.slice(0, stack), ...steps]);
  const left = (view: View): View => spread(view, view.strides.slice(stack).toSpliced(1, 0, 0));
  const right = (view: View): View => spread(view, [0, ...view.strides.slice(stack).toReversed()]);
  return { factors: [left(a), right(b)], masks: [aMask && left(aMask), bMask && right(bMask)] };
}

export function* matmul(request: MatmulRequest): Work {
  const { dtype, a, out } = request;
  const math = arithmeticFor(dtype);
  const length = lineLength(a, 1);
  const { factors, masks } = termsOf(request);
  const [readA, readB] = factors.map((view) => readerOf(view, dtype, math.dtype));
  const readMask = maskReaderOf(masks, null, factors[0].size);
  const products = chunkFor(math.dtype, Math.min(factors[0].size, CHUNK));
  const readValues = (start: number, count: number): Chunk => {
    const [x, y] = [readA(start, count), readB(start, count)];
    for (let i = 0; i < count; i++) products[i] = math.multiply(x[i], y[i]);
    return products;
  };
  const write = writerOf(out, math.dtype);
  const lanes = lineLength(out, 1) === 1 ? lanesFor(length) : 1;
  const lines = {
    count: out.size,
    length,
    readValues,
    readMask,
    areDoubles: products instanceof Float64Array,
  };
  const totals = chunkFor(math.dtype, Math.min(out.size, CHUNK));
  yield* foldLines(lines, sum(loopsFor(math), { lanes, ddof: 0 }), (sums, first, count) => {
    for (let i = 0; i < count; i++) totals[i] = sums[i].total;
    write(first, count, totals);
  });
}
