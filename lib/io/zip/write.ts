/** Writes a zip file from start to end. fflate frames it, with ZIP64 where needed; zlib deflates. */
import type { ZipInputFile } from 'fflate';

import { pour, type Sink } from '../../support/atomic-write.js';
import { promisify, types } from '../../support/builtins.js';
import { step, type Task } from '../../support/task.js';
import { fflate, zlib } from '../dependencies.js';
import { DEFLATED, STORED } from './methods.js';

export interface ZipMember {
  readonly name: string;
  readonly chunks: Iterable<Uint8Array>;
}

/** The earliest that zip can record, as in NumPy: the same arrays always give the same file. */
const TIMESTAMP = new Date(1980, 0, 1);
/** Members unpack as files of mode 644. */
const UNIX_FILE = { os: 3, attrs: 0o100_644 << 16 };
/** An empty block that is marked as the last. */
const END_OF_DEFLATE = Uint8Array.of(3, 0);

/** Blocks that end on a whole byte with none marked as the last, so that more can follow. */
function deflated(chunk: Uint8Array): Task<Uint8Array> {
  const { constants, deflateRaw, deflateRawSync } = zlib();
  const options = { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: chunk.length + 1024 };
  return step<Uint8Array>(
    () => deflateRawSync(chunk, options),
    () => promisify(deflateRaw)(chunk, options),
  );
}

/**
 * Bytes that stay as they are from the checksum to the write, or the whole file would be refused.
 * While a call blocks, only another thread could change them.
 */
function steady(live: Uint8Array): Task<Uint8Array> {
  return step<Uint8Array>(
    () => (types.isSharedArrayBuffer(live.buffer) ? Buffer.from(live) : live),
    () => Promise.resolve(Buffer.from(live)),
  );
}

export function* writeZip(
  members: readonly ZipMember[],
  compresses: boolean,
  sink: Sink,
): Task<void> {
  const output: Uint8Array[] = [];
  const zip = new (fflate().Zip)((error, bytes) => {
    if (error) throw error;
    output.push(bytes);
  });
  for (const { name, chunks } of members) {
    const compression = compresses ? DEFLATED : STORED;
    const file: ZipInputFile = {
      ...UNIX_FILE,
      filename: name,
      mtime: TIMESTAMP,
      compression,
      size: 0,
      crc: 0,
    };
    const emit = (bytes: Uint8Array, isLast: boolean): Task<void> => {
      file.ondata?.(null, bytes as Uint8Array<ArrayBuffer>, isLast);
      return pour(output.splice(0), sink);
    };
    zip.add(file);
    for (const live of chunks) {
      const chunk = yield* steady(live);
      file.size += chunk.length;
      file.crc = zlib().crc32(chunk, file.crc);
      yield* emit(compresses ? yield* deflated(chunk) : chunk, false);
    }
    yield* emit(compresses ? END_OF_DEFLATE : new Uint8Array(), true);
  }
  zip.end();
  yield* pour(output, sink);
}
