/** Copies that repeat a whole array. */
import type { ArrayInput } from '../../array/inputs.js';
import { checkCount, refuseOptions } from '../../support/options.js';
import { checkIntegers, checkShape, type ShapeLike } from '../../support/shape.js';
import { shapeable } from './arguments.js';
import { cycled, tiled } from './tile.js';
import type { Rearranged } from './types.js';

/** Copies of an array side by side, `reps` of them along each of the last axes. */
export function tile<A extends ArrayInput>(a: A, reps: ShapeLike): Rearranged<A> {
  refuseOptions('tile', arguments[2]);
  const array = shapeable(a);
  const counts = checkIntegers('reps', reps).map((count) => checkCount('reps', count));
  return array.derive(array.operand.rebuild((view) => tiled(view, counts)));
}

/** A new array of any shape, filled with the elements of `a` over and over; or zeros if it has none. */
export function resize<A extends ArrayInput>(a: A, newShape: ShapeLike): Rearranged<A> {
  refuseOptions('resize', arguments[2]);
  const [array, shape] = [shapeable(a), checkShape(newShape)];
  return array.derive(array.operand.rebuild((view) => cycled(view, shape)));
}
