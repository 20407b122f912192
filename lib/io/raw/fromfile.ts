import { constants } from 'node:buffer';

import { viewOver } from '../../array/buffers.js';
import { requireBytes } from '../../array/bytes.js';
import type { Checked } from '../../array/inputs.js';
import { type DType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import type { BaseOf } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike, TagOption } from '../../dtype/spec.js';
import type { View } from '../../memory/view.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { checkSeparator } from '../../ndarray/tofile/text-chunks.js';
import { rangeError, typeError } from '../../support/errors.js';
import { checkCount, checkInteger, checkOptions, type NoOptions } from '../../support/options.js';
import { runSync, type Task } from '../../support/task.js';
import { plainArray } from '../named-arrays.js';
import { type FileInput, type Source, withSource } from '../source.js';
import { parseSeparated } from './separated-text.js';

export interface FromfileOptions {
  /** The default is float64. */
  readonly dtype?: DTypeLike | null;
  /** How many items to read, all of which must be there. The default, -1, reads to the end. */
  readonly count?: number;
  /** What is between the numbers of a text file. The default, '', reads binary. */
  readonly sep?: string;
  /** How many bytes of a binary file to skip. */
  readonly offset?: number;
}

/** @internal */
export function itemsizeInFile(dtype: DType): number {
  requireBytes(dtype);
  if (dtype.itemsize > 0) return dtype.itemsize;
  throw rangeError('DTYPE', `cannot read items of ${dtype.toString()}, which have no size`);
}

/** @internal */
export function requireWholeItems(length: number, itemsize: number, hint: string): void {
  if (length % itemsize === 0) return;
  const problem = `${length} bytes are no whole number of ${itemsize}-byte items`;
  throw rangeError('FILE', `${problem}; ${hint}`);
}

/** `limit` is the option `count`, or Infinity. */
function readingBinary(file: unknown, dtype: DType, limit: number, offset: number): Task<View> {
  const itemsize = itemsizeInFile(dtype);
  function* read(source: Source): Task<View> {
    source.require(0, offset, 'the offset');
    const length = limit === Infinity ? source.size - offset : limit * itemsize;
    requireWholeItems(length, itemsize, 'check dtype and offset, or pass count');
    const memory = yield* source.memory(offset, length, `a count of ${limit}`);
    return viewOver(memory, dtype, [length / itemsize], 0);
  }
  return withSource(file, read, { wanted: offset + limit * itemsize });
}

function decoded(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function readingText(file: unknown, dtype: DType, limit: number, sep: string): Task<View> {
  if (!isNumeric(dtype))
    throw rangeError('DTYPE', `sep reads only numbers, got dtype ${dtype.toString()}; use readCsv`);
  return withSource(file, function* (source) {
    if (source.size > constants.MAX_STRING_LENGTH)
      throw rangeError('LIMIT', 'sep reads at most 512 MiB of text; use readCsv');
    const text = decoded(yield* source.bytes(0, source.size));
    const view = parseSeparated(text, { dtype, sep, limit });
    if (limit === Infinity || view.size === limit) return view;
    throw rangeError('FILE', `count is ${limit}, but there are only ${view.size} numbers`);
  });
}

/** One axis of items from a file that has nothing else: raw bytes, or with `sep`, numbers as text. */
export function fromfile<const O extends FromfileOptions = NoOptions>(
  file: FileInput,
  options?: Checked<O, FromfileOptions>,
): NDArray<BaseOf<TagOption<O, 'float64'>>>;
export function fromfile(file: FileInput, given?: FromfileOptions): NDArray {
  const options = checkOptions('fromfile', given, ['dtype', 'count', 'sep', 'offset']);
  const dtype = optionalDType(options.dtype) ?? NUMERIC.float64;
  const [sep, offset] = [checkSeparator(options.sep), checkCount('offset', options.offset ?? 0)];
  const count = checkInteger('count', options.count ?? -1);
  const limit = count < 0 ? Infinity : count;
  if (sep === '') return plainArray(runSync(readingBinary(file, dtype, limit, offset)));
  if (offset > 0) throw typeError('OPTION', 'fromfile: offset is for binary files, without sep');
  return plainArray(runSync(readingText(file, dtype, limit, sep)));
}
