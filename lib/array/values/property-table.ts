/**
 * Reads the properties of many objects of one shape into columns.
 *
 * A place in the code that reads `row[key]` is as fast as `row.x` while it has met only one key.
 * Any other way puts each fraction in a new box, for the collector to clear away. Without `eval` no
 * places can be added, so this module keeps a stock of them and deals them out by key.
 */
import { isRecordObject } from '../../scalar/record-elements.js';

type Row = Readonly<Record<string, unknown>>;
type Reader = (table: PropertyTable, at: number, rows: readonly Row[], ...keys: string[]) => void;

const KEYS_PER_READER = 3;

/** Equal on purpose: each is three places. */
// prettier-ignore
const READERS: readonly Reader[] = [
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
  (table, at, rows, a, b, c) => { for (const row of rows) table.keep(at++, row[a], row[b], row[c]); },
];

const dealt = new Map<string, Reader>();

/** Once the stock has run out, all other keys share the last reader, which is then slower. */
function readerFor(keys: readonly string[]): Reader {
  const id = JSON.stringify(keys);
  const reader = dealt.get(id) ?? READERS[dealt.size];
  if (dealt.size < READERS.length - 1) dealt.set(id, reader);
  return reader;
}

function hasKeysInOrder(row: object, keys: readonly string[]): boolean {
  let count = 0;
  for (const key in row) if (count === keys.length || key !== keys[count++]) return false;
  return count === keys.length;
}

export const TABLE_ROWS = 256;

/** The property `keys[k]` of row `i` is cell `k * TABLE_ROWS + i`. */
export class PropertyTable {
  /** NaN where the value is in `others`. */
  readonly numbers: Float64Array;
  readonly others: unknown[];

  readonly #groups: { readonly keys: readonly string[]; readonly read: Reader }[] = [];

  constructor(readonly keys: readonly string[]) {
    for (let first = 0; first < keys.length; first += KEYS_PER_READER) {
      // A short group is filled up with its last key.
      const group = [0, 1, 2].map((k) => keys[Math.min(first + k, keys.length - 1)]);
      this.#groups.push({ keys: group, read: readerFor(group) });
    }
    const size = this.#groups.length * KEYS_PER_READER * TABLE_ROWS;
    this.numbers = new Float64Array(size);
    this.others = new Array<unknown>(size).fill(null);
  }

  /** Reads the values from `start` on, as long as they have just these keys. Gives their number. */
  read(values: readonly unknown[], start: number): number {
    const { keys } = this;
    const last = Math.min(start + TABLE_ROWS, values.length);
    let end = start;
    for (; end < last; end++) {
      const row = values[end];
      if (!isRecordObject(row) || !hasKeysInOrder(row, keys)) break;
    }
    if (end === start) return 0;
    const rows = values.slice(start, end) as Row[];
    for (const [i, group] of this.#groups.entries())
      group.read(this, i * KEYS_PER_READER * TABLE_ROWS, rows, ...group.keys);
    return rows.length;
  }

  /** For readers. */
  keep(at: number, a: unknown, b: unknown, c: unknown): void {
    const { numbers, others } = this;
    keepOne(numbers, others, at, a);
    keepOne(numbers, others, at + TABLE_ROWS, b);
    keepOne(numbers, others, at + 2 * TABLE_ROWS, c);
  }
}

function keepOne(numbers: Float64Array, others: unknown[], at: number, value: unknown): void {
  if (typeof value === 'number') {
    numbers[at] = value;
    if (Number.isNaN(value)) others[at] = NaN;
  } else {
    numbers[at] = NaN;
    others[at] = value;
  }
}
