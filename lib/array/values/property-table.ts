/** Reads the properties of many objects of one shape into columns, which are then stored a loop each. */
import { isRecordObject } from '../../scalar/record-elements.js';

export const TABLE_ROWS = 256;

/** The property `keys[k]` of row `i` is cell `k * TABLE_ROWS + i`. */
export class PropertyTable {
  /** NaN where the value is in `others`. */
  readonly numbers: Float64Array;
  readonly others: unknown[];

  constructor(readonly keys: readonly string[]) {
    this.numbers = new Float64Array(keys.length * TABLE_ROWS);
    this.others = new Array<unknown>(keys.length * TABLE_ROWS).fill(null);
  }

  /** Reads the values from `start` on, as long as they have just these keys. Gives their number. */
  read(values: readonly unknown[], start: number): number {
    const most = Math.min(TABLE_ROWS, values.length - start);
    let count = 0;
    while (count < most && this.#take(values[start + count], count)) count++;
    return count;
  }

  /** False unless the row has the keys, in their order. The engine reads fastest inside `for in`. */
  #take(row: unknown, position: number): boolean {
    if (!isRecordObject(row)) return false;
    const { keys, numbers, others } = this;
    let count = 0;
    for (const key in row) {
      if (key !== keys[count]) return false;
      const [value, at] = [row[key], count++ * TABLE_ROWS + position];
      numbers[at] = typeof value === 'number' ? value : NaN;
      if (Number.isNaN(numbers[at])) others[at] = value;
    }
    return count === keys.length;
  }
}
