import { isInexact, NUMERIC } from '../../dtype/dtype.js';
import { sizeOf } from '../../support/shape.js';
import type { ReduceRequest, ScanRequest } from '../types.js';
import type { View } from '../view.js';
import { arithmeticFor } from './arithmetic.js';
import { forEachPiece } from './line.js';
import { REDUCERS } from './reducers.js';
import { CHUNK, chunkFor, maskReaderOf, readerOf, writerOf } from './stream.js';

export function lineLength({ shape }: View, lineAxes: number): number {
  return sizeOf(shape.slice(shape.length - lineAxes));
}

export function reduce({
  kernel,
  dtype,
  input,
  lineAxes,
  ddof,
  where,
  seeds,
  out,
}: ReduceRequest): void {
  const needsFractions = kernel === 'mean' || kernel === 'var' || kernel === 'std';
  const math = arithmeticFor(needsFractions && !isInexact(dtype) ? NUMERIC.float64 : dtype);
  const length = lineLength(input.data, lineAxes);
  const readValues = readerOf(input.data, dtype, math.dtype);
  const readMask = maskReaderOf([input.mask], where, input.data.size);
  const readSeeds = seeds && readerOf(seeds, math.dtype);
  const [writeData, writeMask] = [writerOf(out.data, math.dtype), writerOf(out.mask, NUMERIC.bool)];
  for (let index = 0; index < out.data.size; index++) {
    const line = { start: index * length, length, readValues, readMask };
    const { value, valid } = REDUCERS[kernel](math, line, readSeeds?.(index, 1)[0] ?? null, ddof);
    writeData(index, 1, [value]);
    writeMask(index, 1, [valid ? 0 : 1]);
  }
}

export function scan({ kernel, dtype, input, lineAxes, out }: ScanRequest): void {
  const math = arithmeticFor(dtype);
  const length = lineLength(input.data, lineAxes);
  const readValues = readerOf(input.data, dtype, math.dtype);
  const readMask = maskReaderOf([input.mask], null, out.size);
  const write = writerOf(out, math.dtype);
  const totals = chunkFor(math.dtype, Math.min(length, CHUNK));
  const step = kernel === 'cumsum' ? 'add' : 'multiply';
  for (let start = 0; start < out.size; start += length) {
    // -0, because adding it changes nothing, not even the sign of a zero.
    let total = kernel === 'cumsum' ? math.negative(math.of(0)) : math.of(1);
    forEachPiece({ start, length, readValues, readMask }, (values, mask, count, at) => {
      for (let i = 0; i < count; i++)
        totals[i] = total = mask[i] ? total : math[step](total, values[i]);
      write(start + at, count, totals);
    });
  }
}
