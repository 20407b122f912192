/** What all distributions share: the option `size`, parameters that broadcast, and the result. */
import { typedArrayOf } from '../array/bytes.js';
import { toOperand } from '../array/convert.js';
import { wrap } from '../array/state.js';
import { requireCast } from '../dtype/casting.js';
import { NUMERIC } from '../dtype/dtype.js';
import type { DTypeTag } from '../dtype/names.js';
import { broadcastView } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import type { NDArray } from '../ndarray/ndarray.js';
import { firstElement, unwrittenView } from '../operand/allocate.js';
import { requireUnmasked } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { copyOf } from '../operand/transfer.js';
import { checkShape, commonShape, type Shape, type ShapeLike } from '../support/shape.js';

export interface SizeOption {
  /** The shape of the result. The default is that of the parameters, or one value for scalars. */
  readonly size?: ShapeLike | null;
}

type Lone = number | bigint | boolean | null | undefined;

/** `One` if the options `O` give no size and no array, and otherwise an array of `D`. */
export type Sampled<O, One, D extends DTypeTag> = O extends { readonly size: ShapeLike }
  ? NDArray<D>
  : [O[Exclude<keyof O, 'size' | 'dtype'>]] extends [Lone]
    ? [Extract<O['size' & keyof O], ShapeLike>] extends [never]
      ? One
      : One | NDArray<D>
    : NDArray<D>;

/** The shape that `size` asks for, or null for one value. The parameters must broadcast to it. */
export function sampleShape(size: unknown, parameters: readonly View[] = []): Shape | null {
  if (size === undefined || size === null) {
    const common = commonShape(parameters.map(({ shape }) => shape));
    return common.length === 0 ? null : common;
  }
  const shape = checkShape(size);
  for (const parameter of parameters) broadcastView(parameter, shape);
  return shape;
}

/** Real numbers as float64. */
export function toReals(name: string, input: unknown): View {
  const data = requireUnmasked(name, toOperand(input));
  requireCast(name, data.dtype, NUMERIC.float64, 'same_kind');
  return data.dtype === NUMERIC.float64 ? data : copyOf(data, NUMERIC.float64);
}

/** New float64 elements, all of which `fill` must write. */
export function drawnDoubles(shape: Shape, fill: (values: Float64Array) => void): View {
  const view = unwrittenView(NUMERIC.float64, shape);
  fill(typedArrayOf(view, true) as Float64Array);
  return view;
}

/** An array, or its only element if no shape was asked for. */
export function sampleOf(view: View, shape: Shape | null): unknown {
  return shape === null ? firstElement(view) : wrap(new Operand(view));
}
