/** Views that repeat their elements. */
import type { ArrayInput } from '../../array/inputs.js';
import { type ArrayState, rootClassOf } from '../../array/state.js';
import { broadcastView } from '../../memory/layout.js';
import { checkBoolean, checkOptions, isPlainObject } from '../../support/options.js';
import {
  checkShape,
  checkSize,
  commonShape,
  sameShape,
  type Shape,
  type ShapeLike,
} from '../../support/shape.js';
import { shapeable } from './arguments.js';
import type { ArrayFrom } from './types.js';

export interface BroadcastOptions {
  /** True keeps the class of an instance of a subclass. A mask is kept in any case. */
  readonly subok?: boolean;
}

function checkSubok(caller: string, options: BroadcastOptions | undefined): boolean {
  return checkBoolean('subok', checkOptions(caller, options, ['subok']).subok, false);
}

function broadcast(array: ArrayState, shape: Shape, subok: boolean): ArrayState {
  checkSize(shape, array.itemsize);
  const operand = array.operand.map((view) => broadcastView(view, shape));
  return array.derive(operand, subok ? undefined : rootClassOf(operand));
}

/** A view of the given shape, which is read-only for good. */
export function broadcastTo<A extends ArrayInput>(
  array: A,
  shape: ShapeLike,
  options?: BroadcastOptions,
): ArrayFrom<A> {
  const subok = checkSubok('broadcastTo', options);
  return broadcast(shapeable(array), checkShape(shape), subok).locked() as ArrayFrom<A>;
}

/** The shape that all of these broadcast to. */
export function broadcastShapes(...shapes: ShapeLike[]): number[] {
  return commonShape(shapes.map(checkShape));
}

type Broadcast<List> = { [I in keyof List]: ArrayFrom<List[I]> };

/** Views of one shape. Those whose shape had to change are read-only for good. */
export function broadcastArrays<List extends ArrayInput[]>(
  ...arrays: [...List, Required<BroadcastOptions>]
): Broadcast<List>;
export function broadcastArrays<List extends ArrayInput[]>(...arrays: List): Broadcast<List>;
export function broadcastArrays(...inputs: unknown[]): unknown {
  const options = isPlainObject(inputs.at(-1)) ? (inputs.pop() as BroadcastOptions) : undefined;
  const subok = checkSubok('broadcastArrays', options);
  const arrays = inputs.map(shapeable);
  const shape = commonShape(arrays.map((array) => array.shape));
  return arrays.map((array) => {
    const view = broadcast(array, shape, subok);
    return sameShape(array.shape, shape) ? view : view.locked();
  });
}
