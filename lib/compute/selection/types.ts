/** The options of the functions that pick elements, and the static types of their results. */
import type {
  ArrayInput,
  Checked,
  CommonTag,
  Gap,
  KindOf,
  OutOr,
  TagOfInput,
} from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind } from '../../array/kinds.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { Promoted, Summed } from '../../dtype/promoted.js';
import type { DTypeLike, TagOption } from '../../dtype/spec.js';
import type { NoOptions } from '../../support/options.js';
import type { IndexArray, IndexItem } from './indexing.js';
import type { Mode } from './positions.js';

export interface AxisOptions {
  /** The default works on all elements in C order, as if the array had one axis. */
  readonly axis?: number | null;
}

export interface AlongAxisOptions {
  /** The default is the last axis. Null works on all elements in C order. */
  readonly axis?: number | null;
}

export interface PutOptions {
  /** An index out of range throws ('raise', the default), wraps around, or moves to the nearer end. */
  readonly mode?: Mode;
}

interface OutOptions {
  /** An array of the result's shape to write to, which is then returned. */
  readonly out?: AnyArray | null;
}

export interface CompressOptions extends AxisOptions, OutOptions {}
export interface TakeOptions extends CompressOptions, PutOptions {}
export interface ChooseOptions extends PutOptions, OutOptions {}

export interface DiagonalOptions {
  /** How far above the main diagonal, or below it if negative. The default is 0. */
  readonly offset?: number;
  /** The axis of the rows. The default is 0. */
  readonly axis1?: number;
  /** The axis of the columns. The default is 1. */
  readonly axis2?: number;
}

export interface TraceOptions extends DiagonalOptions, OutOptions {
  /** The dtype that the elements are cast to, and that of the result. */
  readonly dtype?: DTypeLike | null;
}

/** A copy of elements of `A`. It is masked if `A` is, or the input `B` beside it. */
export type Picked<A, Floor extends Kind, B = 0> = ArrayOf<
  Joined<KindOf<A, Floor>, KindOf<B>>,
  TagOfInput<A>
>;

export type Traced<D extends DTypeTag, K extends Kind, O> = OutOr<
  O,
  ArrayOf<K, TagOption<O, Summed<D>>>
>;

/** The dtype that two choices have in common. A masked element has none of its own. */
type EitherTag<X, Y> = [X] extends [Gap]
  ? TagOfInput<Y>
  : [Y] extends [Gap]
    ? TagOfInput<X>
    : CommonTag<X, Y>;

/** Every dtype that the choices can promote to. Weak scalars count only if there is nothing else. */
type ChoiceTag<C> = C extends readonly (infer Item)[]
  ? [Exclude<Item, Gap | number>] extends [never]
    ? 'float64'
    : [Extract<Item, number>] extends [never]
      ? Promoted<TagOfInput<Item>, TagOfInput<Item>>
      : CommonTag<Exclude<Item, number>, number>
  : TagOfInput<C>;

export type Chosen<K extends Kind, C, O> = OutOr<O, ArrayOf<Joined<K, KindOf<C>>, ChoiceTag<C>>>;

export type TakeFunction<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  I extends ArrayInput,
  const O extends TakeOptions = NoOptions,
>(
  a: A,
  indices: I,
  options?: Checked<O, TakeOptions>,
) => OutOr<O, Picked<A, Floor, I>>;

export type TakeAlongAxisFunction<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  I extends ArrayInput,
>(
  a: A,
  indices: I,
  options?: AlongAxisOptions,
) => Picked<A, Floor, I>;

export type RepeatFunction<Floor extends Kind = 'plain'> = <A extends ArrayInput>(
  a: A,
  repeats: IndexArray,
  options?: AxisOptions,
) => Picked<A, Floor>;

export type CompressFunction<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  const O extends CompressOptions = NoOptions,
>(
  condition: ArrayInput,
  a: A,
  options?: Checked<O, CompressOptions>,
) => OutOr<O, Picked<A, Floor>>;

export type ChooseFunction<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  C extends ArrayInput,
  const O extends ChooseOptions = NoOptions,
>(
  a: A,
  choices: C,
  options?: Checked<O, ChooseOptions>,
) => Chosen<KindOf<A, Floor>, C, O>;

export interface WhereFunction<Floor extends Kind = 'plain'> {
  /** For each axis, the indices of the elements that are true, as `nonzero` gives them. */
  (condition: ArrayInput): ArrayOf<'plain', 'int64'>[];
  /**
   * `x` where `condition` is true and `y` elsewhere, masked where `condition` is. All three
   * broadcast.
   *
   * @example
   * where(ma.array([true, false, null]), [1, 2, 3], 0).tolist(); // => [ 1, 0, null ]
   */
  <C extends ArrayInput, X extends ArrayInput, Y extends ArrayInput>(
    condition: C,
    x: X,
    y: Y,
  ): ArrayOf<Joined<KindOf<C, Floor>, Joined<KindOf<X>, KindOf<Y>>>, EitherTag<X, Y>>;
}

export type InsertFunction<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  V extends ArrayInput,
>(
  a: A,
  before: NonNullable<IndexItem>,
  values: V,
  options?: AxisOptions,
) => Picked<A, Floor, V>;

export type DeleteFunction<Floor extends Kind = 'plain'> = <A extends ArrayInput>(
  a: A,
  which: NonNullable<IndexItem>,
  options?: AxisOptions,
) => Picked<A, Floor>;

export type DiagonalFunction<Floor extends Kind = 'plain'> = <A extends ArrayInput>(
  a: A,
  options?: DiagonalOptions,
) => Picked<A, Floor>;

export type TraceFunction<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  const O extends TraceOptions = NoOptions,
>(
  a: A,
  options?: Checked<O, TraceOptions>,
) => Traced<TagOfInput<A>, KindOf<A, Floor>, O>;

export type Positions = ArrayOf<'plain', 'int64'>;
