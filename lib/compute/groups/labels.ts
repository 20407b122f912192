/** Which group each key belongs to. */
import { toOperand } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import { structOf } from '../../dtype/structured.js';
import { unwrittenView } from '../../operand/allocate.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import type { Timedelta64 } from '../../scalar/time.js';
import { locate, quote, rangeError, typeError } from '../../support/errors.js';
import { isPlainObject } from '../../support/options.js';
import { sameShape, showShape } from '../../support/shape.js';
import { labelsByBins } from './bins.js';
import { type Labels, requireCountable } from './codes.js';
import { distinctOf } from './distinct.js';
import { labelsByStep } from './every.js';

export type { Labels } from './codes.js';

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

function toKeys(given: unknown): Operand {
  const keys = toOperand(given);
  requireCountable('keys', keys.data.size);
  return keys;
}

/** Several keys, which become the fields of records. */
function labelsByName(given: Readonly<Record<string, unknown>>): Labels {
  const names = Object.keys(given);
  if (names.length === 0) throw rangeError('ARGUMENT', 'keys must have at least one array, got {}');
  const parts = names.map((name) => {
    try {
      return toKeys(given[name]);
    } catch (error) {
      throw locate(error, `key ${quote(name)}`);
    }
  });
  const odd = parts.findIndex(({ shape }) => !sameShape(shape, parts[0].shape));
  if (odd >= 0) {
    const [first, other] = [0, odd].map(
      (i) => `${showShape(parts[i].shape)} for ${quote(names[i])}`,
    );
    throw rangeError('SHAPE', `keys must have one shape, got ${first} and ${other}`);
  }
  const { keys, codes } = distinctOf(parts);
  const dtype = structOf(names.map((name, i) => ({ name, dtype: keys[i].dtype })));
  const records = new Operand(unwrittenView(dtype, keys[0].shape));
  names.forEach((name, i) => transfer(records.field(name).data, keys[i]));
  return { keys: records.data, codes };
}

/** `given` is an array of keys, an object of several, or a `Groups`. */
export function labelsOf(given: unknown, options: GroupOptions = {}): Labels {
  const { bins = null, every = null, origin = null } = options;
  if (bins !== null && every !== null) throw rangeError('ARGUMENT', 'pass bins or every, not both');
  if (origin !== null && every === null)
    throw rangeError('ARGUMENT', 'origin needs every, which is missing');
  if (given instanceof Grouping || isPlainObject(given)) {
    if (bins === null && every === null)
      return given instanceof Grouping ? given.labels : labelsByName(given);
    const got = given instanceof Grouping ? 'groups' : 'an object of several';
    throw typeError(
      'ARGUMENT',
      `${bins === null ? 'every' : 'bins'} needs one array of keys, got ${got}`,
    );
  }
  const operand = toKeys(given);
  if (bins !== null) return labelsByBins(operand, bins);
  if (every !== null) return labelsByStep(operand, every, origin);
  const { keys, codes } = distinctOf([operand]);
  return { keys: keys[0], codes };
}
