/** A path, a URL or bytes, as something to read ranges from. */
import { type BufferLike, memoryOf } from '../array/buffers.js';
import { currentBackend } from '../backend/current.js';
import type { Memory } from '../memory/memory.js';
import { types } from '../support/builtins.js';
import { locate, quote, rangeError } from '../support/errors.js';
import * as files from '../support/file-system.js';
import type { FilePath } from '../support/file-system.js';
import type { Task } from '../support/task.js';

/** What a reader takes: a path, a `file:` URL, or the bytes of a file. */
export type FileInput = FilePath | BufferLike;

/** Told how far into the file reading has come, and the file's size, in bytes. */
export type Progress = (position: number, size: number) => void;

/** Fills all of `target` with the bytes from `position` on. */
type Fill = (target: Uint8Array, position: number) => Task<void>;

/** Long reads go in pieces, since a typed array stops at 4 GiB, and to report progress. */
const PIECE_BYTES = 2 ** 25;

export class Source {
  constructor(
    readonly size: number,
    /** Unlike the methods, it does not check the range. */
    readonly fill: Fill,
  ) {}

  /** Throws unless these bytes exist. `what` names them, as in 'the header'. */
  require(position: number, length: number, what: string): void {
    if (position + length <= this.size) return;
    const needs = `${what} needs bytes ${position} to ${position + length}`;
    throw rangeError('FILE', `truncated or corrupt: ${needs}, but there are only ${this.size}`);
  }

  /** A copy of a range, in memory of its own. Nothing is allocated unless the range exists. */
  *memory(position: number, length: number, what = 'the data'): Task<Memory> {
    this.require(position, length, what);
    const memory = currentBackend().allocate(length, false);
    for (let done = 0; done < length; done += PIECE_BYTES) {
      yield* this.fill(memory.slice(done, Math.min(PIECE_BYTES, length - done)), position + done);
    }
    return memory;
  }

  /** As `memory`, for a range under 4 GiB. */
  *bytes(position: number, length: number, what?: string): Task<Buffer> {
    const { buffer, byteOffset } = (yield* this.memory(position, length, what)).bytes;
    return Buffer.from(buffer, byteOffset, length);
  }

  /** A range as a source of its own. */
  part(start: number, length: number, what: string): Source {
    this.require(start, length, what);
    return new Source(length, (target, position) => this.fill(target, start + position));
  }
}

export function sourceOver(memory: Memory): Source {
  // oxlint-disable-next-line require-yield -- there is nothing to wait for
  return new Source(memory.byteLength, function* (target, position) {
    target.set(memory.slice(position, target.length));
  });
}

/** A device such as /dev/zero never ends. */
const MAX_STREAM_BYTES = 2 ** 31;
const STREAM_CHUNK_BYTES = 2 ** 20;

/** A pipe has no positions and no size, so it is read into memory first. */
function* drain(descriptor: number, wanted: number): Task<Source> {
  const chunks: Uint8Array[] = [];
  for (let size = 0, isOpen = true; isOpen && size < wanted;) {
    const chunk = Buffer.allocUnsafe(Math.min(STREAM_CHUNK_BYTES, wanted - size));
    const count = yield* files.read(descriptor, chunk, null);
    chunks.push(chunk.subarray(0, count));
    [size, isOpen] = [size + count, count === chunk.length];
    if (size > MAX_STREAM_BYTES) {
      throw rangeError('LIMIT', 'at most 2 GiB are read from a pipe or a device; use a file');
    }
  }
  return sourceOver(memoryOf(Buffer.concat(chunks)));
}

function* sourceFor(descriptor: number, wanted: number): Task<Source> {
  const stats = yield* files.fstat(descriptor);
  // The files of /proc claim to be empty.
  if (!stats.isFile() || stats.size === 0) return yield* drain(descriptor, wanted);
  return new Source(stats.size, function* (target, position) {
    if ((yield* files.read(descriptor, target, position)) < target.length)
      throw rangeError('FILE', 'the file shrank while it was being read');
  });
}

function reporting(source: Source, onProgress: Progress | undefined): Source {
  if (onProgress === undefined) return source;
  return new Source(source.size, function* (target, position) {
    yield* source.fill(target, position);
    onProgress(position + target.length, source.size);
  });
}

export interface SourceOptions {
  readonly onProgress?: Progress;
  /** How many bytes will be read at most, so that a pipe need not be read to its end. */
  readonly wanted?: number;
}

/**
 * Opens `input`, lets `use` read from it, and closes it. Coded errors on the way are told the name
 * of the file. Run it with `runSync` or `runAsync`.
 */
export function* withSource<T>(
  input: unknown,
  use: (source: Source) => Task<T>,
  { onProgress, wanted = Infinity }: SourceOptions = {},
): Task<T> {
  if (types.isAnyArrayBuffer(input) || ArrayBuffer.isView(input))
    return yield* use(reporting(sourceOver(memoryOf(input)), onProgress));
  const path = files.checkPath(input, 'a path, a file: URL or bytes');
  try {
    const descriptor = yield* files.open(path, 'r');
    try {
      return yield* use(reporting(yield* sourceFor(descriptor, wanted), onProgress));
    } finally {
      yield* files.close(descriptor);
    }
  } catch (error) {
    throw files.systemCode(error)
      ? files.fileFailure(error, 'read', path)
      : locate(error, quote(path));
  }
}
