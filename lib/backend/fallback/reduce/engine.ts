/** The one way in which lines are reduced: a block of each at a time, merged as ../../summation.ts says. */
import type { Numeric } from '../../../scalar/numeric-codec.js';
import { BLOCK } from '../../summation.js';
import { CHUNK, type Chunk, type Reader } from '../stream/stream.js';
import type { Work } from '../stream/work.js';

/** `count` elements of a line from position `at` on. They lie `step` apart from `start` on. */
export interface Block<T = Numeric> {
  values: Chunk<T>;
  /** Not 0 for each masked value. */
  mask: Chunk<number>;
  /** 1 for plain numbers, before which a loop may keep a value of its own, and otherwise 0. */
  readonly first: number;
  start: number;
  step: number;
  count: number;
  at: number;
}

/** A reduction. An empty line has one empty block, and no block may be kept. */
export interface Fold<State> {
  /** `before` is the state that ends where the block starts, for those that go in order. */
  of(block: Block, before: State | undefined): State;
  merge(earlier: State, later: State): State;
}

/** `count` lines of `length` elements, and readers for all of them. */
export interface Lines {
  readonly count: number;
  readonly length: number;
  readonly readValues: Reader;
  readonly readMask: Reader<number>;
  /** Whether they give typed arrays of doubles. */
  readonly areDoubles: boolean;
  /** Whether the readers give the first number of each line, then the second of each, and so on. */
  readonly byRows?: boolean;
}

/** How many lines go together by rows. A power of two would crowd a column into few cache sets. */
const WIDEST = 264;

/** Reads elements into the block, from its place `to` on. Values that are no numbers stay where they are. */
function fill(block: Block, lines: Lines, start: number, size: number, to: number): void {
  const [values, mask] = [lines.readValues(start, size), lines.readMask(start, size)];
  if (block.first === 0) {
    Object.assign(block, { values, mask });
    return;
  }
  const exactly = (chunk: Float64Array): Float64Array =>
    chunk.length === size ? chunk : chunk.subarray(0, size);
  (block.values as Float64Array).set(exactly(values as Float64Array), block.first + to);
  (block.mask as Uint8Array).set(exactly(mask as Float64Array), block.first + to);
}

/** Gives `finish` the states of the lines [first, first + count), for at most a chunk of lines at once. */
export function* foldLines<State>(
  lines: Lines,
  fold: Fold<State>,
  finish: (states: readonly State[], first: number, count: number) => void,
): Work {
  const { length, byRows } = lines;
  const rows = Math.min(length, BLOCK) || 1;
  const widest = Math.min(
    lines.count,
    CHUNK,
    Math.max(Math.floor(CHUNK / rows), byRows ? WIDEST : 1),
  );
  const room = lines.areDoubles ? 1 + widest * rows : 0;
  const [values, mask] = [new Float64Array(room), new Uint8Array(room)];
  const block: Block = {
    values,
    mask,
    first: Math.min(room, 1),
    start: 0,
    step: 1,
    count: 0,
    at: 0,
  };
  // A level of states for each bit that is set in the number of blocks so far, as in a binary counter.
  const levels: State[][] = [];
  let depth = 0;

  const reduceBlocks = (begin: number, end: number): void => {
    const [states, before] = [levels[depth], depth > 0 ? levels[depth - 1] : null];
    for (let line = begin; line < end; line++) {
      block.start = block.first + (byRows ? line : line * length);
      states[line] = fold.of(block, before?.[line]);
    }
  };
  const mergeTop = (width: number): void => {
    const [earlier, later] = [levels[--depth - 1], levels[depth]];
    for (let line = 0; line < width; line++) earlier[line] = fold.merge(earlier[line], later[line]);
  };

  for (let first = 0; first < lines.count; first += widest) {
    const width = Math.min(widest, lines.count - first);
    for (let blocks = 0; blocks === 0 || blocks * BLOCK < length;) {
      block.at = blocks * BLOCK;
      block.count = Math.min(BLOCK, length - block.at);
      block.step = byRows ? width : 1;
      const height = !byRows ? rows : width < lines.count ? 1 : Math.floor(CHUNK / width);
      for (let row = 0; row < block.count; row += height) {
        const start = byRows ? (block.at + row) * lines.count + first : first * length + block.at;
        const size = Math.min(height, block.count - row) * width;
        fill(block, lines, start, size, row * width);
        if (byRows) yield size;
      }
      levels[depth] ??= [];
      for (let line = 0, most = Math.floor(CHUNK / rows); line < width; line += most) {
        reduceBlocks(line, Math.min(width, line + most));
        yield Math.min(width - line, most) * rows;
      }
      depth++;
      for (let carry = ++blocks; carry % 2 === 0; carry /= 2) mergeTop(width);
    }
    while (depth > 1) mergeTop(width);
    finish(levels[--depth], first, width);
  }
}
