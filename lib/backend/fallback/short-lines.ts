/**
 * Many lines of plain numbers that are one block each, reduced a batch at a time. A fold for each
 * would cost as much as some hundreds of elements do.
 */
import { type DType, isInexact, NUMERIC } from '../../dtype/dtype.js';
import { upTo } from '../../support/shape.js';
import type { ReduceRequest } from '../types.js';
import { condense, type Condenser, condenserFor, type Tally, WIDEST } from './condensers.js';
import type { Lines } from './line.js';
import { SHORT_LOOPS, type ShortLoops } from './short-loops.js';
import {
  CHUNK,
  type Chunk,
  type Reader,
  readerOf,
  runLengthOf,
  type Writer,
  writerOf,
} from './stream/stream.js';
import type { Work } from './stream/work.js';

const { float64, uint8 } = NUMERIC;

/** Fewer lines do not repay the making of a batch. */
const FEWEST_LINES = 64;
/** From this length on, reading a run costs little more than its elements do. */
const LONG_RUN = 64;
/** So many elements stay in the cache while rows are turned into lines. */
const MOST_TURNED = 1 << 16;
const LONGEST_TURNED = 256;

/** Whether results held as doubles are stored as those that `computed` holds would be. */
function isExactInDoubles({ kernel, dtype, seeds, out }: ReduceRequest, computed: DType): boolean {
  if (seeds && kernel !== 'sum') return false;
  if (isInexact(computed) || kernel === 'argmin' || kernel === 'argmax') return true;
  if (out.data.dtype.type !== dtype.type) return false;
  return kernel !== 'sum' || (dtype.itemsize === 8 && (!seeds || seeds.dtype.kind === 'b'));
}

const linesPerChunk = (length: number): number => Math.floor(CHUNK / (length || 1));

/** Turns batches of lines into results, and stores those. */
class BatchWriter {
  readonly #request: ReduceRequest;
  readonly #loops: ShortLoops;
  readonly #length: number;
  readonly #tally: Tally;
  readonly #isMasked: Uint8Array;
  readonly #readSeeds: Reader | null;
  readonly #writeData: Writer;
  readonly #writeMask: Writer;

  constructor(request: ReduceRequest, loops: ShortLoops, length: number) {
    const { seeds, out } = request;
    const most = Math.min(out.data.size, CHUNK);
    this.#request = request;
    this.#loops = loops;
    this.#length = length;
    this.#isMasked = new Uint8Array(most);
    this.#tally = { values: new Float64Array(most), marks: new Int32Array(most) };
    this.#readSeeds = seeds && readerOf(seeds, float64);
    this.#writeData = writerOf(out.data, float64);
    this.#writeMask = writerOf(out.mask && out.mask.withDType(uint8), uint8);
  }

  /** For the lines [first, first + count), which follow each other in `values` and `mask`. */
  takeLines(values: Chunk, mask: Chunk<number>, first: number, count: number): void {
    const batch = { values: values as Chunk<number>, mask, count, length: this.#length };
    this.#loops.tally(batch, this.#tally);
    this.takeTally(this.#tally, first, count);
  }

  takeTally(tally: Tally, first: number, count: number): void {
    // Each result takes the place of the value that it comes from.
    const [results, isMasked] = [this.#tally.values, this.#isMasked];
    const seeds = (this.#readSeeds?.(first, count) ?? null) as Chunk<number> | null;
    this.#loops.conclude(tally, { count, seeds, ddof: this.#request.ddof, results, isMasked });
    this.#writeData(first, count, results);
    this.#writeMask(first, count, isMasked);
  }
}

function* lineByLine({ count, length, readValues, readMask }: Lines, writer: BatchWriter): Work {
  for (let first = 0; first < count; first += linesPerChunk(length)) {
    const taken = Math.min(linesPerChunk(length), count - first);
    const [start, size] = [first * length, taken * length];
    writer.takeLines(readValues(start, size), readMask(start, size), first, taken);
    yield size || taken;
  }
}

function* condensing(rows: Lines, condenser: Condenser, writer: BatchWriter): Work {
  const { count, length } = rows;
  for (let first = 0; first < count; first += WIDEST) {
    const width = Math.min(WIDEST, count - first);
    yield* condense(condenser, rows, { origin: first, pitch: count, rows: length, width });
    writer.takeTally(condenser, first, width);
  }
}

/** For a kernel of two passes, which would otherwise read each row twice. */
function* turning({ count, length, readValues, readMask }: Lines, writer: BatchWriter): Work {
  const widest = Math.min(count, WIDEST, Math.floor(MOST_TURNED / length));
  const [values, mask] = [new Float64Array(widest * length), new Uint8Array(widest * length)];
  const turn = (row: number, first: number, width: number): void => {
    const items = readValues(row * count + first, width) as Chunk<number>;
    const flags = readMask(row * count + first, width);
    for (let i = 0, at = row; i < width; i++, at += length) {
      values[at] = items[i];
      mask[at] = flags[i];
    }
  };
  for (let first = 0; first < count; first += widest) {
    const width = Math.min(widest, count - first);
    for (let row = 0; row < length; row++) {
      turn(row, first, width);
      yield width;
    }
    for (let line = 0; line < width; line += linesPerChunk(length)) {
      const taken = Math.min(linesPerChunk(length), width - line);
      const [start, end] = [line * length, (line + taken) * length];
      writer.takeLines(values.subarray(start, end), mask.subarray(start, end), first + line, taken);
      yield end - start;
    }
  }
}

/** Whether an order of the axes gives longer runs than their own does, or as long and denser. */
function isBetterRead({ input, where }: ReduceRequest, order: readonly number[]): boolean {
  const views = [input.data, input.mask, where].filter((view) => view !== null);
  const own = Math.min(LONG_RUN, ...views.map(runLengthOf));
  const other = Math.min(LONG_RUN, ...views.map((view) => runLengthOf(view.withAxes(order))));
  if (other !== own) return other > own;
  const { strides, ndim } = input.data;
  return Math.abs(strides[order[ndim - 1]]) < Math.abs(strides[ndim - 1]);
}

/** Null unless the request has such lines. `linesIn` gives readers for an order of the axes. */
export function reducingShortLines(
  request: ReduceRequest,
  computed: DType,
  length: number,
  linesIn: (order: readonly number[]) => Lines,
): Work | null {
  const { kernel, out } = request;
  const loops = SHORT_LOOPS[kernel];
  const suits = length <= CHUNK && out.data.size >= FEWEST_LINES;
  if (!loops || !suits || !isExactInDoubles(request, computed)) return null;
  const { ndim } = request.input.data;
  // In this order come the first element of each line, then the second of each, and so on.
  const across = upTo(ndim).map((axis) => (axis + ndim - request.lineAxes) % ndim);
  const byRows = length > 0 && isBetterRead(request, across);
  const condenser = byRows ? condenserFor(kernel, length) : null;
  if (byRows && !condenser && length > LONGEST_TURNED) return null;
  const writer = new BatchWriter(request, loops, length);
  if (!byRows) return lineByLine(linesIn(upTo(ndim)), writer);
  const rows = linesIn(across);
  return condenser ? condensing(rows, condenser, writer) : turning(rows, writer);
}
