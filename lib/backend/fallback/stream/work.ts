/** How a kernel pauses. All its state is its own, so any number of them can be under way. */
import { CHUNK } from './stream.js';

/** A running kernel. After at most a chunk of elements, it yields how many it has handled. */
export type Work<Result = void> = Generator<number, Result, void>;

export function* inChunks(size: number, visit: (start: number, count: number) => void): Work {
  for (let start = 0; start < size; start += CHUNK) {
    const count = Math.min(CHUNK, size - start);
    visit(start, count);
    yield count;
  }
}
