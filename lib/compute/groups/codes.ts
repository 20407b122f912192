/** What all ways of grouping give, and what they share. */
import { currentBackend } from '../../backend/current.js';
import type { MaskedView } from '../../backend/types.js';
import { type DType, isInteger, NUMERIC } from '../../dtype/dtype.js';
import { axesInOrder, pickAlong } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { foldInto } from '../../operand/kernels.js';
import type { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { upTo } from '../../support/shape.js';

export interface Labels {
  /** The keys of the groups, in ascending order, along one axis. */
  readonly keys: View;
  /**
   * Shaped as the given keys, in an unsigned dtype of at most 32 bits: the position of each one's
   * group in `keys`, or the number of groups if it has none.
   */
  readonly codes: View;
}

/** Codes and positions have 32 bits, and one value is kept for "none". */
export const MOST_CODES = 2 ** 32 - 2;

export function requireCountable(what: string, count: number): void {
  if (count > MOST_CODES)
    throw rangeError('LIMIT', `there can be at most ${MOST_CODES} ${what}, got ${count}`);
}

/** The narrowest dtype for the codes of `count` groups. */
export function codeDType(count: number): DType {
  requireCountable('groups or bins', count);
  return count < 2 ** 8 ? NUMERIC.uint8 : count < 2 ** 16 ? NUMERIC.uint16 : NUMERIC.uint32;
}

/** A map can watch its integers for both extremes at once, and in their own width. */
function integerExtremes({ data, mask }: MaskedView): [least: View, most: View] | null {
  const [dtype, axes] = [data.dtype.native, axesInOrder(data, 'K')];
  const input = data.withAxes(axes);
  const extremes = unwrittenView(dtype.kind === 'u' ? NUMERIC.uint64 : NUMERIC.int64, [2]);
  currentBackend().map({
    kernel: 'logicalNot',
    dtype,
    inputs: [input],
    masks: mask ? [mask.withAxes(axes)] : [],
    masksNonFinite: false,
    underMask: 'computed',
    where: null,
    out: { data: unwrittenView(NUMERIC.bool, input.shape), mask: null },
    watch: { input: 0, extremes },
  });
  const [least, most] = [0, 1].map((i) => copyOf(pickAlong(extremes, 0, i), dtype));
  return integerIn(least) > integerIn(most) ? null : [least, most];
}

/** The least and the greatest valid number, as views of no axes, or null if there is none. */
export function extremesIn({ live, dtype }: Operand): [least: View, most: View] | null {
  if (live.data.size === 0) return null;
  if (isInteger(dtype)) return integerExtremes(live);
  const mask = zeroedView(NUMERIC.bool, []);
  const [least, most] = (['min', 'max'] as const).map((kernel) => {
    const data = zeroedView(dtype.native, []);
    foldInto({ data, mask }, live, { kernel, dtype: data.dtype, axes: upTo(live.data.ndim) });
    return data;
  });
  return firstElement(mask) ? null : [least, most];
}

/** The first element of a view of integers. */
export const integerIn = (view: View): bigint => BigInt(firstElement(view) as number | bigint);
