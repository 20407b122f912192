/** Writes a file whole or not at all: to a temporary file beside it, which then takes its name. */
import type { Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

import * as files from './file-system.js';
import { fs } from './builtins.js';
import type { Task } from './task.js';

/** Takes the next bytes of a file. It is done with them when its task ends. */
export type Sink = (bytes: Uint8Array) => Task<void>;

/** What a file is to hold: its chunks, or a task that hands them to a sink. */
export type Content = Iterable<Uint8Array> | ((sink: Sink) => Task<void>);

export function* pour(content: Content, sink: Sink): Task<void> {
  if (typeof content === 'function') yield* content(sink);
  else for (const chunk of content) yield* sink(chunk);
}

/** The folder of open descriptors that `path` is in, such as /proc/7/fd, or null. */
function* descriptorsAround(path: string): Task<string | null> {
  if (!/^\d+$/.test(basename(path))) return null;
  const folder = yield* files.realpath(dirname(path));
  return /^\/(dev|proc\/.+)\/fd$/.test(folder) ? folder : null;
}

/**
 * Where symbolic links lead, even to a file that is yet to be, but not past an open descriptor.
 * `stat` has ruled out a loop.
 */
function* destinationOf(path: string): Task<string> {
  if (yield* descriptorsAround(path)) return path;
  const link = yield* files.unlessRefused(files.readlink(path));
  if (link === null) return path;
  // Not `join`, which would cancel '..' against a folder that may itself be a link.
  return yield* destinationOf(isAbsolute(link) ? link : dirname(path) + sep + link);
}

/** Only root may give a file away, and some file systems have neither owners nor modes. */
function* copyPermissions(descriptor: number, { uid, gid, mode }: Stats): Task<void> {
  yield* files.unlessRefused(files.fchown(descriptor, -1, gid));
  yield* files.unlessRefused(files.fchown(descriptor, uid, -1));
  yield* files.unlessRefused(files.fchmod(descriptor, mode & 0o777));
}

function* replace(path: string, old: Stats | null, content: Content): Task<void> {
  // A rename would get round the protection of a read-only file.
  if (old) yield* files.access(path, fs.constants.W_OK);
  const folder = yield* files.realpath(dirname(path));
  const temporary = join(folder, `.ndmask-${crypto.randomUUID()}.tmp`);
  const descriptor = yield* files.open(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      if (old) yield* copyPermissions(descriptor, old);
      yield* pour(content, (bytes) => files.write(descriptor, bytes));
      yield* files.unlessRefused(files.fsync(descriptor), 'EINVAL', 'ENOTSUP');
    } finally {
      yield* files.close(descriptor);
    }
    yield* files.rename(temporary, path);
  } catch (error) {
    yield* files.unlessRefused(files.unlink(temporary));
    throw error;
  }
}

function* writeThrough(path: string, content: Content): Task<void> {
  const descriptor = yield* files.open(path, 'w');
  try {
    yield* pour(content, (bytes) => files.write(descriptor, bytes));
  } finally {
    yield* files.close(descriptor);
  }
}

function* writeFile(path: string, old: Stats | null, content: Content): Task<void> {
  const folder = yield* descriptorsAround(path);
  if (folder === null) return yield* replace(path, old, content);
  const isOwn = folder === (yield* files.unlessRefused(files.realpath('/dev/fd')));
  if (!isOwn) return yield* writeThrough(path, content);
  // Opening it anew would cut off what has been written to it.
  yield* pour(content, (bytes) => files.write(Number(basename(path)), bytes));
}

/**
 * Run it with `runSync` or `runAsync`. If it fails, or `content` throws, the old file is as it was.
 * A pipe, a device or an open descriptor cannot be replaced, and is written to directly.
 */
export function* writeAtomically(file: unknown, content: Content): Task<void> {
  const path = files.checkPath(file);
  try {
    const old = yield* files.unlessRefused(files.stat(path), 'ENOENT');
    if (old && !old.isFile()) yield* writeThrough(path, content);
    else yield* writeFile(yield* destinationOf(path), old, content);
  } catch (error) {
    throw files.fileFailure(error, 'write', path);
  }
}
