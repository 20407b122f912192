import { toArgument, toOperand } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import { resultOf } from '../../array/state.js';
import { isGap } from '../../array/values/nesting.js';
import { concatenate } from '../../compute/arranging/index.js';
import { arange } from '../../compute/creation/index.js';
import { withNewAxes } from '../../memory/layout.js';
import { type Argument, commonDType, operandIn } from '../../operand/arguments.js';
import { parseSlice, Slice } from '../../operand/slicing.js';
import { masked } from '../../scalar/masked.js';
import { rangeError, show } from '../../support/errors.js';
import { checkCount, checkOptions, isPlainObject } from '../../support/options.js';
import { checkDimensions, upTo } from '../../support/shape.js';
import { toMasked } from '../construction.js';
import type { MaskedArray } from '../masked-array.js';

export interface MrOptions {
  /** The axis to join along. The default is the first. */
  readonly axis?: number;
  /** Adds leading axes to each item until it has this many. The default is 1. */
  readonly ndmin?: number;
}

/** Null for a lone masked element, which has no dtype of its own. */
function toPart(item: unknown): Argument | null {
  if (isGap(item)) return null;
  const range = typeof item === 'string' ? parseSlice(item) : item;
  if (range !== '...' && !(range instanceof Slice)) return toArgument(range);
  if (range === '...' || range.stop === null)
    throw rangeError('ARGUMENT', `a range needs a stop, got ${show(String(range))}`);
  return arange(BigInt(range.start ?? 0), BigInt(range.stop), BigInt(range.step ?? 1)).operand;
}

/**
 * Joins arrays, scalars and ranges, as NumPy's `mr_` does. A string is a range of integers, and a
 * last argument that is a plain object holds options.
 *
 * @example
 * ma.mr([7, 8], ma.masked, '1:3').tolist(); // => [ 7, 8, null, 1, 2 ]
 */
export function mr(...items: (ArrayInput | Slice | MrOptions)[]): MaskedArray {
  const last = items.at(-1);
  const { axis = 0, ndmin = 1 } = checkOptions<MrOptions>(
    'mr',
    isPlainObject(last) ? last : undefined,
    ['axis', 'ndmin'],
  );
  const ndim = Math.max(checkCount('ndmin', ndmin), 1);
  checkDimensions(ndim);
  const parts = (isPlainObject(last) ? items.slice(0, -1) : items).map(toPart);
  const typed = parts.filter((part) => part !== null);
  const dtype = commonDType(typed.length > 0 ? typed : [0]);
  const arrays = parts.map((part, i) => {
    const operand = part === null ? toOperand(masked, dtype) : operandIn(dtype, part);
    const added = upTo(ndim - operand.data.ndim).fill(1);
    return resultOf(
      operand.map((view) => withNewAxes(view, 0, added)),
      [items[i]],
    );
  });
  return toMasked(concatenate(arrays, { axis }));
}
