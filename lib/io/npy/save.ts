/** `save`, `savez` and `savezCompressed`. */
import type { ArrayInput } from '../../array/inputs.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { checkPath, type FilePath } from '../../support/file-system.js';
import { checkOptions } from '../../support/options.js';
import { runAsync, runSync, type Task } from '../../support/task.js';
import { mapNamed, type NamedArrays, plainData } from '../named-arrays.js';
import { writeZip } from '../zip/write.js';
import { npzMember } from './archive.js';
import { npyChunks } from './file.js';
import { checkPickleOptions, type PickleOptions } from './pickles.js';

function withSuffix(file: unknown, suffix: string): string {
  const path = checkPath(file);
  return path.endsWith(suffix) ? path : path + suffix;
}

function* saving(file: unknown, a: unknown, options?: PickleOptions): Task<void> {
  checkPickleOptions(checkOptions('save', options, ['allowPickle']));
  yield* writeAtomically(withSuffix(file, '.npy'), npyChunks(plainData(a)));
}

function* zipping(
  file: unknown,
  arrays: unknown,
  compresses: boolean,
  options?: PickleOptions,
): Task<void> {
  checkPickleOptions(
    checkOptions(compresses ? 'savezCompressed' : 'savez', options, ['allowPickle']),
  );
  const [path, members] = [withSuffix(file, '.npz'), mapNamed(numbered(arrays), npzMember)];
  yield* writeAtomically(path, (sink) => writeZip(members, compresses, sink));
}

/** A list of arrays gets the names that NumPy gives those passed by position. */
function numbered(arrays: unknown): unknown {
  if (!Array.isArray(arrays)) return arrays;
  return Object.fromEntries(Array.from(arrays, (array, i) => [`arr_${i}`, array]));
}

type Arrays = NamedArrays | readonly ArrayInput[];

/**
 * Writes an array as an .npy file, adding that suffix if it is missing. For masks, see `ma.dump`.
 *
 * @example
 * await save('levels.npy', array([1, 2], { dtype: 'int16' }));
 * await save('gaps.npy', ma.array([1, null])); // throws ERR_NDMASK_MASKED
 */
export function save(file: FilePath, a: ArrayInput, options?: PickleOptions): Promise<void> {
  return runAsync(saving(file, a, options));
}

/** As `save`, but it blocks. */
export function saveSync(file: FilePath, a: ArrayInput, options?: PickleOptions): void {
  runSync(saving(file, a, options));
}

/** Writes `{ name: array }` as an .npz file, adding that suffix if it is missing. */
export function savez(file: FilePath, arrays: Arrays, options?: PickleOptions): Promise<void> {
  return runAsync(zipping(file, arrays, false, options));
}

/** As `savez`, but it blocks. */
export function savezSync(file: FilePath, arrays: Arrays, options?: PickleOptions): void {
  runSync(zipping(file, arrays, false, options));
}

/** As `savez`, with each array deflated. */
export function savezCompressed(
  file: FilePath,
  arrays: Arrays,
  options?: PickleOptions,
): Promise<void> {
  return runAsync(zipping(file, arrays, true, options));
}

/** As `savezCompressed`, but it blocks. */
export function savezCompressedSync(file: FilePath, arrays: Arrays, options?: PickleOptions): void {
  runSync(zipping(file, arrays, true, options));
}
