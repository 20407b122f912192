/** New arrays that hold one value throughout. */
import { requireInputs, toArray, toOperand } from '../../array/convert.js';
import type { ArrayInput, Checked, KindOf, MaskSettings, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf, Joined, Kind } from '../../array/kinds.js';
import { rootClassOf, wrap } from '../../array/state.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import type { BaseOf, DTypeTag } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike, TagOption } from '../../dtype/spec.js';
import { axesInOrder, checkOrder, type Order, withNewAxes } from '../../memory/layout.js';
import { flagView } from '../../operand/allocate.js';
import * as fill from '../../operand/fill.js';
import { elementMask } from '../../operand/masks.js';
import type { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { named } from '../../support/named.js';
import { checkBoolean, checkOptions, type NoOptions } from '../../support/options.js';
import { checkShape, sameShape, type Shape, type ShapeLike } from '../../support/shape.js';

export interface CreationOptions {
  /** The default is float64, or for `full` the dtype of the value. */
  readonly dtype?: DTypeLike | null;
  readonly order?: 'C' | 'F';
}

export interface LikeOptions {
  readonly dtype?: DTypeLike | null;
  /** The default, 'K', follows the layout of the given array. */
  readonly order?: Order;
  /** False gives an NDArray or MaskedArray, not an instance of a subclass. */
  readonly subok?: boolean;
  /** Another shape. Nothing in it is masked. */
  readonly shape?: ShapeLike | null;
}

/** A new array of the dtype that the options `O` ask for, or else of `Default`. */
export type Created<K extends Kind, O, Default extends DTypeTag> = ArrayOf<
  K,
  BaseOf<TagOption<O, Default>>
>;

export type FromShape<Floor extends Kind = 'plain'> = <
  const O extends CreationOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
>(
  shape: ShapeLike,
  options?: Checked<O, CreationOptions & MaskSettings<Floor>>,
) => Created<Floor, O, 'float64'>;

export type Like<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  const O extends LikeOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
>(
  a: A,
  options?: Checked<O, LikeOptions & MaskSettings<Floor>>,
) => Created<KindOf<A, Floor>, O, TagOfInput<A>>;

type Maker = (blueprint: fill.Blueprint) => Operand;

const makeOnes: Maker = (blueprint) => fill.full(blueprint, fill.one());

function blueprintOf(shape: unknown, options: CreationOptions, dtype: DType): fill.Blueprint {
  return { dtype, shape: checkShape(shape), order: checkOrder(options.order, 'C', ['C', 'F']) };
}

function fromShape(name: string, make: Maker): FromShape {
  return named(name, (shape: unknown, given?: CreationOptions): unknown => {
    const options = checkOptions(name, given, ['dtype', 'order']);
    return wrap(make(blueprintOf(shape, options, optionalDType(options.dtype) ?? NUMERIC.float64)));
  }) as FromShape;
}

/** `made`, with the mask of `model` added to its own if it was made with that shape. */
function maskedLike(model: Operand, made: Operand, shape: Shape): Operand {
  if (model.mask === null) return made;
  const [result, flags] = [made.withMask(), model.liveMask];
  if (flags && sameShape(model.shape, shape)) {
    const where = made.dtype.equals(model.dtype) ? flags : elementMask(flags, 'any');
    const subarray = made.shape.slice(shape.length);
    transfer(result.mask, flagView(true), withNewAxes(where, shape.length, subarray));
  }
  return result;
}

function madeLike(name: string, a: unknown, given: LikeOptions | undefined, make: Maker): unknown {
  const options = checkOptions(name, given, ['dtype', 'order', 'subok', 'shape']);
  const [model, order] = [toArray(a), checkOrder(options.order, 'K')];
  const subok = checkBoolean('subok', options.subok, true);
  const shape = checkShape(options.shape ?? model.shape);
  const axes = axesInOrder(model.operand.data, order);
  const isFortran = order === 'F' || (order === 'A' && axes[0] > 0);
  const made = make({
    dtype: optionalDType(options.dtype) ?? model.dtype,
    shape,
    order: isFortran ? 'F' : shape.length === model.ndim ? axes : 'C',
  });
  const operand = maskedLike(model.operand, made, shape);
  return model.derive(operand, subok ? undefined : rootClassOf(operand));
}

function like(name: string, make: Maker): Like {
  return named(name, (a: unknown, given?: LikeOptions) => madeLike(name, a, given, make)) as Like;
}

/**
 * A new array of zeros, or of empty text.
 *
 * @example
 * zeros([2, 1], { dtype: 'int64' }).tolist(); // => [ [ 0n ], [ 0n ] ]
 */
export const zeros = fromShape('zeros', fill.zeros);
/** A new array of ones. */
export const ones = fromShape('ones', makeOnes);
/** A new array to write to. It holds zeros, and null for objects: never stale memory. */
export const empty = fromShape('empty', fill.empty);

/** Zeros with the shape, dtype, layout and mask of an array. */
export const zerosLike = like('zerosLike', fill.zeros);
/** Ones with the shape, dtype, layout and mask of an array. */
export const onesLike = like('onesLike', makeOnes);
/** As `empty`, with the shape, dtype, layout and mask of an array. */
export const emptyLike = like('emptyLike', fill.empty);

/** A new array that holds `fillValue`, which may be an array that broadcasts to the shape. */
export function full<V extends ArrayInput, const O extends CreationOptions = NoOptions>(
  shape: ShapeLike,
  fillValue: V,
  options?: Checked<O, CreationOptions>,
): Created<KindOf<V>, O, TagOfInput<V>>;
export function full(shape: unknown, fillValue: unknown, given?: CreationOptions): unknown {
  requireInputs('full', [fillValue]);
  const options = checkOptions('full', given, ['dtype', 'order']);
  const dtype = optionalDType(options.dtype);
  const value = toOperand(fillValue, dtype);
  return wrap(fill.full(blueprintOf(shape, options, dtype ?? value.dtype), value));
}

/** `fillValue` with the shape, dtype, layout and mask of an array. */
export function fullLike<
  A extends ArrayInput,
  V extends ArrayInput,
  const O extends LikeOptions = NoOptions,
>(
  a: A,
  fillValue: V,
  options?: Checked<O, LikeOptions>,
): Created<Joined<KindOf<A>, KindOf<V>>, O, TagOfInput<A>>;
export function fullLike(a: unknown, fillValue: unknown, options?: LikeOptions): unknown {
  requireInputs('fullLike', [fillValue]);
  return madeLike('fullLike', a, options, (blueprint) =>
    fill.full(blueprint, toOperand(fillValue, blueprint.dtype)),
  );
}
