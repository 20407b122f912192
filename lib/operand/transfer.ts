/** Moves bare views into each other, records field by field. */
import { currentBackend } from '../backend/current.js';
import type { Transfer } from '../backend/types.js';
import { convert } from '../backend/values/convert.js';
import { type DType, isNumeric } from '../dtype/dtype.js';
import { isFixedText, isRaw } from '../dtype/families.js';
import { isGapless } from '../dtype/structured.js';
import {
  axesInOrder,
  broadcastView,
  clobbers,
  fieldView,
  type Order,
  withNewAxes,
} from '../memory/layout.js';
import type { View } from '../memory/view.js';
import type { Overflow } from '../scalar/numeric-cast.js';
import { unwrittenView } from './allocate.js';
import { asBackendTransfers } from './routing.js';

/** The part of `view` that goes with the target's field number `index`, which is `target`. */
function partFor(view: View, index: number, target: View): View {
  const part = view.dtype.members ? fieldView(view, view.dtype.members[index]) : view;
  const missing = Math.max(target.ndim - part.ndim, 0);
  const padded = withNewAxes(part, view.ndim, target.shape.slice(view.ndim, view.ndim + missing));
  return broadcastView(padded, target.shape);
}

/**
 * Splits a transfer of records into one for each innermost field. Fields go by position, and a
 * source or a `where` without fields serves them all.
 */
export function leafTransfers(whole: Transfer): Transfer[] {
  const { from, to, where } = whole;
  const { members } = to.dtype;
  // An object or raw bytes stand for a whole record.
  if (from.dtype.kind === 'O' || to.dtype.kind === 'O' || isRaw(to.dtype)) return [whole];
  if (members === null) {
    const only = from.dtype.members?.[0];
    return only
      ? leafTransfers({ ...whole, from: broadcastView(fieldView(from, only), to.shape) })
      : [whole];
  }
  const isPlain = isGapless(to.dtype) && !to.dtype.hasobject && !where?.dtype.members;
  if (isPlain && from.dtype.equals(to.dtype)) return [whole];
  return members.flatMap((field, i) => {
    const part = fieldView(to, field);
    return leafTransfers({
      from: partFor(from, i, part),
      to: part,
      where: where && partFor(where, i, part),
    });
  });
}

/**
 * Runs transfers together, a block of rows at a time. They share their leading axes, for which
 * `axes` gives the order of the walk, and none may clobber the source of another.
 */
export function runTransfers(
  transfers: readonly Transfer[],
  axes: readonly number[],
  overflow: Overflow = 'default',
): void {
  if (transfers.length === 0) return;
  const walked = (view: View): View => view.withAxes(view.shape.map((_, i) => axes[i] ?? i));
  const moves: Transfer[] = [];
  for (const leaf of transfers.flatMap(leafTransfers)) {
    const routed = asBackendTransfers(leaf);
    if (routed === null) convert(leaf);
    for (const { from, to, where } of routed ?? []) {
      moves.push({ from: walked(from), to: walked(to), where: where && walked(where) });
    }
  }
  const rows = axes.reduce((count, axis) => count * transfers[0].to.shape[axis], 1);
  currentBackend().copy(moves, rows, overflow);
}

/** Casts `from`, broadcast, into `to`, as if through a copy. The cast must be one that exists. */
export function transfer(
  to: View,
  from: View,
  where: View | null = null,
  overflow?: Overflow,
): void {
  const prepared = (view: View): View => broadcastView(apartFrom(to, view), to.shape);
  const whole = { from: prepared(from), to, where: where && prepared(where) };
  runTransfers([whole], axesInOrder(to, 'K'), overflow);
}

/** Fills a new view with `flagged` where `flags` is true, and with `clear` elsewhere. */
export function blend(to: View, flags: View, flagged: View, clear: View): View {
  const axes = axesInOrder(to, 'K');
  const transfers = [
    { from: broadcastView(clear, to.shape), to, where: null },
    { from: broadcastView(flagged, to.shape), to, where: broadcastView(flags, to.shape) },
  ];
  // Together they take one pass, but a cast through JavaScript would not wait for its turn.
  const { dtype } = flagged;
  if (dtype.equals(to.dtype) || (isNumeric(dtype) && isNumeric(to.dtype)))
    runTransfers(transfers, axes);
  else for (const each of transfers) runTransfers([each], axes);
  return to;
}

/** A packed copy, cast to `dtype`. */
export function copyOf(
  view: View,
  dtype = view.dtype,
  order: Order = 'K',
  overflow?: Overflow,
): View {
  const copy = unwrittenView(dtype, view.shape, axesInOrder(view, order));
  transfer(copy, view, null, overflow);
  return copy;
}

/** `input`, or a copy of it if writing to `out` could change it too soon. */
export function apartFrom(out: View, input: View): View {
  return clobbers(out, input) ? copyOf(input) : input;
}

/** Whether the cast goes through for every value, so that it may run on masked data too. */
export function cannotFail(from: DType, to: DType): boolean {
  const holdsNumbers = ({ base }: DType): boolean =>
    base.members?.every(({ dtype }) => holdsNumbers(dtype)) ?? isNumeric(base);
  const isResize = isFixedText(to) && from.kind === to.kind;
  return from.native.equals(to.native) || isResize || (holdsNumbers(from) && holdsNumbers(to));
}
