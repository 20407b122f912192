/** One array as an .npy file. */
import { viewOver } from '../../array/buffers.js';
import { chunksOf } from '../../array/chunks.js';
import type { DType } from '../../dtype/dtype.js';
import { isContiguous, packedStrides } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { reversedAxes } from '../../operand/reshape.js';
import { upTo } from '../../support/shape.js';
import type { Task } from '../../support/task.js';
import { blamingHeader } from '../corruption.js';
import { HeaderBudget, type Limits } from '../limits.js';
import type { Source } from '../source.js';
import { storableDType } from './descr.js';
import { npyHeaderBytes, readNpyHeader } from './header.js';

export interface NpySettings {
  readonly limits: Limits;
  /** The dtype of elements that the file calls raw bytes. */
  readonly rawAs: DType | null;
  /** The members of an archive share one. */
  readonly budget?: HeaderBudget;
}

/** Reads forward only, straight into the memory of the array. */
export function* readNpy(source: Source, settings: NpySettings): Task<View> {
  const { limits, rawAs, budget = new HeaderBudget(limits, source.size) } = settings;
  const header = yield* readNpyHeader(source, budget, rawAs);
  const { dtype, shape } = header;
  const memory = yield* source.memory(header.dataOffset, header.dataLength);
  const axes = header.isFortran ? upTo(shape.length).reverse() : undefined;
  const strides = packedStrides(shape, dtype.itemsize, axes);
  return blamingHeader(() => viewOver(memory, dtype, shape, 0, strides));
}

/** The bytes of the file. An array that cannot be stored throws now, before any are asked for. */
export function npyChunks(view: View): Iterable<Uint8Array> {
  const dtype = storableDType(view.dtype);
  const isFortran = !isContiguous(view) && isContiguous(view, 'F');
  const header = npyHeaderBytes({ dtype, shape: view.shape, isFortran });
  return {
    *[Symbol.iterator]() {
      yield header;
      yield* chunksOf(isFortran ? reversedAxes(view) : view, dtype);
    },
  };
}
