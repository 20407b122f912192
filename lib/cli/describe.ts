/** `ndmask describe FILE` */
import { isInteger } from '../dtype/dtype.js';
import { bytesLiteral } from '../ndarray/printing/literals.js';
import { LongDouble } from '../scalar/long-double.js';
import { quote } from '../support/errors.js';
import { showShape } from '../support/shape.js';
import { parseArguments } from './arguments.js';
import { withContents } from './contents.js';
import { READER_FLAGS } from './reader-flags.js';
import type { Histogram } from './statistics.js';
import { summariesOf, type Summary } from './summary.js';
import { jsonText, printable, tableText } from './terminal.js';

const DIGITS = 6;
const LONGEST_TEXT = 20;
const LONGEST_NAME = 100;
const BARS = '▁▂▃▄▅▆▇█';

function shortened(text: string, longest: number): string {
  const characters = Array.from(text.slice(0, 2 * longest + 1));
  return characters.length > longest ? `${characters.slice(0, longest - 1).join('')}…` : text;
}

function roundedText(value: number): string {
  const rounded = Number(value.toPrecision(DIGITS));
  // Zeros in place of the digits that were dropped would pass for exact.
  return Math.abs(rounded) < 10 ** DIGITS ? String(rounded) : rounded.toExponential();
}

/** A LongDouble beyond the range of a double keeps all its digits. */
function longText(value: LongDouble): string {
  const double = Number(value);
  return double !== 0 && Number.isFinite(double) ? roundedText(double) : value.toString();
}

function valueText(value: unknown): string {
  if (typeof value === 'number') return roundedText(value);
  if (typeof value === 'string') return quote(shortened(value, LONGEST_TEXT));
  if (value instanceof Uint8Array) return shortened(bytesLiteral(value), LONGEST_TEXT);
  if (value instanceof LongDouble) return longText(value);
  const text = String(value);
  return value === null ? '-' : text;
}

const extremeText = (value: unknown, { dtype }: Summary): string =>
  typeof value === 'number' && isInteger(dtype) ? String(value) : valueText(value);

/** Only an empty bin is blank, so that a lone outlier shows. */
function barsOf({ counts }: Histogram): string {
  const tallest = Math.max(...counts);
  return counts
    .map((count) => BARS[Math.ceil((BARS.length * count) / tallest) - 1] ?? ' ')
    .join('');
}

const COLUMNS: Readonly<Record<string, (row: Summary) => string>> = {
  name: ({ name }) => printable(shortened(name, LONGEST_NAME)),
  dtype: ({ dtype }) => printable(dtype.toString()),
  shape: ({ shape }) => showShape(shape),
  valid: ({ valid }) => String(valid),
  masked: ({ masked }) => String(masked),
  nan: ({ nan }) => String(nan),
  inf: ({ inf }) => String(inf),
  min: (row) => extremeText(row.min, row),
  mean: ({ mean }) => valueText(mean),
  std: ({ std }) => valueText(std),
  max: (row) => extremeText(row.max, row),
  histogram: ({ histogram }) => (histogram ? barsOf(histogram) : ''),
};

const ALIGNED_LEFT = new Set(['name', 'dtype', 'shape', 'histogram']);

/** With every digit and character, since no two keys may look alike. */
function keyText(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  return value instanceof Uint8Array ? bytesLiteral(value) : printable(String(value));
}

function summaryTable(rows: readonly Summary[], keys: readonly string[]): string {
  const needless: string[] = (['nan', 'inf'] as const).filter((key) =>
    rows.every((row) => row[key] === 0),
  );
  const titles = Object.keys(COLUMNS).filter((title) => !needless.includes(title));
  const cells = rows.map((row) => [
    ...keys.map((name) => (row.by ? keyText(row.by[name]) : '-')),
    ...titles.map((title) => COLUMNS[title](row)),
  ]);
  const alignsRight = (i: number): boolean =>
    i >= keys.length && !ALIGNED_LEFT.has(titles[i - keys.length]);
  const table = tableText([[...keys.map(printable), ...titles], ...cells], alignsRight);
  return needless.length === 2 ? table : `${table}\n\nThe statistics leave out nan and inf.`;
}

export async function describe(args: readonly string[]): Promise<string> {
  const { subject, json, values } = parseArguments(args, 'FILE', [
    'by',
    'missing',
    ...READER_FLAGS.keys(),
  ]);
  const missing = values.get('missing') ?? [];
  const by = [...new Set(values.get('by'))];
  const rows = await withContents(subject, values, (contents) =>
    summariesOf(contents, missing, by),
  );
  return json ? jsonText(rows) : summaryTable(rows, by);
}
