/** Chunks of a CSV file. A first pass, which keeps no cell, gives the dtype that `readCsv` would. */
import type { Operand } from '../../operand/operand.js';
import { rangeError } from '../../support/errors.js';
import { sizeOf } from '../../support/shape.js';
import type { Task } from '../../support/task.js';
import type { Settings } from '../csv/options.js';
import { readColumns } from '../csv/read.js';
import { resultOfColumns } from '../csv/result.js';
import { readLayout, Scan } from '../csv/scan.js';
import { CELL_BYTES, sizeLimit } from '../csv/size-limit.js';
import type { Source } from '../source.js';
import { CHUNK_BYTES, type ChunkedFile, rowsPerChunk } from './chunked.js';

/** A chunk has a cost for each column, which only enough rows make up for. */
const FEWEST_ROWS = 256;
const MOST_BYTES = 2 ** 26;

export function* chunkedCsv(source: Source, settings: Settings): Task<ChunkedFile> {
  const layout = yield* readLayout(source, settings);
  const columns = yield* readColumns(source, layout, settings, false);
  for (const { cells } of columns) cells.conclude();
  const limit = sizeLimit(source, settings);
  const { dtype, shape } = resultOfColumns(columns, layout, settings, limit);
  const rowBytes = Math.max(dtype.itemsize * sizeOf(shape.slice(1)), columns.length * CELL_BYTES);
  const isWide = columns.length * CELL_BYTES * FEWEST_ROWS > CHUNK_BYTES;
  const fewestRows = isWide ? Math.min(FEWEST_ROWS, Math.floor(MOST_BYTES / rowBytes)) : 1;

  function takeChunk(): Operand {
    const chunk = resultOfColumns(columns, layout, settings, limit);
    for (const { cells } of columns) cells.clear();
    if (chunk.dtype.equals(dtype) && !columns.some(({ isStale }) => isStale)) return chunk;
    const causes = 'the file changed while it was being read, or a dtype lacks its size or unit';
    throw rangeError('FILE', `the chunks differ in dtype: ${causes}`);
  }

  return function* (range, visit) {
    const { start, stop } = range;
    const size = Math.max(rowsPerChunk(range, rowBytes), range.rows ?? fewestRows);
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
