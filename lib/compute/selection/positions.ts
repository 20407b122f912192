/** Arithmetic on positions, which are int64. */
import { NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView, zeroedView } from '../../operand/allocate.js';
import { calculate } from '../../operand/integers.js';
import { foldInto } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { checkIndex, type Slice } from '../../operand/slicing.js';
import { type Shape, upTo } from '../../support/shape.js';
import { exactProgression } from '../creation/progression.js';

/** What becomes of a position that is out of range. */
export type Mode = 'raise' | 'wrap' | 'clip';

const { int64 } = NUMERIC;

/** The least and the greatest of the valid positions, or none. */
export function extremesOf({ live }: Operand): bigint[] {
  const found = { data: zeroedView(int64, []), mask: zeroedView(NUMERIC.bool, []) };
  const extremes = (['min', 'max'] as const).map((kernel) => {
    foldInto(found, live, { kernel, dtype: int64, axes: upTo(live.data.ndim) });
    return firstElement(found.data) as bigint;
  });
  return firstElement(found.mask) ? [] : extremes;
}

/** Throws if a valid position is not on an axis of `extent`. Negative ones count from the end. */
export function checkPositions(positions: Operand, extent: number, axis: number): void {
  for (const extreme of extremesOf(positions)) checkIndex(extreme, extent, axis);
}

/** Positions brought onto an axis of `extent`, unless the mode is 'raise' or the axis is empty. */
export function confined(positions: Operand, extent: number, mode: Mode): Operand {
  if (mode === 'raise' || extent === 0) return positions;
  const { data, mask } = positions;
  if (mode === 'wrap') return new Operand(calculate('remainder', data, extent), mask);
  return new Operand(calculate('minimum', calculate('maximum', data, 0), extent - 1), mask);
}

/** For each axis of `shape`, the indices of the elements at C-order positions, which are in range. */
export function coordinatesOf(positions: View, shape: Shape): View[] {
  const coordinates: View[] = [];
  let rest = positions;
  for (let axis = shape.length; axis-- > 1;) {
    const quotient = calculate('floorDivide', rest, shape[axis]);
    coordinates.unshift(calculate('subtract', rest, calculate('multiply', quotient, shape[axis])));
    rest = quotient;
  }
  return shape.length === 0 ? [] : [rest, ...coordinates];
}

/** The positions that a slice stands for on an axis of `extent`. */
export function positionsIn(slice: Slice, extent: number): Operand {
  const [start, count, step] = slice.resolve(extent);
  const [first, gap] = [start, count > 1 ? step : 1].map((value) => scalarView(int64, value));
  return new Operand(exactProgression(count, first, gap));
}
