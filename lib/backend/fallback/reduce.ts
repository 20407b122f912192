import { type DType, isInexact, NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { sizeOf, upTo } from '../../support/shape.js';
import type { ReduceRequest, ScanRequest } from '../types.js';
import { arithmeticFor } from './arithmetic.js';
import { columnsOf } from './columns.js';
import { loopsFor } from './double-loops.js';
import { foldLines, inTurn, type Lines } from './line.js';
import { REDUCERS } from './reducers.js';
import { reducingShortLines } from './short-lines.js';
import { CHUNK, chunkFor, inPlaceOr, maskReaderOf, readerOf, writerOf } from './stream/stream.js';
import { inChunks, type Work } from './stream/work.js';

export function lineLength({ shape }: View, lineAxes: number): number {
  return sizeOf(shape.slice(shape.length - lineAxes));
}

/** Whether a cast takes integers to wider ones, and so changes no value. */
function isWidening(from: DType, to: DType): boolean {
  const keepsSign = to.kind === 'i' || (to.kind === 'u' && from.kind !== 'i');
  return !isInexact(from) && keepsSign && from.itemsize < to.itemsize;
}

export function* reduce(request: ReduceRequest): Work {
  const { kernel, dtype, input, lineAxes, ddof, where, seeds, out } = request;
  const needsFractions = kernel === 'mean' || kernel === 'var' || kernel === 'std';
  const math = arithmeticFor(needsFractions && !isInexact(dtype) ? NUMERIC.float64 : dtype);
  const held = isWidening(input.data.dtype, dtype) ? input.data.dtype : dtype;
  const loops = loopsFor(math, held);
  const length = lineLength(input.data, lineAxes);
  const readsDoubles = loops.reads === NUMERIC.float64;
  const linesIn = (order: readonly number[]): Lines => {
    const data = input.data.withAxes(order);
    const [mask, chosen] = [input.mask, where].map((flags) => flags && flags.withAxes(order));
    let readValues = readerOf(data, held, loops.reads);
    let readMask = maskReaderOf([mask], chosen, data.size);
    if (readsDoubles && data.dtype === held && held === loops.reads)
      readValues = inPlaceOr(data, readValues);
    if (readsDoubles && mask && !chosen)
      readMask = inPlaceOr(mask.withDType(NUMERIC.uint8), readMask);
    return { count: out.data.size, length, readValues, readMask };
  };
  const batches = readsDoubles && reducingShortLines(request, math.dtype, length, linesIn);
  if (batches) return yield* batches;
  const columns = readsDoubles && columnsOf(kernel, input.data, lineAxes, linesIn);
  const readSeeds = seeds && readerOf(seeds, math.dtype);
  const [writeData, writeMask] = [writerOf(out.data, math.dtype), writerOf(out.mask, NUMERIC.bool)];
  yield* foldLines(
    columns || inTurn(linesIn(upTo(input.data.ndim))),
    (index) => REDUCERS[kernel](loops, { length, seed: readSeeds?.(index, 1)[0] ?? null, ddof }),
    ({ value, valid }, index) => {
      writeData(index, 1, [value]);
      writeMask(index, 1, [valid ? 0 : 1]);
    },
  );
}

export function* scan({ kernel, dtype, input, lineAxes, out }: ScanRequest): Work {
  const math = arithmeticFor(dtype);
  const length = lineLength(input.data, lineAxes);
  const readValues = readerOf(input.data, dtype, math.dtype);
  const readMask = maskReaderOf([input.mask], null, out.size);
  const write = writerOf(out, math.dtype);
  const totals = chunkFor(math.dtype, Math.min(out.size, CHUNK));
  const step = kernel === 'cumsum' ? 'add' : 'multiply';
  // -0, because adding it changes nothing, not even the sign of a zero.
  const identity = kernel === 'cumsum' ? math.negative(math.of(0)) : math.of(1);
  let carried = identity;
  yield* inChunks(out.size, (start, count) => {
    const [values, mask] = [readValues(start, count), readMask(start, count)];
    let total = carried;
    for (let i = 0, position = start % length; i < count; i++, position++) {
      if (position === length) position = 0;
      // A line's first value takes no step, as multiplying by 1 + 0i can change a complex number.
      if (position === 0) total = mask[i] ? identity : values[i];
      else if (!mask[i]) total = math[step](total, values[i]);
      totals[i] = total;
    }
    carried = total;
    write(start, count, totals);
  });
}
