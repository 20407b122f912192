import type { Checked } from '../../array/inputs.js';
import type { ArrayOf, Kind } from '../../array/kinds.js';
import { wrap } from '../../array/state.js';
import type { BaseOf, DTypeTag } from '../../dtype/names.js';
import type { TagOption } from '../../dtype/spec.js';
import type { Operand } from '../../operand/operand.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkCount, checkFunction, checkOptions, type NoOptions } from '../../support/options.js';
import { runAsync, step, type Task } from '../../support/task.js';
import { type FileInput, type Source, withSource } from '../source.js';
import type { RowRange } from './chunked.js';
import { FORMAT_OPTIONS, type FormatOptions, openChunks } from './open.js';

/** What `readChunks` passes to `onProgress`. */
export interface ChunkProgress {
  /** A CSV file is read to its end for its dtype, before the first chunk. */
  readonly phase: 'inferring' | 'reading';
  /** The rows of the chunks so far. */
  readonly rows: number;
  /** How far into the file reading has come. */
  readonly bytes: number;
  /** The size of the file. */
  readonly totalBytes: number;
}

/** The options of `readChunks`. */
export interface ReadChunksOptions extends FormatOptions {
  /** The rows in each chunk but the last. The default makes chunks of about 4 MiB. */
  readonly rows?: number;
  /** The first row to read, counted from 0. */
  readonly start?: number;
  /** The row after the last to read. It may be past the end. */
  readonly stop?: number;
  /** Called before each chunk is given. */
  readonly onProgress?: (progress: ChunkProgress) => void;
  /** Ends the iteration, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

type ChunkKind<O> = O extends { readonly format: 'csv' }
  ? 'masked'
  : O extends { readonly format: 'npy' | 'raw' }
    ? 'plain'
    : Kind;

function checkRange({ rows, start = 0, stop = Infinity }: ReadChunksOptions): RowRange {
  if (rows !== undefined && checkCount('rows', rows) === 0)
    throw rangeError('ARGUMENT', 'rows must be at least 1, got 0');
  return {
    rows: rows === undefined ? null : checkCount('rows', rows),
    start: checkCount('start', start),
    stop: stop === Infinity ? stop : checkCount('stop', stop),
  };
}

type Delivery = readonly [chunk: Operand, bytesRead: number];

/** Reading a header is not worth a report. */
const QUIET_BYTES = 2 ** 16;

/** Reads one chunk ahead of the caller, so that the disk and the processor work at once. */
async function* chunks(
  file: unknown,
  range: RowRange,
  format: FormatOptions,
  { onProgress, signal }: ReadChunksOptions,
): AsyncGenerator<unknown, void, undefined> {
  const { readable, writable } = new TransformStream<Delivery>();
  const writer = writable.getWriter();
  let [isOpen, position, totalBytes, rows] = [false, 0, 0, 0];
  const onRead = (bytes: number): void => {
    // The reason is thrown below, since errors from here get the name of the file added.
    if (signal?.aborted) throw new Error('aborted');
    position = bytes;
    if (!isOpen && bytes > QUIET_BYTES)
      onProgress?.({ phase: 'inferring', rows, bytes, totalBytes });
  };
  function* read(source: Source): Task<void> {
    totalBytes = source.size;
    const name = typeof file === 'string' ? file : file instanceof URL ? file.pathname : '';
    const pass = yield* openChunks(source, name, format);
    isOpen = true;
    yield* pass(range, (chunk) =>
      step(
        () => {},
        () => writer.write([chunk, position]),
      ),
    );
  }
  signal?.throwIfAborted();
  const reading = runAsync(withSource(file, read, { onProgress: onRead }))
    .then(() => writer.close())
    .catch((error: unknown) => writer.abort(error));
  try {
    for await (const [chunk, bytes] of readable as AsyncIterable<Delivery>) {
      rows += chunk.shape[0];
      onProgress?.({ phase: 'reading', rows, bytes, totalBytes });
      signal?.throwIfAborted();
      yield wrap(chunk);
    }
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    // The file is closed by the time the loop ends, however it does.
    await reading;
  }
}

/**
 * The rows of an .npy, raw or CSV file, a chunk at a time and in constant memory. Each chunk is a
 * new array, and all have one dtype. Those of a CSV file are masked.
 *
 * @example
 * await save('levels.npy', arange(5));
 * const sizes = [];
 * for await (const chunk of readChunks('levels.npy', { rows: 2 })) sizes.push(chunk.size);
 * sizes; // => [ 2, 2, 1 ]
 */
export function readChunks<const O extends ReadChunksOptions = NoOptions>(
  file: FileInput,
  options?: Checked<O, ReadChunksOptions>,
): AsyncGenerator<ArrayOf<ChunkKind<O>, BaseOf<TagOption<O, DTypeTag>>>, void, undefined>;
export function readChunks(file: unknown, given?: ReadChunksOptions): unknown {
  const known = ['rows', 'start', 'stop', 'onProgress', 'signal', ...FORMAT_OPTIONS] as const;
  const options = checkOptions('readChunks', given, known);
  const { rows, start, stop, onProgress, signal, ...format } = options;
  if (onProgress !== undefined) checkFunction('onProgress', onProgress);
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw typeError('ARGUMENT', `signal must be an AbortSignal, got ${show(signal)}`);
  return chunks(file, checkRange({ rows, start, stop }), format, { onProgress, signal });
}
