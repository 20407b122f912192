import { NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { sortedPositions } from '../order/merge-sort.js';
import { orderingOf } from '../order/ordering.js';
import { offsetReaderOf } from '../stream/items.js';
import { maskReaderOf, writerOf } from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';

/** Numbers the distinct keys from 0, in the order of a sort, for which -0 is 0 and NaN is NaN. */
export interface LabelRequest {
  /** The parts of each key, the most significant first. They take any dtype without fields. */
  readonly columns: readonly View[];
  readonly mask: View | null;
  /** If not 0, there is one column, whose valid keys are integers from 0 to below this. */
  readonly span: number;
  /** The number of each key, or `count` where it is masked. uint32, unless there is a span. */
  readonly codes: View;
  /** Starts with the C-order position at which each number first occurs. The rest stays as it is. */
  readonly firsts: View;
  /** One element: how many keys are distinct. */
  readonly count: View;
}

/** Repeats of so many keys are spared the sort. There is a limit, since keys can be made to collide. */
const MOST_REMEMBERED = 2 ** 14;
const MASKED = 2 ** 32 - 1;

export function* label(request: LabelRequest): Work {
  const { size } = request.codes;
  const columns = request.columns.map((view) => ({
    view,
    ordering: orderingOf(view.dtype),
    readOffsets: offsetReaderOf(view),
    keys: [] as unknown[],
  }));
  const readMask = maskReaderOf([request.mask], null, size);
  const remembered = new Map<unknown, number>();
  // For each element, its entry among those to be sorted; and for each entry, its position.
  const [entries, positions] = [new Uint32Array(size), new Uint32Array(size)];
  let entryCount = 0;
  yield* inChunks(size, (start, count) => {
    const masked = readMask(start, count);
    const offsets = columns.map(({ readOffsets }) => readOffsets(start, count));
    for (let i = 0; i < count; i++) {
      entries[start + i] = MASKED;
      if (masked[i]) continue;
      const parts = columns.map(({ view, ordering }, k) =>
        ordering.keyAt(view.memory, offsets[k][i]),
      );
      entries[start + i] = remembered.get(parts[0]) ?? entryCount;
      if (entries[start + i] < entryCount) continue;
      if (parts.length === 1 && remembered.size < MOST_REMEMBERED)
        remembered.set(parts[0], entryCount);
      parts.forEach((part, k) => columns[k].keys.push(part));
      positions[entryCount++] = start + i;
    }
  });

  const compare = (a: number, b: number): number => {
    for (const { ordering, keys } of columns) {
      const order = ordering.compare(keys[a], keys[b]);
      if (order !== 0) return order;
    }
    return 0;
  };
  const order = yield* sortedPositions(entryCount, compare);
  const [writeCodes, writeFirsts, writeCount] = [request.codes, request.firsts, request.count].map(
    (view) => writerOf(view, NUMERIC.float64),
  );
  const ranks = new Uint32Array(entryCount);
  let distinct = 0;
  yield* inChunks(entryCount, (start, count) => {
    const firsts = [];
    for (let i = start; i < start + count; i++) {
      if (i === 0 || compare(order[i - 1], order[i]) !== 0) firsts.push(positions[order[i]]);
      ranks[order[i]] = distinct + firsts.length - 1;
    }
    if (distinct + firsts.length <= request.firsts.size)
      writeFirsts(distinct, firsts.length, firsts);
    distinct += firsts.length;
  });
  writeCount(0, 1, [distinct]);
  yield* inChunks(size, (start, count) => {
    const some = entries.subarray(start, start + count);
    writeCodes(
      start,
      count,
      some.map((entry) => (entry === MASKED ? distinct : ranks[entry])),
    );
  });
}
