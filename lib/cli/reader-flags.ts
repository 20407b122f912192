/** The options of the readers as flags: `dayFirst` is `--day-first`. */
import { toDType } from '../dtype/parse.js';
import type { ReadCsvOptions } from '../io/csv/options.js';
import type { LoadOptions } from '../io/npy/load.js';
import { show } from '../support/errors.js';
import { UsageError } from './arguments.js';

export type Format = 'numpy' | 'safetensors' | 'csv';
export type ReaderOptions = ReadCsvOptions & LoadOptions;

/** From all the values of a flag to its option. The readers check the rest. */
type Parser = (values: readonly string[], flag: string) => unknown;

const text = (values: readonly string[]): string => values[values.length - 1];

function matching(pattern: RegExp, expected: string, convert: (value: string) => unknown): Parser {
  return (values, flag) => {
    if (pattern.test(text(values))) return convert(text(values));
    throw new UsageError(`--${flag} must be ${expected}, got ${show(text(values))}`);
  };
}

const count = matching(/^\d+$/, 'a count', Number);
const truth = matching(/^(?:true|false)$/, 'true or false', (value) => value === 'true');
const character: Parser = (values) => (/^(?:\\t|tab)$/.test(text(values)) ? '\t' : text(values));

const list = (values: readonly string[]): string[] =>
  values.flatMap((value) => value.split(/(?<!\\),/)).map((item) => item.replaceAll('\\,', ','));

function dtypeIn(spec: string, flag: string): unknown {
  try {
    return toDType(spec);
  } catch (error) {
    throw new UsageError(`--${flag}: ${(error as Error).message}`);
  }
}

const dtype: Parser = (values, flag) => dtypeIn(text(values), flag);

const pairs: Parser = (values, flag) =>
  Object.fromEntries(
    list(values).map((item) => {
      const at = item.lastIndexOf('=');
      if (at < 0) throw new UsageError(`--${flag} takes NAME=DTYPE, got ${show(item)}`);
      return [item.slice(0, at), dtypeIn(item.slice(at + 1), flag)];
    }),
  );

interface Flag {
  readonly option: keyof ReaderOptions;
  readonly parse: Parser;
  /** What `--help` shows for the value, and then for the flag. */
  readonly value: string;
  readonly summary: string;
  readonly formats: readonly Format[];
}

type Row = readonly [keyof ReaderOptions, Parser, string, string, Format[]?];

// prettier-ignore
const ROWS: readonly Row[] = [
  ['delimiter', character, 'CHAR', "between cells, such as ';' or tab"],
  ['encoding', text, 'LABEL', 'such as windows-1251 or shift_jis'],
  ['header', truth, 'true|false', 'whether the first row holds names'],
  ['decimal', text, '.|,', 'the decimal mark'],
  ['dayFirst', truth, 'true|false', 'whether 03/04/2024 is in April'],
  ['comment', (values) => text(values) || null, 'TEXT', "starts lines to skip; '' skips none"],
  ['skipHeader', count, 'N', 'lines above the table'],
  ['skipUnits', count, 'N', 'rows between the header and the data'],
  ['skipFooter', count, 'N', 'rows below the data'],
  ['ragged', text, 'throw|pad|skip', 'for rows with too few or too many cells'],
  ['blankRows', text, 'skip|mask', 'for rows of empty cells'],
  ['names', list, 'A,B', 'names for all columns'],
  ['usecols', list, 'A,B', 'the columns to read'],
  ['columnTypes', pairs, 'A=DTYPE', 'the dtypes of some columns'],
  ['maxRowLength', count, 'N', 'the most characters in a row'],
  ['maxColumns', count, 'N', 'the most columns'],
  ['maxResultSize', count, 'N', 'the most bytes that a table may take'],
  ['dtype', dtype, 'DTYPE', 'the type of raw bytes, such as bfloat16', ['numpy']],
  ['maxHeaderSize', count, 'N', 'the most bytes of a header', ['numpy', 'safetensors']],
  ['maxNesting', count, 'N', 'how deep an .npy header may nest', ['numpy']],
  ['maxDecompressedSize', count, 'N', 'the most bytes that an .npz inflates to', ['numpy']],
];

const flagFor = (option: string): string => option.replace(/[A-Z]/g, '-$&').toLowerCase();

export const READER_FLAGS: ReadonlyMap<string, Flag> = new Map(
  ROWS.map(([option, parse, value, summary, formats = ['csv']]) => [
    flagFor(option),
    { option, parse, value, summary, formats },
  ]),
);

export function readerOptions(
  values: ReadonlyMap<string, readonly string[]>,
  format: Format,
): ReaderOptions {
  const options: Record<string, unknown> = {};
  for (const [flag, { option, parse, formats }] of READER_FLAGS) {
    const given = values.get(flag);
    if (given === undefined) continue;
    if (!formats.includes(format)) throw new UsageError(`--${flag} is not for ${format} files`);
    options[option] = parse(given, flag);
  }
  return format === 'csv' ? { ...options, missing: values.get('missing') } : options;
}

const OPTION = `(missing|${ROWS.map(([option]) => option).join('|')})`;
/** The last clause of a reader's message says what to do, and quotes nothing from the file. */
const ADVICE = /; (?:[a-z ,]+ )?(?:pass|raise|the option) [^;]*$/;
/** After 'the' the same words are plain nouns, as in 'check the delimiter'. */
const MENTION = new RegExp(`(?<!the )\\b${OPTION}\\b:?`, 'g');
const COMPLAINT = new RegExp(`^${OPTION}(?= must )`);

/** A reader's error, naming flags where it named options. */
export function inTermsOfFlags(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const asFlag = (_: string, option: string): string => `--${flagFor(option)}`;
  if (COMPLAINT.test(error.message))
    return new UsageError(error.message.replace(COMPLAINT, asFlag));
  error.message = error.message.replace(ADVICE, (advice) => advice.replace(MENTION, asFlag));
  return error;
}
