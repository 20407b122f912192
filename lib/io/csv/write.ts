/** Arrays as CSV text, a block of rows at a time. */
import { Buffer, isUtf8 } from 'node:buffer';

import { toOperand } from '../../array/convert.js';
import { forEachElement } from '../../backend/values/elements.js';
import { type DType, isNumeric } from '../../dtype/dtype.js';
import { sliceAxis } from '../../memory/layout.js';
import { requireFewEmptyItems } from '../../ndarray/tofile/text-chunks.js';
import type { Operand } from '../../operand/operand.js';
import { numberText } from '../../scalar/number-text.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import { textOf } from '../../scalar/text-elements.js';
import type { Timedelta64 } from '../../scalar/time.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { locate, quote, rangeError, show, typeError } from '../../support/errors.js';
import { checkBoolean, checkChoice, checkOptions, checkStrings } from '../../support/options.js';
import { showShape, sizeOf } from '../../support/shape.js';
import type { Task } from '../../support/task.js';
import { isUnicode } from '../named-arrays.js';
import { isValue, kindOf } from './cell-kinds.js';
import { type Leaf, leafCount, leavesOf } from './flatten.js';
import { guarded, Marks } from './marks.js';
import { isTwoFaced } from './numbers.js';
import { checkDelimiter, isLabel } from './options.js';
import { announcesNames, ORDER_MARK, prefaceFor } from './preface.js';

/** The options of `writeCsv`. */
export interface WriteCsvOptions {
  /** One character. The default is a comma. */
  readonly delimiter?: string;
  /** False leaves out the row of names. */
  readonly header?: boolean;
  /** Names for all columns, in place of the fields' or f0, f1, ... */
  readonly names?: readonly string[];
  /** What stands for a masked value. The default is an empty cell. */
  readonly missing?: string | number;
  /** What ends each row. The default is a line feed. */
  readonly newline?: '\n' | '\r\n';
  /** Whether to start with a byte-order mark, which Excel needs to recognize UTF-8. */
  readonly bom?: boolean;
  /** False writes text as it is, even if a spreadsheet would run it or `readCsv` mask it. */
  readonly guard?: boolean;
}

const KNOWN = ['delimiter', 'header', 'names', 'missing', 'newline', 'bom', 'guard'] as const;
const BLOCK_CELLS = 2 ** 15;

/** Besides what RFC 4180 asks: padding, and whatever could pass for a delimiter or a comment. */
// oxlint-disable-next-line no-control-regex -- the end-of-file mark of DOS
const NEEDS_QUOTES = /["\r\n\t,;|\uFFFF]|^[\s#`\x1a]|\s$/;

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function textOfBytes(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes);
  if (isUtf8(buffer)) return buffer.toString();
  throw rangeError('VALUE', `${show(buffer.toString('latin1'))} is not UTF-8; view it as 'V'`);
}

/** The text of a value that is not text itself, and so needs no guard. */
function plainFormat(dtype: DType): ((value: unknown) => string) | null {
  if (isNumeric(dtype)) return (value) => numberText(value as Numeric, dtype);
  if (dtype.kind === 'M') return String;
  if (dtype.kind === 'V') return (value) => Buffer.from(value as Uint8Array).toString('hex');
  if (dtype.kind !== 'm') return null;
  return (value) => ((value as Timedelta64).isNaT ? 'NaT' : String((value as Timedelta64).value));
}

class Writer {
  readonly #delimiter: string;
  readonly #newline: string;
  readonly #missing: string;
  readonly #marks: Marks;
  readonly #guard: boolean;
  /** In a file of one column, a space could pass for the delimiter. */
  readonly #divider: string;

  constructor({ delimiter = ',', newline, missing, guard }: WriteCsvOptions, width: number) {
    this.#delimiter = checkDelimiter('delimiter', delimiter);
    this.#divider = width === 1 ? ' ' : delimiter;
    this.#newline = checkChoice('newline', newline, ['\n', '\r\n'], '\n');
    this.#guard = checkBoolean('guard', guard, true);
    // Among spaces, an empty cell would not be seen.
    const mark = missing ?? (delimiter === ' ' ? 'NA' : '');
    if (!isLabel(mark))
      throw typeError('ARGUMENT', `missing must be a string or a number, got ${show(mark)}`);
    this.#missing = this.#cell(String(mark));
    this.#marks = new Marks([mark]);
  }

  /** Names that look like values are quoted, which tells `readCsv` that they are names. */
  header(names: readonly string[], quotesFirst = false): string {
    const cells = names.map((name) =>
      isValue(kindOf(name)) && !guarded(name, this.#marks).startsWith("'")
        ? quoted(name)
        : this.#text(name),
    );
    if (quotesFirst && !cells[0].startsWith('"')) cells[0] = quoted(cells[0]);
    return cells.join(this.#delimiter) + this.#newline;
  }

  rows(leaves: readonly Leaf[], start: number, count: number): string {
    const columns = leaves.map(({ name, operand }) => {
      try {
        return this.#column(operand.map((view) => sliceAxis(view, 0, start, count)));
      } catch (error) {
        throw locate(error, `column ${quote(name)}, counting from row ${start}`);
      }
    });
    let text = '';
    for (let i = 0; i < count; i++) {
      let line = columns[0][i];
      for (let k = 1; k < columns.length; k++) line += this.#delimiter + columns[k][i];
      // Readers skip a row of empty cells.
      text += (line.length < columns.length ? `NA${line}` : line) + this.#newline;
    }
    return text;
  }

  #column({ data, liveMask, dtype }: Operand): string[] {
    const cells = Array<string>(data.size).fill(this.#missing);
    const plain = plainFormat(dtype);
    forEachElement(data, { masks: [liveMask] }, (value, i) => {
      if (plain) {
        let text = plain(value);
        // Among semicolons, 1.125 could be taken for 1125, but 1.1250 cannot.
        if (this.#delimiter === ';' && isTwoFaced(text)) text += '0';
        cells[i] = text.includes(this.#delimiter) ? quoted(text) : text;
      } else if (value !== null && value !== undefined) {
        const text = value instanceof Uint8Array ? textOfBytes(value) : textOf(value, dtype);
        cells[i] =
          typeof value === 'number' || typeof value === 'bigint'
            ? this.#cell(text)
            : this.#text(text);
      }
    });
    return cells;
  }

  #text(text: string): string {
    if (!isUnicode(text)) throw rangeError('VALUE', `${show(text)} cannot be written as UTF-8`);
    return this.#cell(this.#guard ? guarded(text, this.#marks) : text) || '""';
  }

  #cell(text: string): string {
    return NEEDS_QUOTES.test(text) || text.includes(this.#delimiter) || text.includes(this.#divider)
      ? quoted(text)
      : text;
  }
}

/** About what the name and the views of one column take of the heap. */
const COLUMN_BYTES = 2 ** 10;

function requireHeapFor(columns: number): void {
  const { heap_size_limit: heap } = process.getBuiltinModule('node:v8').getHeapStatistics();
  const most = Math.floor(heap / COLUMN_BYTES);
  if (columns > most)
    throw rangeError(
      'LIMIT',
      `writeCsv takes at most ${most} columns in this heap, got ${columns}`,
    );
}

function columnsOf(operand: Operand): Leaf[] {
  const { shape, dtype } = operand;
  if (shape.length === 0 || shape.length > (dtype.members ? 1 : 2)) {
    const expected = dtype.members ? 'records of one axis' : 'an array of one or two axes';
    throw rangeError('SHAPE', `writeCsv takes ${expected}, got shape ${showShape(shape)}`);
  }
  requireHeapFor(leafCount(dtype) * sizeOf(shape.slice(1)));
  const leaves = leavesOf(operand);
  if (leaves.length === 0) throw rangeError('SHAPE', 'writeCsv needs at least one column');
  requireFewEmptyItems(operand.data);
  return leaves;
}

export function* writeCsvTask(
  file: unknown,
  array: unknown,
  options?: WriteCsvOptions,
): Task<void> {
  const given = checkOptions('writeCsv', options, KNOWN);
  const operand = toOperand(array);
  const leaves = columnsOf(operand);
  const writer = new Writer(given, leaves.length);
  const names = checkStrings('names', given.names ?? leaves.map(({ name }) => name));
  if (names.length !== leaves.length)
    throw rangeError('ARGUMENT', `names must have ${leaves.length} names, got ${names.length}`);
  const mark = checkBoolean('bom', given.bom, false) ? ORDER_MARK : '';
  const hasHeader = checkBoolean('header', given.header, true);
  const header = hasHeader ? writer.header(names) : '';
  const [[length], step] = [operand.shape, Math.ceil(BLOCK_CELLS / leaves.length)];
  const block = (start: number): string =>
    writer.rows(leaves, start, Math.min(step, length - start));
  function* chunks(): Generator<Uint8Array> {
    const first = length > 0 ? block(0) : '';
    const preface = prefaceFor(header + first, hasHeader ? names : [], given.delimiter ?? ',');
    const head = announcesNames(preface) ? writer.header(names, true) : header;
    yield Buffer.from((preface || mark) + head + first);
    for (let start = step; start < length; start += step) yield Buffer.from(block(start));
  }
  yield* writeAtomically(file, chunks());
}
