/** Elements that arrays of indices pick out of an operand, described once for reading and writing. */
import type { PickRequest } from '../../backend/types.js';
import { isGapless } from '../../dtype/structured.js';
import { broadcastView, fieldView, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { keptAxes } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { reshapedWithoutCopy } from '../../operand/reshape.js';
import { commonShape, type Shape, sizeOf, upTo } from '../../support/shape.js';
import { checkPositions, coordinatesOf } from './positions.js';

export interface AxisIndex {
  /** int64. Negative ones count from the end. */
  readonly positions: Operand;
  /** The axis as the caller counts it, for errors. */
  readonly axis: number;
}

export interface Picks {
  /** The shape of what is picked. */
  readonly shape: Shape;
  /** It has the axes of `shape`, and then one for each index. */
  readonly source: Operand;
  /** They broadcast to `shape`. */
  readonly indices: readonly AxisIndex[];
}

/** Picks along `axes`. The indices broadcast, and their axes go before number `at` of the others. */
export function picksAlong(
  operand: Operand,
  axes: readonly number[],
  indices: readonly AxisIndex[],
  at: number,
): Picks {
  const others = keptAxes(operand.data.ndim, axes);
  const block = commonShape(indices.map(({ positions }) => positions.shape));
  const source = operand.map((view) => withNewAxes(view.withAxes([...others, ...axes]), at, block));
  const trailing = others.slice(at).fill(1);
  return {
    shape: source.shape.slice(0, others.length + block.length),
    source,
    indices: indices.map(({ positions, axis }) => ({
      positions: positions.map((view) => withNewAxes(view, view.ndim, trailing)),
      axis,
    })),
  };
}

/** Picks by C-order position among the elements of the first `count` axes. */
export function flatPicks(operand: Operand, positions: Operand, count = operand.data.ndim): Picks {
  const leading = operand.shape.slice(0, count);
  const merged = reshapedWithoutCopy(operand, [sizeOf(leading), ...operand.shape.slice(count)]);
  if (merged) return picksAlong(merged, [0], [{ positions, axis: 0 }], 0);
  checkPositions(positions, sizeOf(leading), 0);
  const indices = coordinatesOf(positions.data, leading).map((data, axis) => ({
    positions: new Operand(data, positions.mask),
    axis,
  }));
  return picksAlong(operand, upTo(count), indices, 0);
}

/** Throws if an index is out of range. As in NumPy, those that broadcast to nothing are not. */
export function checkBounds({ shape, source, indices }: Picks): void {
  if (sizeOf(commonShape(indices.map(({ positions }) => positions.shape))) === 0) return;
  indices.forEach(({ positions, axis }, i) =>
    checkPositions(positions, source.shape[shape.length + i], axis),
  );
}

/** Flags the picks that have a masked index, or gives null if none can. */
export function maskedPicks({ shape, indices }: Picks): View | null {
  const flags = unionOf(...indices.map(({ positions }) => positions.liveMask));
  return flags && broadcastView(flags, shape);
}

/** The kernels move whole items, so records with gaps, which may hide other fields, go by field. */
export function gaplessParts(request: PickRequest): PickRequest[] {
  const { array, indices, items } = request;
  if (isGapless(items.dtype)) return [request];
  return (items.dtype.members ?? []).flatMap((field) => {
    const [whole, part] = [fieldView(array, field), fieldView(items, field)];
    const axes = upTo(whole.ndim);
    const picked = axes.splice(items.ndim, indices.length);
    return gaplessParts({
      array: whole.withAxes([...axes, ...picked]),
      indices: indices.map((view) => withNewAxes(view, view.ndim, part.shape.slice(view.ndim))),
      items: part,
    });
  });
}
