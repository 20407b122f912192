/** What a caller can say about a file, where looking at it is not enough. */
import type { DType } from '../../dtype/dtype.js';
import { optionalDType, toDType } from '../../dtype/parse.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import {
  checkBoolean,
  checkChoice,
  checkCount,
  checkOptions,
  isPlainObject,
  checkStrings,
} from '../../support/options.js';
import { Marks } from './marks.js';

/** The options of `readCsv`. Most are found from the file if they are left out. */
export interface ReadCsvOptions {
  /** The dtype of the result. One without fields gives an array of rows and columns. */
  readonly dtype?: DTypeLike | null;
  /** The dtypes of some columns, by name. The others are inferred. */
  readonly columnTypes?: Readonly<Record<string, DTypeLike>>;
  /** The columns to read, by name or position, in the order wanted. */
  readonly usecols?: readonly (string | number)[];
  /** Names for all columns, in place of the header's. */
  readonly names?: readonly string[];
  /** Whether the first row of the table holds names. */
  readonly header?: boolean;
  /** One character. A space stands for any run of spaces and tabs. */
  readonly delimiter?: string;
  /** False reads a double quote as any other character. */
  readonly quotes?: boolean;
  /** A label that `TextDecoder` knows, such as 'shift_jis'. */
  readonly encoding?: string;
  /** What stands for a missing value. With it, marks such as 'NA' stay text in columns of text. */
  readonly missing?: string | number | readonly (string | number)[];
  /** The decimal mark. The other of the two may group thousands. */
  readonly decimal?: '.' | ',';
  /** Whether 03/04/2024 is in April. */
  readonly dayFirst?: boolean;
  /** Lines that start with this are skipped. With null, not even those that start with '#' are. */
  readonly comment?: string | null;
  /** The number of lines above the table. */
  readonly skipHeader?: number;
  /** The number of rows between the header and the data, such as a row of units. */
  readonly skipUnits?: number;
  /** The number of rows below the data, such as a row of totals. */
  readonly skipFooter?: number;
  /** What becomes of a row with too few or too many cells. 'pad' masks the cells that it lacks. */
  readonly ragged?: 'throw' | 'pad' | 'skip';
  /** Whether a row of empty cells is skipped, the default, or read as masked. */
  readonly blankRows?: 'skip' | 'mask';
  /** False keeps the apostrophe that `writeCsv` puts before some text. */
  readonly guard?: boolean;
  /** The most characters in one row. The default is 2^24. */
  readonly maxRowLength?: number;
  /** The most columns. The default is 100,000. */
  readonly maxColumns?: number;
  /** The most bytes that a file may ask for. The default is 2^28, and 256 for each of its own. */
  readonly maxResultSize?: number;
}

type Defaulted = 'blankRows' | 'guard' | 'maxRowLength' | 'maxColumns';

/** The options, checked. What is undefined is left to the file. */
export interface Settings
  extends
    Omit<ReadCsvOptions, Defaulted | 'dtype' | 'columnTypes' | 'missing'>,
    Required<Pick<ReadCsvOptions, Defaulted>> {
  readonly dtype: DType | null;
  readonly columnTypes: ReadonlyMap<string, DType>;
  readonly marks: Marks;
}

type Check<T> = (name: string, value: unknown) => T;

function wrong(name: string, expected: string, value: unknown): Error {
  return typeError('ARGUMENT', `${name} must be ${expected}, got ${show(value)}`);
}

const isString = (value: unknown): value is string => typeof value === 'string';
export const isLabel = (value: unknown): value is string | number =>
  isString(value) || typeof value === 'number';

function checkLabels(name: string, value: unknown): (string | number)[] {
  const labels = Array.isArray(value) ? Array.from<unknown>(value) : [value];
  if (labels.every(isLabel)) return labels;
  throw wrong(name, 'a list of strings or numbers', value);
}

export function checkDelimiter(name: string, value: unknown): string {
  if (isString(value) && /^[^"'\r\n\uFEFF\uD800-\uDFFF]$/.test(value)) return value;
  throw wrong(name, 'one character other than a quote or a line end', value);
}

function checkComment(name: string, value: unknown): string {
  if (isString(value) && /^[^"\s].*$/.test(value)) return value;
  throw wrong(name, "the start of a line, such as '#', or null", value);
}

function checkEncoding(name: string, value: unknown): string {
  try {
    return new TextDecoder(value as string).encoding;
  } catch {
    throw rangeError('ARGUMENT', `${name} must be one that TextDecoder knows, got ${show(value)}`);
  }
}

function checkColumnTypes(name: string, value: unknown): Map<string, DType> {
  if (!isPlainObject(value)) throw wrong(name, 'an object of dtypes', value);
  return new Map(Object.entries(value).map(([column, spec]) => [column, toDType(spec)]));
}

const checkFlag: Check<boolean> = (name, value) => checkBoolean(name, value, false);

// prettier-ignore
export const CSV_OPTIONS = [
  'dtype', 'columnTypes', 'usecols', 'names', 'header', 'delimiter', 'encoding', 'missing',
  'decimal', 'dayFirst', 'comment', 'skipHeader', 'skipUnits', 'skipFooter', 'ragged', 'blankRows',
  'quotes', 'guard', 'maxRowLength', 'maxColumns', 'maxResultSize',
] as const;

export function settingsOf(caller: string, options: ReadCsvOptions | undefined): Settings {
  const given = checkOptions(caller, options, CSV_OPTIONS);
  const optional = <T>(name: keyof ReadCsvOptions, check: Check<T>): T | undefined =>
    given[name] === undefined || given[name] === null ? undefined : check(name, given[name]);
  const dtype = optionalDType(given.dtype);
  if (dtype && given.columnTypes)
    throw typeError('OPTION', `${caller}: pass dtype or columnTypes, not both`);
  return {
    dtype,
    columnTypes: optional('columnTypes', checkColumnTypes) ?? new Map<string, DType>(),
    usecols: optional('usecols', checkLabels),
    names: optional('names', checkStrings),
    header: optional('header', checkFlag),
    delimiter: optional('delimiter', checkDelimiter),
    quotes: optional('quotes', checkFlag),
    encoding: optional('encoding', checkEncoding),
    marks: new Marks(optional('missing', checkLabels)),
    decimal: optional('decimal', (name, value) => checkChoice(name, value, ['.', ','], '.')),
    dayFirst: optional('dayFirst', checkFlag),
    comment: given.comment === null ? null : optional('comment', checkComment),
    skipHeader: optional('skipHeader', checkCount),
    skipUnits: optional('skipUnits', checkCount),
    skipFooter: optional('skipFooter', checkCount),
    ragged: optional('ragged', (name, value) =>
      checkChoice(name, value, ['throw', 'pad', 'skip'], 'throw'),
    ),
    blankRows: checkChoice('blankRows', given.blankRows, ['skip', 'mask'], 'skip'),
    guard: checkBoolean('guard', given.guard, true),
    maxRowLength: optional('maxRowLength', checkCount) ?? 2 ** 24,
    maxColumns: optional('maxColumns', checkCount) ?? 100_000,
    maxResultSize: optional('maxResultSize', (name, value) =>
      value === Infinity ? value : checkCount(name, value),
    ),
  };
}
