/** The plain ways to go through an array. Each reads an element only when it gets there. */
import { elementAt } from '../../array/elements.js';
import type { ArrayState } from '../../array/state.js';
import { pickAlong } from '../../memory/layout.js';
import { typeError } from '../../support/errors.js';
import { type Shape, sizeOf } from '../../support/shape.js';

/** Moves `indices` on to the next element in C order, or from the last to the first. */
export function advance(indices: number[], shape: Shape): void {
  for (let axis = shape.length; axis-- > 0 && ++indices[axis] === shape[axis];) indices[axis] = 0;
}

/** What `read` makes of the indices of each element, in C order. It must not keep the list. */
export function* walk<T>(
  shape: Shape,
  read: (indices: readonly number[]) => T,
): Generator<T, void> {
  const indices = shape.map(() => 0);
  for (let left = sizeOf(shape); left > 0; left--) {
    yield read(indices);
    advance(indices, shape);
  }
}

export function slabsOf(array: ArrayState): Generator<unknown, void> {
  const { shape } = array.operand;
  if (shape.length === 0) {
    const error = typeError('SHAPE', 'an array of no axes cannot be iterated');
    // Vitest and Jest iterate whatever has an iterator before they compare properties, and would
    // pass the error on. They have no hook that a library can use, so go by their function's name.
    if (/\bat (\w+\.)?iterableEquality\b/.test(String(error.stack))) return walk([0], () => null);
    throw error;
  }
  if (shape.length === 1) return walk(shape, (indices) => elementAt(array, indices));
  return walk([shape[0]], ([i]) =>
    array.derive(array.operand.map((view) => pickAlong(view, 0, i))),
  );
}
