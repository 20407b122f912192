/** Numbers with a separator between them, as `fromfile` reads them. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { widened } from '../../ndarray/tofile/text-chunks.js';
import { unwrittenView } from '../../operand/allocate.js';
import { copyOf } from '../../operand/transfer.js';
import { elementsOf } from '../../scalar/element.js';
import { parseNumber } from '../../scalar/number-text.js';
import { rangeError, show } from '../../support/errors.js';

const UNSIGNED = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan)`;
const REAL = `[+-]?${UNSIGNED}`;
const COMPLEX = `${REAL}(?:j|[+-]${UNSIGNED}j)?`;

function itemPattern({ kind }: DType): string {
  if (kind === 'c') return String.raw`\(${COMPLEX}\)|${COMPLEX}`;
  return kind === 'b' ? `true|false|${REAL}` : REAL;
}

/** Space in a separator, or around it, stands for any amount. Space alone needs at least one. */
function separatorPattern(sep: string): string {
  const words = sep.match(/\S+/g)?.map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return words ? String.raw`\s*${words.join(String.raw`\s*`)}\s*` : String.raw`\s+`;
}

function errorAt(text: string, at: number, problem: string): RangeError {
  let line = 1;
  for (let i = text.indexOf('\n'); i >= 0 && i < at; i = text.indexOf('\n', i + 1)) line++;
  return rangeError('FILE', `line ${line}: ${problem}`);
}

/** Visits the first `limit` items, each with its place in the text, and counts them. */
function scan(
  text: string,
  { dtype, sep, limit }: TextFormat,
  visit?: (item: string, index: number, at: number) => void,
): number {
  const item = new RegExp(itemPattern(dtype), 'iy');
  const separator = new RegExp(separatorPattern(sep), 'y');
  let at = text.length - text.trimStart().length;
  const take = (pattern: RegExp, what: string): string => {
    pattern.lastIndex = at;
    const match = pattern.exec(text)?.[0];
    if (match === undefined)
      throw errorAt(text, at, `expected ${what}, got ${show(text.slice(at, at + 20))}`);
    at += match.length;
    return match;
  };
  const [end, separatorName] = [text.trimEnd().length, `the separator ${show(sep)}`];
  let count = 0;
  for (; at < end && count < limit; count++) {
    const start = at;
    const found = take(item, 'a number');
    visit?.(found, count, start);
    // After the last item that is wanted, only be sure that it has ended.
    const isLast = at >= end || (count + 1 === limit && /\s/.test(text[at]));
    if (!isLast) take(separator, separatorName);
  }
  return count;
}

function valueOf(item: string, dtype: DType): unknown {
  if (dtype.kind !== 'b') return parseNumber(item, dtype);
  return /^[tf]/i.test(item) ? /^t/i.test(item) : parseNumber(item, NUMERIC.float64) !== 0;
}

export interface TextFormat {
  /** A numeric dtype. */
  readonly dtype: DType;
  readonly sep: string;
  /** The most items to read. */
  readonly limit: number;
}

export function parseSeparated(text: string, format: TextFormat): View {
  // As in NumPy, narrower floats are read as doubles and then rounded.
  const wide = widened(format.dtype);
  const view = unwrittenView(wide, [scan(text, format)]);
  const codec = elementsOf(wide);
  scan(text, format, (item, index, at) => {
    try {
      codec.write(view.memory, index * wide.itemsize, valueOf(item, wide));
    } catch (error) {
      throw errorAt(text, at, (error as Error).message);
    }
  });
  return wide.equals(format.dtype) ? view : copyOf(view, format.dtype);
}
