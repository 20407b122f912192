/** Chunks of a CSV file. A first pass, which keeps no cell, gives the dtype that `readCsv` would. */
import type { Operand } from '../../ops/operand.js';
import { rangeError } from '../../support/errors.js';
import { sizeOf } from '../../support/shape.js';
import type { Task } from '../../support/task.js';
import type { Settings } from '../csv/options.js';
import { readColumns } from '../csv/read.js';
import { resultOfColumns } from '../csv/result.js';
import { readLayout, Scan } from '../csv/scan.js';
import type { Source } from '../source.js';
import { type ChunkedFile, rowsPerChunk } from './chunked.js';

/** While it is parsed, a cell takes at least this much. */
const CELL_BYTES = 16;

export function* chunkedCsv(source: Source, settings: Settings): Task<ChunkedFile> {
  const layout = yield* readLayout(source, settings);
  const columns = yield* readColumns(source, layout, settings, false);
  for (const { cells } of columns) cells.conclude();
  const { dtype, shape } = resultOfColumns(columns, layout, settings);
  const rowBytes = Math.max(dtype.itemsize * sizeOf(shape.slice(1)), columns.length * CELL_BYTES);

  function takeChunk(): Operand {
    const chunk = resultOfColumns(columns, layout, settings);
    for (const { cells } of columns) cells.clear();
    if (chunk.dtype.equals(dtype) && !columns.some(({ isStale }) => isStale)) return chunk;
    const causes = 'the file changed while it was being read, or a dtype lacks its size or unit';
    throw rangeError('FILE', `the chunks differ in dtype: ${causes}`);
  }

  return function* (range, visit) {
    const [{ start, stop }, size] = [range, rowsPerChunk(range, rowBytes)];
    let [passed, held] = [0, 0];
    for (const scan = new Scan(source, layout, settings); !scan.isDone && passed < stop;) {
      for (const grid of yield* scan.next()) {
        const end = Math.min(grid.length, stop - passed);
        for (let from = Math.max(start - passed, 0); from < end;) {
          const to = Math.min(end, from + size - held);
          const part = grid.slice(from, to);
          for (const column of columns) column.append(part);
          [held, from] = [(held + to - from) % size, to];
          if (held === 0) yield* visit(takeChunk());
        }
        passed += grid.length;
      }
    }
    if (held > 0) yield* visit(takeChunk());
  };
}
