import type { ArrayInput, Checked } from '../../array/inputs.js';
import type { BaseOf, Struct } from '../../dtype/names.js';
import type { TagOption } from '../../dtype/spec.js';
import type { MaskedArray } from '../../ma/masked-array.js';
import type { FilePath } from '../../support/file-system.js';
import type { NoOptions } from '../../support/options.js';
import { runAsync, runSync } from '../../support/task.js';
import type { FileInput } from '../source.js';
import type { ReadCsvOptions } from './options.js';
import { readCsvTask } from './read.js';
import { type WriteCsvOptions, writeCsvTask } from './write.js';

export type { ReadCsvOptions, WriteCsvOptions };

type CsvArray<O> = MaskedArray<BaseOf<TagOption<O, Struct>>>;

/**
 * Reads delimited text as masked records. The encoding, the delimiter, the header and the dtype of
 * each column are found from the file. Where it is ambiguous, the error names the option to pass.
 *
 * @example
 * const bytes = Buffer.from('site,temp\na,20.5\nb,-9999\n'); // Or a path.
 * const weather = await readCsv(bytes, { missing: -9999 });
 * weather.field('temp').tolist(); // => [ 20.5, null ]
 */
export function readCsv<const O extends ReadCsvOptions = NoOptions>(
  file: FileInput,
  options?: Checked<O, ReadCsvOptions>,
): Promise<CsvArray<O>>;
export function readCsv(file: unknown, options?: ReadCsvOptions): Promise<unknown> {
  return runAsync(readCsvTask(file, options));
}

/** As `readCsv`, but it blocks. */
export function readCsvSync<const O extends ReadCsvOptions = NoOptions>(
  file: FileInput,
  options?: Checked<O, ReadCsvOptions>,
): CsvArray<O>;
export function readCsvSync(file: unknown, options?: ReadCsvOptions): unknown {
  return runSync(readCsvTask(file, options));
}

/**
 * Writes records, or an array of one or two axes, as UTF-8 that `readCsv` reads back. Masked values
 * are empty cells, and text that a spreadsheet would run gets an apostrophe before it.
 */
export function writeCsv(file: FilePath, a: ArrayInput, options?: WriteCsvOptions): Promise<void> {
  return runAsync(writeCsvTask(file, a, options));
}

/** As `writeCsv`, but it blocks. */
export function writeCsvSync(file: FilePath, a: ArrayInput, options?: WriteCsvOptions): void {
  runSync(writeCsvTask(file, a, options));
}
