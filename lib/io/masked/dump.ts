/** Masked arrays as .npz files, which Python opens with `np.ma.array(**np.load(path))`. */
import { type BufferLike, memoryOf } from '../../array/buffers.js';
import type { OwnBytes } from '../../array/bytes.js';
import type { ArrayInput } from '../../array/inputs.js';
import { toMasked } from '../../ma/construction.js';
import type { MaskedArray } from '../../ma/masked-array.js';
import { allocating } from '../../memory/memory.js';
import { type Sink, writeAtomically } from '../../support/atomic-write.js';
import { rangeError } from '../../support/errors.js';
import type { FilePath } from '../../support/file-system.js';
import { checkOptions, refuseOptions } from '../../support/options.js';
import { runAsync, runSync, type Task } from '../../support/task.js';
import { checkLimits, LIMIT_NAMES, type LimitOptions } from '../limits.js';
import { npzMember, readNpz } from '../npy/archive.js';
import { formatOf } from '../npy/load.js';
import { type FileInput, type Source, withSource } from '../source.js';
import { writeZip } from '../zip/write.js';
import { maskedArrayOf, membersOf } from './members.js';

function contentOf(a: unknown): (sink: Sink) => Task<void> {
  const members = membersOf(toMasked(a)).map(([name, data]) => npzMember(name, data));
  return (sink) => writeZip(members, false, sink);
}

function* dumping(file: unknown, a: unknown): Task<void> {
  yield* writeAtomically(file, contentOf(a));
}

function* loading(file: unknown, options: LimitOptions | undefined): Task<MaskedArray> {
  const limits = checkLimits(checkOptions('ma.load', options, LIMIT_NAMES));
  return yield* withSource(file, function* (source: Source) {
    if ((yield* formatOf(source)) === 'npy')
      throw rangeError('FILE', 'an .npy file has no mask; use load');
    return maskedArrayOf(yield* readNpz(source, { limits, rawAs: null }, null));
  });
}

/**
 * Writes an array with its mask, its fill value and whether the mask is hard, as an .npz file.
 * Python opens it with `np.ma.array(**np.load(path))`.
 *
 * @example
 * await ma.dump(ma.array([11.5, null]), 'temp.npz');
 * (await ma.load('temp.npz')).tolist(); // => [ 11.5, null ]
 */
export async function dump(a: ArrayInput, file: FilePath): Promise<void> {
  refuseOptions('dump', arguments[2]);
  return runAsync(dumping(file, a));
}

/** As `ma.dump`, but it blocks. */
export function dumpSync(a: ArrayInput, file: FilePath): void {
  refuseOptions('dumpSync', arguments[2]);
  runSync(dumping(file, a));
}

/** The bytes of the file that `ma.dump` writes. */
export function dumps(a: ArrayInput): OwnBytes {
  refuseOptions('dumps', arguments[1]);
  // Most are views of the array itself, which nothing can change before they are copied below.
  const chunks: Uint8Array[] = [];
  // oxlint-disable-next-line require-yield -- there is nothing to wait for
  const collect: Sink = function* (chunk) {
    chunks.push(chunk);
  };
  runSync(contentOf(a)(collect));
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  // Not Buffer.concat, whose small results share their buffer with unrelated data.
  const bytes = allocating(size, () => new Uint8Array(size));
  let end = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, end);
    end += chunk.length;
  }
  return bytes;
}

/** The masked array of a file that `ma.dump` wrote. */
export function load(file: FileInput, options?: LimitOptions): Promise<MaskedArray> {
  return runAsync(loading(file, options));
}

/** As `ma.load`, but it blocks. */
export function loadSync(file: FileInput, options?: LimitOptions): MaskedArray {
  return runSync(loading(file, options));
}

/** The masked array of bytes that `ma.dumps` gave. A string is never taken for a path. */
export function loads(bytes: BufferLike, options?: LimitOptions): MaskedArray {
  return runSync(loading(memoryOf(bytes).bytes, options));
}
