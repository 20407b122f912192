import type { Numeric } from '../../scalar/numeric-codec.js';
import type { Chunk, Reader } from './stream.js';
import { forEachChunk } from './stream.js';

/** `length` elements from flat index `start` on, and which of them are masked. */
export interface Line<T = Numeric> {
  readonly start: number;
  readonly length: number;
  readonly readValues: Reader<T>;
  readonly readMask: Reader<number>;
}

/** Visits the line in chunks. `at` is the position of a chunk within the line. */
export function forEachPiece<T>(
  { start, length, readValues, readMask }: Line<T>,
  visit: (values: Chunk<T>, mask: Chunk<number>, count: number, at: number) => void,
): void {
  forEachChunk(length, (at, count) =>
    visit(readValues(start + at, count), readMask(start + at, count), count, at),
  );
}

export function forEachValid<T>(line: Line<T>, visit: (value: T, position: number) => void): void {
  forEachPiece(line, (values, mask, count, at) => {
    for (let i = 0; i < count; i++) if (!mask[i]) visit(values[i], at + i);
  });
}
