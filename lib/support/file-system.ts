/** Paths, and the calls of `node:fs` as tasks. */
import type { Stats } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { quote, rangeError, show, typeError } from './errors.js';
import { fs, promisify } from './builtins.js';
import { step, type Task } from './task.js';

/** A path, or a `file:` URL. */
export type FilePath = string | URL;

export function checkPath(path: unknown, expected = 'a path or a file: URL'): string {
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  try {
    if (path instanceof URL) return checkPath(fileURLToPath(path));
  } catch {
    // Another scheme or a remote host, which the message below covers.
  }
  const given = show(path instanceof URL ? path.href : path);
  throw typeError('ARGUMENT', `file must be ${expected}, got ${given}`);
}

/** The operating system's name for a failure, such as 'ENOENT', or null for any other error. */
export function systemCode(error: unknown): string | null {
  const { syscall, code } = (error ?? {}) as NodeJS.ErrnoException;
  return syscall !== undefined && code !== undefined ? code : null;
}

/** A failure of the system as a coded error that names the file. Others stay as they are. */
export function fileFailure(error: unknown, action: 'read' | 'write', path: string): unknown {
  if (systemCode(error) === null) return error;
  // The rest of the message names the call, and perhaps a temporary file.
  const [reason] = (error as Error).message.split(', ');
  const coded = rangeError('FILE', `cannot ${action} ${quote(path)}: ${reason}`);
  return Object.assign(coded, { cause: error });
}

function taskOf<Args extends unknown[], T>(
  blocking: (...args: Args) => T,
  promised: (...args: NoInfer<Args>) => Promise<NoInfer<T>>,
): (...args: Args) => Task<T> {
  return (...args) =>
    step(
      () => blocking(...args),
      () => promised(...args),
    );
}

export const open = taskOf<[path: string, flags: string, mode?: number], number>(
  fs.openSync,
  promisify(fs.open),
);
export const stat = taskOf<[path: string], Stats>(fs.statSync, fs.promises.stat);
export const fstat = taskOf<[descriptor: number], Stats>(fs.fstatSync, promisify(fs.fstat));
export const readlink = taskOf<[path: string], string>(fs.readlinkSync, fs.promises.readlink);
export const realpath = taskOf<[path: string], string>(
  fs.realpathSync.native,
  fs.promises.realpath,
);
export const access = taskOf(fs.accessSync, fs.promises.access);
export const close = taskOf(fs.closeSync, promisify(fs.close));
export const fchmod = taskOf(fs.fchmodSync, promisify(fs.fchmod));
export const fchown = taskOf(fs.fchownSync, promisify(fs.fchown));
export const fsync = taskOf(fs.fsyncSync, promisify(fs.fsync));
export const rename = taskOf(fs.renameSync, fs.promises.rename);
export const unlink = taskOf(fs.unlinkSync, fs.promises.unlink);

const [readPromised, writePromised] = [promisify(fs.read), promisify(fs.write)];

/** One call takes less than 2 GiB. */
const LARGEST_CALL = 2 ** 30;

/** Fills `target`, unless the file ends first, and gives the count. Null reads on from the last. */
export function* read(descriptor: number, target: Uint8Array, from: number | null): Task<number> {
  let done = 0;
  while (done < target.length) {
    const part = target.subarray(done, done + LARGEST_CALL);
    const position = from === null ? null : from + done;
    const count = yield* step(
      () => fs.readSync(descriptor, part, 0, part.length, position),
      async () => (await readPromised(descriptor, part, 0, part.length, position)).bytesRead,
    );
    if (count === 0) break;
    done += count;
  }
  return done;
}

/** Writes all of `bytes`, after what was written before. */
export function* write(descriptor: number, bytes: Uint8Array): Task<void> {
  for (let done = 0; done < bytes.length;) {
    const part = bytes.subarray(done, done + LARGEST_CALL);
    done += yield* step(
      () => fs.writeSync(descriptor, part),
      async () => (await writePromised(descriptor, part)).bytesWritten,
    );
  }
}

/** What the task gives, or null if the system refuses it: with one of `codes`, if any are given. */
export function* unlessRefused<T>(task: Task<T>, ...codes: string[]): Task<T | null> {
  try {
    return yield* task;
  } catch (error) {
    const code = systemCode(error);
    if (code !== null && (codes.length === 0 || codes.includes(code))) return null;
    throw error;
  }
}
