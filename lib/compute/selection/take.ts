/** Picks along one axis. Indices are int64, negative ones count from the end, and masked ones give masked. */
import { broadcastView, withNewAxes } from '../../memory/layout.js';
import type { Operand } from '../../operand/operand.js';
import { rangeError } from '../../support/errors.js';
import { commonShape, showShape } from '../../support/shape.js';
import { gather } from './gather.js';
import { type Picks, picksAlong } from './picks.js';

export function slabPicks(operand: Operand, positions: Operand, axis: number): Picks {
  return picksAlong(operand, [axis], [{ positions, axis }], axis);
}

/** Each line of `positions` along `axis` picks from the matching line of `operand`. */
export function linePicks(operand: Operand, positions: Operand, axis: number): Picks {
  const { ndim } = operand.data;
  if (positions.data.ndim !== ndim) {
    const got = showShape(positions.shape);
    throw rangeError('SHAPE', `indices must have the array's ${ndim} dimensions, got shape ${got}`);
  }
  const shape = commonShape([operand.shape.with(axis, 1), positions.shape]);
  const order = shape.map((_, i) => (i === axis ? ndim : i));
  const source = operand.map((view) =>
    broadcastView(withNewAxes(view, ndim, [1]).withAxes([...order, axis]), [
      ...shape,
      view.shape[axis],
    ]),
  );
  return { shape, source, indices: [{ positions, axis }] };
}

/** A copy in which the axes of `positions` take the place of `axis`. */
export function take(operand: Operand, positions: Operand, axis: number): Operand {
  return gather(slabPicks(operand, positions, axis));
}

/** A copy with each line along `axis` in the order that the same line of `positions` gives. */
export function takeAlongAxis(operand: Operand, positions: Operand, axis: number): Operand {
  return gather(linePicks(operand, positions, axis));
}
