/** Chunks of .npy and raw files, read straight into the memory of each. */
import { viewOver } from '../../array/buffers.js';
import { currentBackend } from '../../backend/current.js';
import type { DType } from '../../dtype/dtype.js';
import { packedStrides } from '../../memory/layout.js';
import { Memory } from '../../memory/memory.js';
import type { View } from '../../memory/view.js';
import { Operand } from '../../operand/operand.js';
import { rangeError } from '../../support/errors.js';
import { sizeOf, upTo } from '../../support/shape.js';
import type { Task } from '../../support/task.js';
import { checkLimits, HeaderBudget } from '../limits.js';
import { type NpyLayout, readNpyHeader } from '../npy/header.js';
import { formatOf, type LoadOptions, requireNamed } from '../npy/load.js';
import { itemsizeInFile, requireWholeItems } from '../raw/fromfile.js';
import type { Source } from '../source.js';
import { type ChunkedFile, rowsPerChunk } from './chunked.js';

function* readRows(data: Source, layout: NpyLayout, first: number, count: number): Task<View> {
  const { dtype, isFortran } = layout;
  const [{ itemsize }, [total, ...row]] = [dtype, layout.shape];
  const [shape, rowBytes] = [[count, ...row], sizeOf(row) * itemsize];
  if (!isFortran)
    return viewOver(yield* data.memory(first * rowBytes, count * rowBytes), dtype, shape, 0);
  // Each column has its own stretch of the file.
  const [memory, run] = [currentBackend().allocate(count * rowBytes, false), count * itemsize];
  for (let column = 0; column * run < memory.byteLength; column++)
    yield* data.fill(memory.slice(column * run, run), (column * total + first) * itemsize);
  const strides = packedStrides(shape, itemsize, upTo(shape.length).reverse());
  return viewOver(memory, dtype, shape, 0, strides);
}

function chunked(data: Source, layout: NpyLayout): ChunkedFile {
  const [total, ...row] = layout.shape;
  return function* (range, visit) {
    const stop = Math.min(range.stop, total);
    const rows = rowsPerChunk(range, sizeOf(row) * layout.dtype.itemsize);
    for (let first = range.start; first < stop; first += rows)
      yield* visit(new Operand(yield* readRows(data, layout, first, Math.min(rows, stop - first))));
  };
}

/** An array of no axes counts as one row. */
export function* chunkedNpy(
  source: Source,
  options: LoadOptions,
  rawAs: DType | null,
): Task<ChunkedFile> {
  if ((yield* formatOf(source)) === 'npz')
    throw rangeError('FILE', 'an .npz cannot be read in chunks; use load, or unzip it');
  const budget = new HeaderBudget(checkLimits(options), source.size);
  const header = yield* readNpyHeader(source, budget, rawAs);
  const { dtype, shape, dataOffset, dataLength } = header;
  requireNamed(rawAs, [viewOver(Memory.deferred(0), dtype, [0], 0)]);
  const data = source.part(dataOffset, dataLength, 'the data');
  return chunked(data, { ...header, shape: shape.length > 0 ? shape : [1] });
}

export function chunkedRaw(source: Source, dtype: DType, offset: number): ChunkedFile {
  source.require(0, offset, 'the offset');
  const [length, itemsize] = [source.size - offset, itemsizeInFile(dtype)];
  requireWholeItems(length, itemsize, 'check dtype and offset');
  const layout = { dtype, shape: [length / itemsize], isFortran: false };
  return chunked(source.part(offset, length, 'the data'), layout);
}
