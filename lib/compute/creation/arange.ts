import { scalarAt } from '../../array/elements.js';
import type { Checked, TagOfInput } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Kind } from '../../array/kinds.js';
import { isArray, wrap } from '../../array/state.js';
import type { DTypeTag, SignedName } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike, TagOption } from '../../dtype/spec.js';
import { requireUnmasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import type { Scalar } from '../../scalar/element.js';
import { show, typeError } from '../../support/errors.js';
import { checkOptions, isPlainObject, type NoOptions } from '../../support/options.js';
import type { MaskSettings } from './filled.js';
import { arange as rangeOf } from './ranges.js';

export interface ArangeOptions {
  /** The default comes from the types of the bounds: float64 for numbers and int64 for bigints. */
  readonly dtype?: DTypeLike | null;
}

/** A scalar, or an array of no axes. */
type Bound = Scalar | AnyArray;

type Leading<Tags extends DTypeTag, Order> = Order extends [
  infer Head extends DTypeTag,
  ...infer Rest,
]
  ? Head extends Tags
    ? Head
    : Leading<Tags, Rest>
  : Tags extends 'bool' | SignedName | 'uint8' | 'uint16' | 'uint32'
    ? 'int64'
    : 'float64';

type TagOfBounds<Bounds> =
  DTypeTag extends TagOfInput<Bounds>
    ? DTypeTag
    : Leading<
        TagOfInput<Bounds>,
        ['datetime64', 'timedelta64', 'clongdouble', 'complex128', 'longdouble', 'float64']
      >;

type Ranged<K extends Kind, O, Bounds> = ArrayOf<K, TagOption<O, TagOfBounds<Bounds>>>;

export interface Arange<Floor extends Kind = 'plain'> {
  /** Values from `start` up to but without `stop`, `step` apart. Numbers give float64. */
  <
    A extends Bound,
    B extends Bound,
    C extends Bound,
    const O extends ArangeOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
  >(
    start: A,
    stop: B,
    step: C,
    options?: Checked<O, ArangeOptions & MaskSettings<Floor>>,
  ): Ranged<Floor, O, A | B | C>;
  /** Values from `start` up to but without `stop`, 1 apart. Numbers give float64. */
  <
    A extends Bound,
    B extends Bound,
    const O extends ArangeOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
  >(
    start: A,
    stop: B,
    options?: Checked<O, ArangeOptions & MaskSettings<Floor>>,
  ): Ranged<Floor, O, A | B>;
  /**
   * Values from 0 up to but without `stop`, 1 apart. A number gives float64, and a bigint int64.
   */
  <
    A extends Bound,
    const O extends ArangeOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
  >(
    stop: A,
    options?: Checked<O, ArangeOptions & MaskSettings<Floor>>,
  ): Ranged<Floor, O, A>;
}

function scalarOf(bound: unknown): unknown {
  if (!isArray(bound) || bound.ndim > 0) return bound;
  return scalarAt(new Operand(requireUnmasked('a bound of arange', bound.operand)));
}

/**
 * Values from `start`, or 0, up to but without `stop`, `step` apart.
 *
 * @example
 * arange(3).dtype.name; // => float64
 * arange(10, 0, -4, { dtype: 'int32' }).tolist(); // => [ 10, 6, 2 ]
 */
export const arange = function arange(...args: unknown[]): unknown {
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  const given = isPlainObject(args.at(-1)) ? (args.pop() as ArangeOptions) : undefined;
  const wanted = optionalDType(checkOptions('arange', given, ['dtype']).dtype);
  const [first, second = null, step = null] = args.map(scalarOf);
  if (args.length === 0 || args.length > 3)
    throw typeError('ARGUMENT', `arange takes stop, or start, stop and step; got ${show(args)}`);
  const [start, stop] = second === null ? [null, first] : [first, second];
  return wrap(new Operand(rangeOf([start, stop, step], wanted)));
} as Arange;
