import { chunksOf } from '../../array/chunks.js';
import type { View } from '../../memory/view.js';
import { compareText } from '../../scalar/text.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import type { FilePath } from '../../support/file-system.js';
import { checkOptions } from '../../support/options.js';
import { runAsync, runSync, type Task } from '../../support/task.js';
import { isUnicode, mapNamed, type NamedArrays } from '../named-arrays.js';
import {
  CODE_ORDER,
  codeOf,
  isMetadata,
  type Metadata,
  METADATA_KEY,
  safetensorsHeaderBytes,
  type TensorEntry,
} from './header.js';

export interface SaveSafetensorsOptions {
  /** Text to keep in the header, such as `{ format: 'pt' }`. */
  readonly metadata?: Readonly<Metadata> | null;
}

interface Tensor {
  readonly name: string;
  readonly code: string;
  readonly data: View;
}

function tensorOf(name: string, data: View): Tensor {
  if (name === METADATA_KEY) throw rangeError('ARGUMENT', 'the format keeps this name for itself');
  return { name, code: codeOf(data.dtype), data };
}

function checkMetadata(metadata: unknown): Metadata | null {
  if (metadata === undefined || metadata === null) return null;
  if (isMetadata(metadata) && Object.entries(metadata).flat().every(isUnicode)) return metadata;
  const expected = 'an object whose values are strings of valid Unicode';
  throw typeError('ARGUMENT', `metadata must be ${expected}, got ${show(metadata)}`);
}

function* fileChunks(tensors: readonly Tensor[], metadata: Metadata | null): Generator<Uint8Array> {
  const entries = new Map<string, TensorEntry>();
  let start = 0;
  for (const { name, code, data } of tensors) {
    const end = start + data.size * data.dtype.itemsize;
    entries.set(name, { code, shape: data.shape, start, end });
    start = end;
  }
  yield safetensorsHeaderBytes(entries, metadata);
  for (const { data } of tensors) yield* chunksOf(data, data.dtype.newbyteorder('<'));
}

function* saving(file: unknown, arrays: unknown, options?: SaveSafetensorsOptions): Task<void> {
  const metadata = checkMetadata(checkOptions('saveSafetensors', options, ['metadata']).metadata);
  const tensors = mapNamed(arrays, tensorOf).sort(
    (a, b) =>
      CODE_ORDER.indexOf(a.code) - CODE_ORDER.indexOf(b.code) || compareText(a.name, b.name),
  );
  yield* writeAtomically(file, fileChunks(tensors, metadata));
}

/** Writes `{ name: array }` as a safetensors file. */
export function saveSafetensors(
  file: FilePath,
  tensors: NamedArrays,
  options?: SaveSafetensorsOptions,
): Promise<void> {
  return runAsync(saving(file, tensors, options));
}

/** As `saveSafetensors`, but it blocks. */
export function saveSafetensorsSync(
  file: FilePath,
  tensors: NamedArrays,
  options?: SaveSafetensorsOptions,
): void {
  runSync(saving(file, tensors, options));
}
