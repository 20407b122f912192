import { MaskedArray } from '../../ma/masked-array.js';
import type { Task } from '../../support/task.js';
import { type Progress, type Source, withSource } from '../source.js';
import { type Column, settle } from './column.js';
import type { Layout } from './layout.js';
import { type ReadCsvOptions, type Settings, settingsOf } from './options.js';
import { columnsFor, resultOfColumns } from './result.js';
import { readLayout, Scan } from './scan.js';
import { CELL_BYTES, fitText, requireSize, sizeLimit } from './size-limit.js';

/** Most files take one pass. Each further one is for the columns that changed their reading. */
export function* readColumns(
  source: Source,
  layout: Layout,
  settings: Settings,
  keepsCells = true,
): Task<Column[]> {
  const columns = columnsFor(layout, settings);
  const limit = sizeLimit(source, settings);
  let rows = 0;
  for (let pending = columns; pending.length > 0;) {
    rows = 0;
    for (const scan = new Scan(source, layout, settings); !scan.isDone;) {
      const grids = yield* scan.next();
      for (const { length } of grids) rows += length;
      requireSize(rows, columns.length, rows * columns.length * CELL_BYTES, limit);
      for (const column of pending) {
        for (const grid of grids) column.append(grid);
        if (!keepsCells) column.cells.clear();
      }
    }
    for (const column of pending)
      if (!column.isStale && !column.wanted && !column.cells.isConvincing) column.readAsText();
    if (!pending.some(({ isStale }) => isStale)) settle(columns, layout.delimiter, settings);
    pending = columns.filter(({ isStale }) => isStale);
    for (const column of pending) column.restart();
  }
  fitText(columns, rows, limit);
  return columns;
}

/** `readCsv` as a task. `onProgress` starts again from the top with each pass. */
export function* readCsvTask(
  file: unknown,
  options?: ReadCsvOptions,
  onProgress?: Progress,
): Task<MaskedArray> {
  const settings = settingsOf('readCsv', options);
  function* read(source: Source): Task<MaskedArray> {
    const layout = yield* readLayout(source, settings);
    const columns = yield* readColumns(source, layout, settings);
    return new MaskedArray(resultOfColumns(columns, layout, settings, sizeLimit(source, settings)));
  }
  return yield* withSource(file, read, { onProgress });
}
