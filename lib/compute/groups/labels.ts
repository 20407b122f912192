/** Which group each key belongs to. */
import { toOperand } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import { NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { copyOf } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import type { Timedelta64 } from '../../scalar/time.js';
import { unique } from '../ordering/unique.js';

export interface Labels {
  /** The keys of the groups, in ascending order, along one axis. */
  readonly keys: View;
  /**
   * Shaped as the given keys, in an unsigned dtype of at most 32 bits: the position of each one's
   * group in `keys`, or the number of groups if it has none.
   */
  readonly codes: View;
}

/** The options of `groupBy`. */
export interface GroupOptions {
  /** The edges of intervals, in ascending order. Each holds its left edge, and the last both. */
  readonly bins?: ArrayInput;
  /** The width of intervals: a number, a `Timedelta64`, or text such as '5m' or '1M'. */
  readonly every?: number | bigint | string | Timedelta64;
  /** Where an interval of `every` starts. The default is 0, or the start of 1970. */
  readonly origin?: ArrayInput;
}

/** What `Groups` is to the functions that take one in place of keys. */
export class Grouping {
  readonly #labels: Labels;

  /** @internal */
  constructor(labels: Labels) {
    this.#labels = labels;
  }

  /** @internal */
  get labels(): Labels {
    return this.#labels;
  }
}

/** `given` is an array of keys, an object of several, or a `Groups`. */
export function labelsOf(given: unknown, _options: GroupOptions = {}): Labels {
  if (given instanceof Grouping) return given.labels;
  const operand = toOperand(given);
  const [values, inverse] = unique(operand, { axis: null, equalNan: true, extras: ['inverse'] });
  return {
    keys: without(values.data, values.liveMask),
    codes: copyOf(inverse.data, NUMERIC.uint32),
  };
}
