/** Finds the format of a file, and hands it to the reader of its chunks. */
import { requireBytes } from '../../array/bytes.js';
import { optionalDType } from '../../dtype/parse.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkChoice, checkCount } from '../../support/options.js';
import type { Task } from '../../support/task.js';
import { CSV_OPTIONS, type ReadCsvOptions, settingsOf } from '../csv/options.js';
import type { LimitOptions } from '../limits.js';
import { NPY_MAGIC } from '../npy/header.js';
import type { Source } from '../source.js';
import { chunkedNpy, chunkedRaw } from './binary.js';
import type { ChunkedFile } from './chunked.js';
import { chunkedCsv } from './csv.js';

type Format = 'npy' | 'raw' | 'csv';

export interface FormatOptions extends ReadCsvOptions, Omit<LimitOptions, 'maxDecompressedSize'> {
  /** The default comes from the first bytes, the name of the file, and whether there is a `dtype`. */
  readonly format?: Format | null;
  /** How many bytes of a raw file to skip. */
  readonly offset?: number;
}

const OPTIONS = {
  npy: ['dtype', 'maxHeaderSize', 'maxNesting'],
  raw: ['dtype', 'offset'],
  csv: CSV_OPTIONS,
} as const;

export const FORMAT_OPTIONS = ['format', ...new Set(Object.values(OPTIONS).flat())] as const;

const HEAD_BYTES = 4096;
// oxlint-disable-next-line no-control-regex -- no text has them, but for UTF-16
const BINARY = /^(?!\xff\xfe|\xfe\xff)[^]*[\0-\x08\x0e-\x19]/;

function* formatOf(source: Source, name: string, hasDType: boolean): Task<Format> {
  const head = (yield* source.bytes(0, Math.min(source.size, HEAD_BYTES))).toString('latin1');
  if (head.startsWith(NPY_MAGIC) || /\.np[yz]$/i.test(name)) return 'npy';
  if (/\.(?:bin|raw)$/i.test(name)) return 'raw';
  if (!hasDType || /\.(?:csv|tsv|txt)$/i.test(name)) return 'csv';
  if (BINARY.test(head)) return 'raw';
  throw rangeError('FILE', "it may be text or raw records; pass format: 'csv' or 'raw'");
}

/** `name` is that of the file, or empty. */
export function* openChunks(
  source: Source,
  name: string,
  { format: given, ...options }: FormatOptions,
): Task<ChunkedFile> {
  const dtype = optionalDType(options.dtype);
  const format =
    given === undefined || given === null
      ? yield* formatOf(source, name, dtype !== null)
      : checkChoice('format', given, ['npy', 'raw', 'csv'], 'npy');
  const known: readonly string[] = OPTIONS[format];
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  const stray = entries.find(([key]) => !known.includes(key));
  if (stray) throw typeError('OPTION', `the option ${show(stray[0])} is not for ${format} files`);
  if (format === 'csv')
    return yield* chunkedCsv(source, settingsOf('readChunks', Object.fromEntries(entries)));
  if (dtype) requireBytes(dtype);
  if (format === 'npy') return yield* chunkedNpy(source, options, dtype);
  if (dtype === null) throw typeError('OPTION', 'a raw file needs the option dtype');
  return chunkedRaw(source, dtype, checkCount('offset', options.offset ?? 0));
}
