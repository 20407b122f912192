/** The named arrays in a file of any format that ndmask reads. */
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { buffer } from 'node:stream/consumers';

import { type ArrayState, isArray } from '../array/state.js';
import { optionalDType } from '../dtype/parse.js';
import { chunkedNpy } from '../io/chunks/binary.js';
import type { ChunkedFile } from '../io/chunks/chunked.js';
import { chunkedCsv } from '../io/chunks/csv.js';
import { settingsOf } from '../io/csv/options.js';
import { readCsvTask } from '../io/csv/read.js';
import { maskedArrayOf } from '../io/masked/members.js';
import { NPY_MAGIC } from '../io/npy/header.js';
import { loading } from '../io/npy/load.js';
import { loadingSafetensors } from '../io/safetensors/load.js';
import { type Progress, type Source, withSource } from '../io/source.js';
import { startsAsZip } from '../io/zip/directory.js';
import type { Operand } from '../operand/operand.js';
import { locate, quote } from '../support/errors.js';
import { runSync, type Task } from '../support/task.js';
import { type Format, inTermsOfFlags, type ReaderOptions, readerOptions } from './reader-flags.js';
import { withProgress } from './terminal.js';

type Named = readonly [name: string, operand: Operand];

/** Each call is one pass. It visits the next rows of every array, until there are no more. */
export type Contents = (visit: (chunk: readonly Named[]) => void) => void;

const EXTENSIONS: Readonly<Record<string, Format | undefined>> = {
  '.npy': 'numpy',
  '.npz': 'numpy',
  '.safetensors': 'safetensors',
};

/** Enough for the name of the first member of a zip file. */
const HEAD_BYTES = 512;

/** The first bytes decide. Failing those, the name picks the reader that can say what is wrong. */
function* formatOf(source: Source, path: string): Task<Format> {
  const head = yield* source.bytes(0, Math.min(source.size, HEAD_BYTES));
  const start = head.toString('latin1');
  if (start.startsWith(NPY_MAGIC) || (startsAsZip(head) && start.includes('.npy'))) return 'numpy';
  // The upper half of a length of 64 bits, and then JSON.
  if (start.startsWith('\0\0\0\0{', 4)) return 'safetensors';
  return EXTENSIONS[extname(path).toLowerCase()] ?? 'csv';
}

/** A pipe can be read only once, so it goes to memory before its format is looked for. */
async function rereadable(path: string): Promise<string | Buffer> {
  if (path === '-') return buffer(process.stdin);
  return runSync(
    withSource<string | Buffer>(path, function* (source) {
      return statSync(path).isFile() ? path : yield* source.bytes(0, source.size);
    }),
  );
}

const READERS: Record<
  Format,
  (file: unknown, options: ReaderOptions, onProgress?: Progress) => Task<object>
> = { numpy: loading, safetensors: loadingSafetensors, csv: readCsvTask };

/** With fewer members, `mask` might as well mark the valid elements. */
function isMaskedDump(members: readonly Named[]): boolean {
  const names = members.map(([name]) => name).filter((name) => name !== 'hard_mask');
  return names.toSorted().join() === 'data,fill_value,mask';
}

/** The fields of lone records need no other name. */
function alone({ operand }: Pick<ArrayState, 'operand'>): Named[] {
  return [[operand.dtype.members?.length ? '' : 'array', operand]];
}

function named(loaded: object, format: Format, path: string): Named[] {
  if (isArray(loaded)) return alone(loaded);
  const members = Object.entries(loaded as Record<string, ArrayState>).map(
    ([name, { operand }]): Named => [name, operand],
  );
  if (format !== 'numpy' || !isMaskedDump(members)) return members;
  try {
    return alone(maskedArrayOf(new Map(members.map(([name, { data }]) => [name, data]))));
  } catch (error) {
    throw locate(error, quote(path));
  }
}

/** A smaller file is parsed once and kept, which is quicker than several passes. */
const LARGE_BYTES = 2 ** 24;
const ALL_ROWS = { start: 0, stop: Infinity, rows: null };

/** Null for a file that is small, or whose format has no chunks. */
function* chunksIn(
  source: Source,
  format: Format,
  options: ReaderOptions,
): Task<ChunkedFile | null> {
  if (source.size < LARGE_BYTES || format === 'safetensors') return null;
  if (format === 'csv') return yield* chunkedCsv(source, settingsOf('readCsv', options));
  if (startsAsZip(yield* source.bytes(0, HEAD_BYTES))) return null;
  return yield* chunkedNpy(source, options, optionalDType(options.dtype));
}

function inChunks(file: ChunkedFile): Contents {
  return (visit) =>
    runSync(
      // oxlint-disable-next-line require-yield -- there is nothing to wait for
      file(ALL_ROWS, function* (operand) {
        visit(alone({ operand }));
      }),
    );
}

/** Lets `use` read a file while it is open. `path` is '-' for standard input. */
export async function withContents<T extends object>(
  path: string,
  flags: ReadonlyMap<string, readonly string[]>,
  use: (contents: Contents) => T,
): Promise<T> {
  const file = await rereadable(path);
  const format = runSync(withSource(file, (source) => formatOf(source, path)));
  const options = readerOptions(flags, format);
  function* useChunks(source: Source): Task<T | null> {
    const chunked = yield* chunksIn(source, format, options);
    return chunked && use(inChunks(chunked));
  }
  function useWhole(onProgress?: Progress): T {
    const arrays = named(runSync(READERS[format](file, options, onProgress)), format, path);
    return use((visit) => visit(arrays));
  }
  try {
    return withProgress(
      process.stderr,
      (onProgress) => runSync(withSource(file, useChunks, { onProgress })) ?? useWhole(onProgress),
    );
  } catch (error) {
    throw inTermsOfFlags(error);
  }
}
