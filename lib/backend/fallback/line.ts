/** Lines are fed to folds a block at a time, so that a kernel can pause anywhere in one. */
import type { Numeric } from '../../scalar/numeric-codec.js';
import { type Chunk, CHUNK, type Reader } from './stream.js';
import type { Work } from './work.js';

/** `count` elements from position `at` of a line on, and which of them are masked. */
export interface Block<T = Numeric> {
  readonly values: Chunk<T>;
  readonly mask: Chunk<number>;
  readonly count: number;
  readonly at: number;
}

/** Takes the blocks of one line in order, and keeps none. An empty line has one empty block. */
export interface Fold<Result> {
  add(block: Block): void;
  result(): Result;
}

/** `count` lines of `length` elements, which the readers see one after another. */
interface Lines {
  readonly count: number;
  readonly length: number;
  readonly readValues: Reader;
  readonly readMask: Reader<number>;
}

/** The block of line `index` that starts at position `at`. */
function blockOf({ length, readValues, readMask }: Lines, index: number, at: number): Block {
  const [start, count] = [index * length + at, Math.min(CHUNK, length - at)];
  return { values: readValues(start, count), mask: readMask(start, count), count, at };
}

/** So many lines take turns, since the columns of a matrix share cache lines and pages. */
const ABREAST = 64;

/** Runs a new fold over each line, and passes its result to `finish`. */
export function* foldLines<Result>(
  lines: Lines,
  foldFor: (index: number) => Fold<Result>,
  finish: (result: Result, index: number) => void,
): Work {
  for (let first = 0; first < lines.count; first += ABREAST) {
    const folds = [];
    for (let index = first; index < Math.min(first + ABREAST, lines.count); index++)
      folds.push(foldFor(index));
    for (let at = 0; at === 0 || at < lines.length; at += CHUNK) {
      for (let i = 0; i < folds.length; i++) {
        const block = blockOf(lines, first + i, at);
        folds[i].add(block);
        yield block.count || 1;
      }
    }
    folds.forEach((fold, i) => finish(fold.result(), first + i));
  }
}

/** The same fold, with `convert` applied to its result. */
export function finishing<From, To>(fold: Fold<From>, convert: (result: From) => To): Fold<To> {
  return { add: (block) => fold.add(block), result: () => convert(fold.result()) };
}

/** Several folds over one line. */
export function together<Result>(folds: readonly Fold<Result>[]): Fold<Result[]> {
  return {
    add(block) {
      for (const fold of folds) fold.add(block);
    },
    result: () => folds.map((fold) => fold.result()),
  };
}
