import { isInexact, NUMERIC } from '../../../dtype/dtype.js';
import { numericCast } from '../../../scalar/numeric-cast.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import type { MapRequest } from '../../types.js';
import { arithmeticFor } from '../arithmetic.js';
import { CHUNK, chunkFor, maskReaderOf, readerOf, writerOf } from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';
import { functionOf, MAPS } from './table.js';

export function* map({
  kernel,
  dtype,
  inputs,
  masks,
  masksNonFinite,
  underMask,
  where,
  out,
  watch,
}: MapRequest): Work {
  const { size, dtype: outType } = out.data;
  // Bools stay numbers: as 64-bit integers they would be bigints, which are far slower.
  const isLogical = dtype.kind === 'b' && kernel.startsWith('logical');
  const math = arithmeticFor(isLogical ? NUMERIC.float64 : dtype);
  const apply = functionOf(kernel, math, dtype);
  const readers = inputs.map((input) => readerOf(input, dtype, math.dtype));
  const [readMask, readUnselected] = [
    maskReaderOf(masks, null, size),
    maskReaderOf([], where, size),
  ];
  const [round, stored] = [numericCast(math.dtype, outType), arithmeticFor(outType)];
  const [writeData, writeMask] = [writerOf(out.data, outType), writerOf(out.mask, NUMERIC.bool)];
  const results = chunkFor(outType, Math.min(size, CHUNK));
  const skipped = new Uint8Array(Math.min(size, CHUNK));
  const [no, yes] = [round(math.of(0)), round(math.of(1))];
  const toElement = (x: Numeric | boolean): Numeric =>
    typeof x === 'boolean' ? (x ? yes : no) : round(x);
  const spill = numericCast(math.dtype, outType, 'spill');
  const dividesIntegers = !isInexact(dtype) && MAPS[kernel].traits.divides === true;
  const isOutsideDomain = (result: Numeric | boolean, divisor: Numeric): boolean =>
    (dividesIntegers && divisor === 0n) ||
    !stored.isFinite(typeof result === 'boolean' ? toElement(result) : spill(result));
  let extremes: Numeric[] | null = null;

  yield* inChunks(size, (start, count) => {
    const [a, b = a, c = a, d = a] = readers.map((read) => read(start, count));
    const [mask, unselected] = [readMask(start, count), readUnselected(start, count)];
    for (let i = 0; i < count; i++) {
      const result = apply(a[i], b[i], c[i], d[i]);
      results[i] = toElement(result);
      if (watch && !mask[i] && !unselected[i]) {
        const x = watch.input === 0 ? a[i] : b[i];
        extremes ??= [x, x];
        if (x < extremes[0]) extremes[0] = x;
        else if (x > extremes[1]) extremes[1] = x;
      }
      if (masksNonFinite && isOutsideDomain(result, b[i])) mask[i] = 1;
      if (mask[i] && underMask === 'firstInput') results[i] = round(a[i]);
      skipped[i] = unselected[i] | (underMask === 'untouched' ? mask[i] : 0);
    }
    writeData(start, count, results, skipped);
    writeMask(start, count, mask, unselected);
  });
  if (watch) writerOf(watch.extremes, math.dtype)(0, 2, extremes ?? [1n, 0n]);
}
