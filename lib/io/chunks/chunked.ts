import type { Operand } from '../../operand/operand.js';
import type { Task } from '../../support/task.js';

export interface RowRange {
  readonly start: number;
  readonly stop: number;
  /** The rows in a chunk, or null for as many as suit the cache. */
  readonly rows: number | null;
}

export type Visit = (chunk: Operand) => Task<void>;

/** A file whose dtype is known. Each call is one pass, which visits the chunks of a range in order. */
export type ChunkedFile = (range: RowRange, visit: Visit) => Task<void>;

export const CHUNK_BYTES = 2 ** 22;

export function rowsPerChunk({ rows }: RowRange, rowBytes: number): number {
  // Rows of no bytes all fit in one chunk.
  return rows ?? Math.max(Math.floor(CHUNK_BYTES / rowBytes), 1);
}
