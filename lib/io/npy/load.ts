/** `load`: an .npy or an .npz, told apart by their first bytes. */
import type { DType } from '../../dtype/dtype.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike } from '../../dtype/spec.js';
import type { View } from '../../memory/view.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { latin1Text } from '../../scalar/text.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { runAsync, runSync, type Task } from '../../support/task.js';
import { checkLimits, LIMIT_NAMES, type LimitOptions } from '../limits.js';
import { checkNames, plainArray, plainArrays } from '../named-arrays.js';
import { type FileInput, type Progress, type Source, withSource } from '../source.js';
import { startsAsZip } from '../zip/directory.js';
import { readNpz } from './archive.js';
import { readNpy } from './file.js';
import { NPY_MAGIC } from './header.js';
import { checkPickleOptions, type PickleOptions } from './pickles.js';

export interface LoadOptions extends LimitOptions, PickleOptions {
  /** The type of elements that the file holds as raw bytes, as `np.save` leaves bfloat16. */
  readonly dtype?: DTypeLike | null;
  /** The arrays to read from an .npz. The default is all. */
  readonly names?: readonly string[] | null;
}

/** An array for an .npy and `{ name: array }` for an .npz, as far as the name of the file tells. */
export type Loaded<File> = File extends `${string}.npy`
  ? NDArray
  : File extends `${string}.npz`
    ? Record<string, NDArray>
    : NDArray | Record<string, NDArray>;

/** What people mistake for NumPy's formats, by how it starts. */
const LOOKALIKES: readonly [RegExp, string][] = [
  [/^$/, 'it is empty'],
  [/^\u0080/, 'it is a Python pickle, and unpickling can run any code'],
  [/^\p{Cc}\u008B/u, 'it is compressed with gzip'],
  [/^version https:/, 'it is a Git LFS pointer, in place of the data'],
  [/^(?:\u00EF\u00BF\u00BD|\u00C2\u0093)NUMPY/, 'it was damaged by being read or sent as text'],
];

/** @internal */
export function* formatOf(source: Source): Task<'npy' | 'npz'> {
  const bytes = yield* source.bytes(0, Math.min(source.size, 16));
  const start = latin1Text(bytes);
  if (start.startsWith(NPY_MAGIC)) return 'npy';
  if (startsAsZip(bytes)) return 'npz';
  const [, reason = `it starts with ${show(start)}`] =
    LOOKALIKES.find(([pattern]) => pattern.test(start)) ?? [];
  throw rangeError('FILE', `not an .npy or .npz file: ${reason}`);
}

function holds(dtype: DType, wanted: DType): boolean {
  if (dtype.native.equals(wanted.native)) return true;
  return dtype.members?.some((field) => holds(field.dtype.base, wanted)) ?? false;
}

/** @internal An option that had no effect would let the caller believe in a cast. */
export function requireNamed(wanted: DType | null, views: readonly View[]): void {
  if (wanted === null || views.some(({ dtype }) => holds(dtype, wanted))) return;
  const problem = `dtype ${wanted.toString()} names raw ${wanted.itemsize}-byte items`;
  const found = show([...new Set(views.map(({ dtype }) => dtype.toString()))]);
  throw typeError('DTYPE', `${problem}, but the file has ${found}; use view() or astype()`);
}

/** @internal */
export function* loading(
  file: unknown,
  given?: LoadOptions,
  onProgress?: Progress,
): Task<Loaded<unknown>> {
  const options = checkOptions('load', given, ['dtype', 'names', 'allowPickle', ...LIMIT_NAMES]);
  checkPickleOptions(options);
  const [rawAs, names] = [optionalDType(options.dtype), checkNames(options.names)];
  if (rawAs?.hasobject) throw typeError('DTYPE', `bytes cannot be read as ${rawAs.toString()}`);
  const settings = { limits: checkLimits(options), rawAs };
  function* read(source: Source): Task<Loaded<unknown>> {
    if ((yield* formatOf(source)) === 'npz') {
      const views = yield* readNpz(source, settings, names);
      requireNamed(rawAs, [...views.values()]);
      return plainArrays(views);
    }
    if (names) throw rangeError('FILE', 'names picks arrays of an .npz, but this is an .npy');
    const view = yield* readNpy(source, settings);
    requireNamed(rawAs, [view]);
    return plainArray(view);
  }
  return yield* withSource(file, read, { onProgress });
}

/**
 * The array of an .npy file, or `{ name: array }` for an .npz. Pickles are refused.
 *
 * @example
 * await savez('samples.npz', { x: [1, 2], y: [3, 4] });
 * const { y } = await load('samples.npz');
 * y.tolist(); // => [ 3, 4 ]
 */
export function load<File extends FileInput>(
  file: File,
  options?: LoadOptions,
): Promise<Loaded<File>> {
  return runAsync(loading(file, options)) as Promise<Loaded<File>>;
}

/** As `load`, but it blocks. */
export function loadSync<File extends FileInput>(file: File, options?: LoadOptions): Loaded<File> {
  return runSync(loading(file, options)) as Loaded<File>;
}
