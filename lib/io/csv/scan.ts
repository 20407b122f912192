/** One pass over a file, in constant memory: its layout, and then its rows of data in batches. */
import { rangeError, show } from '../../support/errors.js';
import { upTo } from '../../support/shape.js';
import type { Task } from '../../support/task.js';
import type { Source } from '../source.js';
import { type Decode, decoderFor } from './decode.js';
import { type Grid, type Row, RowGrid, TextGrid } from './grid.js';
import { findLayout, type Layout, withoutLines } from './layout.js';
import type { Settings } from './options.js';
import { NAMES_SIGN } from './preface.js';
import { type Batch, endOfLines, isBlank, isSpaces, RowSplitter, rowTooLong } from './rows.js';
import { isRemark } from './table.js';

/** Small enough for the cells of a chunk to be collected young. */
const CHUNK_BYTES = 2 ** 16;
/** The layout is found from at least this many lines that are not comments. */
const SAMPLE_LINES = 20;

/** The text of a source in pieces, from the start of some line on. */
class TextStream {
  /** Whether the file says that it starts with names. Known once some text has been read. */
  hasNamesSign = false;

  #position = 0;
  #decode: Decode | undefined;

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
    private linesToSkip: number,
  ) {}

  get isDone(): boolean {
    return this.#position === this.source.size;
  }

  *next(): Task<string> {
    let text = yield* this.#read();
    while (this.linesToSkip > 0) {
      // Half a line end must not count as a whole one.
      if (text.endsWith('\r') && !this.isDone) text += yield* this.#read();
      const whole = this.isDone ? text.length : endOfLines(text);
      const [rest, dropped] = withoutLines(text.slice(0, whole), this.linesToSkip);
      this.linesToSkip -= dropped;
      if (this.linesToSkip === 0) return rest + text.slice(whole);
      if (this.isDone) return '';
      text = text.slice(whole).slice(-1) + (yield* this.#read());
    }
    return text;
  }

  *#read(): Task<string> {
    const length = Math.min(CHUNK_BYTES, this.source.size - this.#position);
    const bytes = yield* this.source.bytes(this.#position, length);
    if (this.#position === 0)
      this.hasNamesSign = NAMES_SIGN.equals(bytes.subarray(0, NAMES_SIGN.length));
    this.#position += length;
    this.#decode ??= decoderFor(bytes, this.settings.encoding);
    return this.#decode(bytes, this.isDone);
  }
}

export function* readLayout(source: Source, settings: Settings): Task<Layout> {
  const { skipHeader = 0, maxRowLength } = settings;
  const stream = new TextStream(source, settings, skipHeader);
  const [remark] = settings.comment ?? '#';
  let [text, lines] = ['', 0];
  do {
    const piece = yield* stream.next();
    lines += piece.match(/[\r\n][^\r\n]/g)?.filter((start) => start[1] !== remark).length ?? 0;
    text += piece;
  } while (!stream.isDone && lines < SAMPLE_LINES && text.length <= maxRowLength);
  if (!stream.isDone && endOfLines(text) === 0) throw rowTooLong(skipHeader + 1, maxRowLength);
  const header = settings.header ?? (stream.hasNamesSign && skipHeader === 0 ? true : undefined);
  return findLayout(
    { text, line: skipHeader + 1, isWhole: stream.isDone },
    { ...settings, header },
  );
}

const TOTAL = /^(?:(?:grand )?totals?|sum):?$/i;
const FIRST_LETTER = 0x41;

export class Scan {
  /** Whether the last batch has been given. */
  isDone = false;

  readonly #stream: TextStream;
  readonly #splitter: RowSplitter;
  #headerRows: number;
  /** The last rows so far, which may turn out to be the footer. */
  #held: Batch = { rows: [], lines: [] };
  #totalRows = 0;

  constructor(
    source: Source,
    private readonly layout: Layout,
    private readonly settings: Settings,
  ) {
    this.#stream = new TextStream(source, settings, layout.line - 1);
    this.#splitter = new RowSplitter(layout, layout.line, settings.maxRowLength);
    this.#headerRows = layout.headerRows;
  }

  /** The next rows, perhaps none. Each has a cell for every column. */
  *next(): Task<Grid[]> {
    const text = yield* this.#stream.next();
    this.isDone = this.#stream.isDone;
    const { skipFooter = 1, blankRows } = this.settings;
    const needsNoSifting = (grid: TextGrid): boolean =>
      grid.length >= skipFooter && !(blankRows === 'skip' && grid.hasBlankRow());
    const found =
      this.isDone || this.#headerRows > 0
        ? this.#splitter.push(text, this.isDone)
        : this.#splitter.pushEven(text, this.layout.names.length, needsNoSifting);
    if (this.#splitter.fault) throw this.#splitter.fault;
    return found instanceof TextGrid ? this.#passed(found, skipFooter) : [this.#sifted(found)];
  }

  /** The rows that were held, and those of the grid but its last `held`. */
  #passed(grid: TextGrid, held: number): Grid[] {
    const { units, length } = grid;
    for (let row = 0; row < length; row++) {
      const mayBeWord = units[grid.startOf(row, 0)] >= FIRST_LETTER;
      if (mayBeWord && TOTAL.test(grid.cell(row, 0))) this.#totalRows++;
    }
    const earlier = this.#asGrid(this.#held);
    const last = upTo(held).map((i) => length - held + i);
    this.#held = { rows: last.map((i) => grid.row(i)), lines: last.map((i) => grid.lineOf(i)) };
    return [earlier, grid.slice(0, length - held)];
  }

  #sifted(found: Batch): Grid {
    const { rows, lines } = this.#held;
    found.rows.forEach((row, i) => {
      if (this.#isSkipped(row)) return;
      if (this.#headerRows-- > 0) return;
      if (TOTAL.test(row[0])) this.#totalRows++;
      rows.push(row);
      lines.push(found.lines[i]);
    });
    const { skipFooter } = this.settings;
    const end = Math.max(rows.length - (skipFooter ?? (this.isDone ? 0 : 1)), 0);
    this.#held = { rows: rows.splice(end), lines: lines.splice(end) };
    if (this.isDone && skipFooter === undefined) this.#refuseTotals({ rows, lines });
    return this.#asGrid({ rows, lines });
  }

  #asGrid(batch: Batch): Grid {
    const { length } = this.layout.names;
    const { rows, lines } = batch.rows.every((row) => row.length === length)
      ? batch
      : this.#evened(batch);
    return new RowGrid(rows, lines);
  }

  #isSkipped(row: Row): boolean {
    const { length } = this.layout.names;
    const { comment, blankRows, skipFooter } = this.settings;
    // `skipFooter` counts a comment that spaces have cut up as a row.
    const isCut = skipFooter === undefined && isSpaces(this.layout.delimiter);
    // A remark that is as wide as the table could be data.
    if (!isBlank(row))
      return row.length !== length && comment === undefined && isRemark(row, isCut);
    if (this.#headerRows > 0) return true;
    // An empty line is a row of empty cells only in a table of one column, where "" is not blank.
    return length === 1
      ? row.length === 1 && blankRows === 'skip'
      : row.length === 1 || blankRows === 'skip';
  }

  /** Read as data, a row of totals would double every sum. */
  #refuseTotals({ rows, lines }: Batch): void {
    const last = rows.at(-1);
    if (!last || last.length === 1 || this.#totalRows > 1 || !TOTAL.test(last[0])) return;
    const hint = 'pass skipFooter: 1 to drop it, or 0 to read it as data';
    throw rangeError('FILE', `line ${lines.at(-1)}: ${show(last)} looks like totals; ${hint}`);
  }

  #evened({ rows, lines }: Batch): Batch {
    const [{ names, namedWidth, dropsEmptyEnds }, { ragged }] = [this.layout, this.settings];
    const even: Batch = { rows: [], lines: [] };
    rows.forEach((row, i) => {
      const isShort = row.length < namedWidth;
      const mayPad = ragged === 'pad' || (ragged === undefined && dropsEmptyEnds && row.length > 1);
      if (isBlank(row.slice(names.length)) && (!isShort || mayPad)) {
        even.rows.push(row);
        even.lines.push(lines[i]);
      } else if (ragged !== 'skip') {
        const hint = isShort
          ? "pass ragged: 'pad' or 'skip', or skipHeader or skipFooter for notes around the table"
          : "check the delimiter and the quotes, or pass names, skipHeader or ragged: 'skip'";
        const problem = `expected ${names.length} cells, got ${row.length}: ${show(row)}`;
        throw rangeError('FILE', `line ${lines[i]}: ${problem}; ${hint}`);
      }
    });
    return even;
  }
}
