/** Lines are fed to folds a block at a time, so that a kernel can pause anywhere in one. */
import type { Numeric } from '../../scalar/numeric-codec.js';
import { CHUNK, type Chunk, type Reader } from './stream/stream.js';
import type { Work } from './stream/work.js';

/** `count` elements from position `at` of a line on, and a byte that is not 0 for each masked one. */
export interface Block<T = Numeric> {
  readonly values: Chunk<T>;
  readonly mask: Chunk<number>;
  readonly count: number;
  readonly at: number;
  /** If the one value is a total: how many valid elements it holds. */
  readonly standsFor?: number;
}

/** Takes the blocks of one line in order, and keeps none. An empty line has one empty block. */
export interface Fold<Result> {
  add(block: Block): void;
  result(): Result;
}

/** `count` lines of `length` elements, and readers for all of them. */
export interface Lines {
  readonly count: number;
  readonly length: number;
  readonly readValues: Reader;
  readonly readMask: Reader<number>;
}

/** Gives blocks to the folds of some neighbouring lines at once. */
export interface BlockSource extends Lines {
  /** How many lines go together from line `first` on. */
  widthAt(first: number): number;
  /** Adds to each fold the `count` elements of its line from position `at` on. */
  feed(folds: readonly Fold<unknown>[], first: number, at: number, count: number): Work;
}

/** So many lines take turns, since the columns of a matrix share cache lines and pages. */
const ABREAST = 64;

/** For lines that the readers see one after another. */
export function inTurn(lines: Lines): BlockSource {
  const { length, readValues, readMask } = lines;
  return {
    ...lines,
    widthAt: (first) => Math.min(ABREAST, lines.count - first),
    *feed(folds, first, at, count) {
      for (let i = 0, start = first * length + at; i < folds.length; i++, start += length) {
        folds[i].add({ values: readValues(start, count), mask: readMask(start, count), count, at });
        yield count || 1;
      }
    },
  };
}

/** Runs a new fold over each line, and passes its result to `finish`. */
export function* foldLines<Result>(
  source: BlockSource,
  foldFor: (index: number) => Fold<Result>,
  finish: (result: Result, index: number) => void,
): Work {
  for (let first = 0; first < source.count;) {
    const folds = [];
    for (let i = 0, width = source.widthAt(first); i < width; i++) folds.push(foldFor(first + i));
    for (let at = 0; at === 0 || at < source.length; at += CHUNK)
      yield* source.feed(folds, first, at, Math.min(CHUNK, source.length - at));
    for (const fold of folds) finish(fold.result(), first++);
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
