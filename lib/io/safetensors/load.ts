import { viewOver } from '../../array/buffers.js';
import type { View } from '../../memory/view.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { locate, show } from '../../support/errors.js';
import { checkBoolean, checkOptions, type Exact, type NoOptions } from '../../support/options.js';
import { runAsync, runSync, type Task } from '../../support/task.js';
import { checkLimits, type LimitOptions } from '../limits.js';
import { checkNames, chosen, plainArrays } from '../named-arrays.js';
import { type FileInput, type Progress, type Source, withSource } from '../source.js';
import { dtypeOfTensor, type Metadata, readSafetensorsHeader } from './header.js';

export interface LoadSafetensorsOptions extends Pick<LimitOptions, 'maxHeaderSize'> {
  /** The tensors to read. The default is all. */
  readonly names?: readonly string[] | null;
  /** True gives `{ tensors, metadata }`. */
  readonly withMetadata?: boolean;
}

type Tensors = Record<string, NDArray>;
type ByFlag<Flag> = Flag extends true ? { tensors: Tensors; metadata: Metadata } : Tensors;

/** What `loadSafetensors` gives with the options `O`. */
export type LoadedTensors<O> = ByFlag<'withMetadata' extends keyof O ? O['withMetadata'] : false>;

/** @internal */
export function* loadingSafetensors(
  file: unknown,
  given?: LoadSafetensorsOptions,
  onProgress?: Progress,
): Task<ByFlag<boolean>> {
  const options = checkOptions('loadSafetensors', given, [
    'names',
    'withMetadata',
    'maxHeaderSize',
  ]);
  const [limits, names] = [checkLimits(options), checkNames(options.names)];
  const withMetadata = checkBoolean('withMetadata', options.withMetadata, false);
  function* read(source: Source): Task<ByFlag<boolean>> {
    const { tensors, metadata, dataOffset } = yield* readSafetensorsHeader(source, limits);
    const views = new Map<string, View>();
    for (const [name, entry] of chosen(tensors, names)) {
      try {
        const dtype = dtypeOfTensor(entry);
        const memory = yield* source.memory(dataOffset + entry.start, entry.end - entry.start);
        views.set(name, viewOver(memory, dtype, entry.shape, 0));
      } catch (error) {
        throw locate(error, `tensor ${show(name)}`);
      }
    }
    return withMetadata ? { tensors: plainArrays(views), metadata } : plainArrays(views);
  }
  return yield* withSource(file, read, { onProgress });
}

/**
 * The tensors of a safetensors file, as `{ name: array }`.
 *
 * @example
 * await saveSafetensors('model.safetensors', { w: eye(2, { dtype: 'bfloat16' }) });
 * const { w } = await loadSafetensors('model.safetensors', { names: ['w'] });
 * w.dtype.name; // => bfloat16
 */
export function loadSafetensors<const O extends LoadSafetensorsOptions = NoOptions>(
  file: FileInput,
  options?: Exact<O, LoadSafetensorsOptions>,
): Promise<LoadedTensors<O>> {
  return runAsync(loadingSafetensors(file, options)) as Promise<LoadedTensors<O>>;
}

/** As `loadSafetensors`, but it blocks. */
export function loadSafetensorsSync<const O extends LoadSafetensorsOptions = NoOptions>(
  file: FileInput,
  options?: Exact<O, LoadSafetensorsOptions>,
): LoadedTensors<O> {
  return runSync(loadingSafetensors(file, options)) as LoadedTensors<O>;
}
