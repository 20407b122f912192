import { type DType, isInexact, NUMERIC } from '../../../dtype/dtype.js';
import { upTo } from '../../../support/shape.js';
import { lanesFor } from '../../summation.js';
import type { ReduceRequest } from '../../types.js';
import { type Arithmetic, arithmeticFor } from '../arithmetic.js';
import {
  CHUNK,
  chunkFor,
  holdsNumbers,
  inPlaceOr,
  lineLength,
  maskReaderOf,
  readerOf,
  runLengthOf,
  writerOf,
} from '../stream/stream.js';
import type { Work } from '../stream/work.js';
import { foldLines } from './engine.js';
import { loopsFor } from './loops.js';
import { reducerOf, REDUCTIONS } from './reducers.js';

const { float64, uint8 } = NUMERIC;

/** Whether a cast takes integers to wider ones, and so changes no value. */
function isWidening(from: DType, to: DType): boolean {
  const keepsSign = to.kind === 'i' || (to.kind === 'u' && from.kind !== 'i');
  return !isInexact(from) && keepsSign && from.itemsize < to.itemsize;
}

/** Integers go as doubles where those are exact, since a bigint for each short line would be slow. */
function arithmeticOf(
  { kernel, dtype, seeds, out }: ReduceRequest,
  held: DType,
  length: number,
): Arithmetic {
  if (isInexact(dtype)) return arithmeticFor(dtype);
  const { rule } = REDUCTIONS[kernel];
  if (rule === 'mean' || rule === 'spread') return arithmeticFor(float64);
  const stored = out.data.dtype;
  const cannotWrap =
    kernel === 'sum'
      ? length <= CHUNK &&
        (stored.type.id === 'int64' || (stored.type.id === 'uint64' && held.kind !== 'i'))
      : rule === 'position' || (rule === 'extreme' && stored.type === dtype.type);
  const isExact = holdsNumbers(held) && cannotWrap && (!seeds || seeds.dtype.kind === 'b');
  return arithmeticFor(isExact ? float64 : dtype);
}

/** From this length on, reading a run costs little more than its elements do. */
const LONG_RUN = 64;

/** Whether an order of the axes gives longer runs than their own does, or as long and denser. */
function isBetterRead({ input, where }: ReduceRequest, order: readonly number[]): boolean {
  const views = [input.data, input.mask, where].filter((view) => view !== null);
  const own = Math.min(LONG_RUN, ...views.map(runLengthOf));
  const other = Math.min(LONG_RUN, ...views.map((view) => runLengthOf(view.withAxes(order))));
  if (other !== own) return other > own;
  const { strides, ndim } = input.data;
  return Math.abs(strides[order[ndim - 1]]) < Math.abs(strides[ndim - 1]);
}

export function reduce(request: ReduceRequest): Work {
  const { kernel, dtype, input, lineAxes, ddof, where, seeds, out } = request;
  const [{ ndim }, count] = [input.data, out.data.size];
  const length = lineLength(input.data, lineAxes);
  const held = isWidening(input.data.dtype, dtype) ? input.data.dtype : dtype;
  const math = arithmeticOf(request, held, length);
  const loops = loopsFor(math, held);
  const readsDoubles = loops.reads === float64;

  const across = upTo(ndim).map((axis) => (axis + ndim - lineAxes) % ndim);
  const byRows = readsDoubles && count > 1 && isBetterRead(request, across);
  const order = byRows ? across : upTo(ndim);
  const data = input.data.withAxes(order);
  const [mask, chosen] = [input.mask, where].map((flags) => flags && flags.withAxes(order));
  let readValues = readerOf(data, held, loops.reads);
  let readMask = maskReaderOf([mask], chosen, data.size);
  if (readsDoubles && data.dtype === held && held === float64)
    readValues = inPlaceOr(data, readValues);
  if (readsDoubles && mask && !chosen) readMask = inPlaceOr(mask.withDType(uint8), readMask);

  const reducer = reducerOf(kernel, loops, { lanes: lanesFor(length), ddof });
  const readSeeds = seeds && readerOf(seeds, math.dtype);
  const writeData = writerOf(out.data, math.dtype);
  const writeMask = writerOf(out.mask && out.mask.withDType(uint8), uint8);
  const results = chunkFor(math.dtype, Math.min(count, CHUNK));
  const flags = new Uint8Array(Math.min(count, CHUNK));
  return foldLines(
    { count, length, readValues, readMask, areDoubles: readsDoubles, byRows },
    reducer,
    (states, first, width) => {
      const given = readSeeds?.(first, width);
      for (let line = 0; line < width; line++) {
        const seed = given ? given[line] : null;
        results[line] = reducer.result(states[line], seed);
        flags[line] = reducer.isValid(states[line], seed) ? 0 : 1;
      }
      writeData(first, width, results);
      writeMask(first, width, flags);
    },
  );
}
