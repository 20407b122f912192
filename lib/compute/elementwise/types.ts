/** The options of the elementwise functions, and the static types of their results. */
import type {
  ArrayInput,
  Checked,
  CommonTag,
  KindOf,
  MaskSettings,
  OutOr,
  TagOfInput,
} from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind, OfKind } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import type { MAPS, UfuncName } from '../../backend/fallback/maps/table.js';
import type { Casting } from '../../dtype/casting.js';
import type { DTypeTag, FloatName, IntegerName, PartOf, TextName } from '../../dtype/names.js';
import type { Averaged, Floated, Promoted, PromotedWeak } from '../../dtype/promoted.js';
import type { DTypeLike, TagOption, TypedArray } from '../../dtype/spec.js';
import type { Order } from '../../memory/layout.js';
import type { NoOptions } from '../../support/options.js';

export interface UfuncOptions {
  /** An array to write to, which is then returned. It may be one of the inputs. */
  readonly out?: AnyArray | null;
  /** Bools that broadcast to the result. Elsewhere `out` stays as it was, and a new array is 0. */
  readonly where?: ArrayInput;
  /** The dtype to compute in. For scalars, their format. */
  readonly dtype?: DTypeLike | null;
  /** Which casts of the inputs, and to `out`, to allow. The default is 'same_kind'. */
  readonly casting?: Casting;
  /** The layout of a new result. The default, 'K', follows the inputs. */
  readonly order?: Order;
  /** False gives an NDArray or MaskedArray, not an instance of a subclass. */
  readonly subok?: boolean;
}

export interface PairOptions extends Omit<UfuncOptions, 'out'> {
  /** An array, or null, for each of the two results. */
  readonly out?: readonly [AnyArray | null, AnyArray | null] | null;
}

export type RoundOptions = Pick<UfuncOptions, 'out'>;

export interface AngleOptions {
  /** Degrees, and not radians. */
  readonly deg?: boolean;
}

export interface CloseOptions {
  /** The tolerance as a share of |b|. The default is 1e-5. */
  readonly rtol?: ArrayInput;
  /** The tolerance that is added to that. The default is 1e-8. */
  readonly atol?: ArrayInput;
  /** Whether NaN counts as equal to NaN. */
  readonly equalNan?: boolean;
}

export interface AllcloseOptions extends CloseOptions {
  /** Whether masked elements count as close, which is the default, or make the answer false. */
  readonly maskedEqual?: boolean;
}

/** The dtype of a result, by each rule, when the inputs have the common dtype `D`. */
interface Rules<D extends DTypeTag> {
  same: D;
  difference: D;
  compared: 'bool';
  logical: 'bool';
  classified: 'bool';
  averaged: Averaged<D>;
  floated: Floated<D>;
  numeric: D extends 'bool' ? 'int8' : D;
  floored: D extends 'bool' ? 'int8' : D;
  rounded: D extends 'bool' ? 'float16' : D;
  part: PartOf<D>;
  angle: PartOf<Floated<PromotedWeak<D, 'i'>>>;
}

export type Rule = keyof Rules<DTypeTag>;

/** Every rule that gives no bools keeps a float. Saying so lets the compiler use a type parameter's constraint. */
type TagBy<R extends Rule, D extends DTypeTag> = R extends 'compared' | 'logical' | 'classified'
  ? 'bool'
  : D extends FloatName
    ? D
    : Rules<D>[R] extends infer Tag extends DTypeTag
      ? Tag
      : never;

/** The results that two times of one kind give, where they are not of that kind. */
interface OfTimes {
  difference: 'timedelta64';
  averaged: 'float64';
  floored: 'int64';
}

/** Beside a datetime, text stands for one. */
type Dated<Tags> = 'datetime64' extends Tags ? Exclude<Tags, TextName> : Tags;

type TimeTag<R extends Rule, Tags, Otherwise extends DTypeTag> = Tags[] extends
  'datetime64'[] | 'timedelta64'[]
  ? R extends keyof OfTimes
    ? OfTimes[R]
    : Extract<Tags, DTypeTag>
  : Otherwise;

/** A function of floats takes each array of integers to a float by itself. */
type AnyPairTag<R extends Rule, A, B> = (
  [R, A | B] extends ['floated', AnyArray<IntegerName> | TypedArray]
    ? Promoted<Floated<TagOfInput<A>>, Floated<TagOfInput<B>>>
    : TimeTag<R, Dated<TagOfInput<A> | TagOfInput<B>>, CommonTag<A, B>>
) extends infer Tag extends DTypeTag
  ? Tag
  : never;

type Usual = 'float32' | 'float64';

type Wider<D, Other, Otherwise> = Other extends 'float64'
  ? Other
  : Other extends 'float32'
    ? D
    : Otherwise;

type UsualOr<R extends Rule, D, A, B, Whole = B> = D extends Usual
  ? B extends number | bigint
    ? D
    : B extends AnyArray<infer Other>
      ? Wider<D, Other, AnyPairTag<R, A, Whole>>
      : AnyPairTag<R, A, Whole>
  : AnyPairTag<R, A, Whole>;

/**
 * The usual floats have a shortcut, which the compiler can follow for a type parameter. To follow
 * the whole table through a chain of calls would take it minutes.
 */
type PairTag<R extends Rule, A, B> = [A] extends [OfKind]
  ? UsualOr<R, TagOfInput<A>, A, B>
  : AnyPairTag<R, A, B>;

type Many = OfKind | TypedArray | readonly unknown[];

/**
 * An element if the inputs `All` are all scalars, and otherwise an array. The first, `A`, is also
 * tested alone, which the compiler can do for a type parameter.
 */
export type Elementwise<A, K extends Kind, D extends DTypeTag, All = A> = A extends Many
  ? ArrayOf<K, D>
  : [Extract<All, Many>] extends [never]
    ? ElementOf<D, K>
    : ArrayOf<K, D>;

export type UnaryResult<R extends Rule, A, O, Floor extends Kind = 'plain'> = OutOr<
  O,
  Elementwise<A, KindOf<A, Floor>, TagBy<R, TagOption<O, TagOfInput<A>>>>
>;

export type BinaryResult<R extends Rule, A, B, O, Floor extends Kind = 'plain'> = OutOr<
  O,
  Elementwise<
    A,
    Joined<KindOf<A, Floor>, KindOf<B>>,
    TagBy<R, TagOption<O, PairTag<R, A, B>>>,
    A | B
  >
>;

type Unbounded = null | undefined;
type BoundKind<B> = [B] extends [Unbounded] ? 'plain' : KindOf<Exclude<B, Unbounded>>;
type Bounded<D extends DTypeTag, B> = [B] extends [Unbounded]
  ? D
  : PairTag<'same', AnyArray<D>, Exclude<B, Unbounded>>;

/** A scalar bound is weak beside the other bound too. */
type Clipped<D extends DTypeTag, Min, Max> = [Min] extends [number | bigint]
  ? Bounded<Bounded<D, Max>, Min>
  : Bounded<Bounded<D, Min>, Max>;

export type ClipResult<A, Min, Max, O, Floor extends Kind = 'plain'> = OutOr<
  O,
  Elementwise<
    A,
    Joined<KindOf<A, Floor>, Joined<BoundKind<Min>, BoundKind<Max>>>,
    TagOption<O, Clipped<TagOfInput<A>, Min, Max>>,
    A | Min | Max
  >
>;

export type UnaryFunction<R extends Rule, Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  const O extends UfuncOptions = NoOptions,
>(
  x: A,
  options?: Checked<O, UfuncOptions>,
) => UnaryResult<R, A, O, Floor>;

export type BinaryFunction<R extends Rule, Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends UfuncOptions = NoOptions,
>(
  x1: A,
  x2: B,
  options?: Checked<O, UfuncOptions>,
) => BinaryResult<R, A, B, O, Floor>;

/** A unary function as a method of an array of `D` and kind `K`. */
export type UnaryMethod<R extends Rule, D extends DTypeTag, K extends Kind> = <
  const O extends UfuncOptions = NoOptions,
>(
  options?: Checked<O, UfuncOptions>,
) => OutOr<O, ArrayOf<K, TagBy<R, TagOption<O, D>>>>;

/** A binary function as a method of an array of `D` and kind `K`. */
export type BinaryMethod<R extends Rule, D extends DTypeTag, K extends Kind> = <
  B extends ArrayInput,
  const O extends UfuncOptions = NoOptions,
>(
  other: B,
  options?: Checked<O, UfuncOptions>,
) => OutOr<O, ArrayOf<Joined<K, KindOf<B>>, TagBy<R, TagOption<O, PairTag<R, AnyArray<D>, B>>>>>;

export type ClipMethod<D extends DTypeTag, K extends Kind> = <
  Min extends ArrayInput = null,
  Max extends ArrayInput = null,
  const O extends UfuncOptions = NoOptions,
>(
  min?: Min,
  max?: Max,
  options?: Checked<O, UfuncOptions>,
) => OutOr<
  O,
  ArrayOf<Joined<K, Joined<BoundKind<Min>, BoundKind<Max>>>, TagOption<O, Clipped<D, Min, Max>>>
>;

export type RoundMethod<D extends DTypeTag, K extends Kind> = <
  const O extends RoundOptions = NoOptions,
>(
  decimals?: number,
  options?: Checked<O, RoundOptions>,
) => OutOr<O, ArrayOf<K, TagBy<'rounded', D>>>;

type RowOf<Name extends UfuncName> = (typeof MAPS)[Name];

/** The type of an elementwise function, from its row. With `Floor` 'masked', every result is masked. */
export type UfuncFunction<
  Name extends UfuncName,
  Floor extends Kind = 'plain',
> = RowOf<Name>['arity'] extends 1
  ? UnaryFunction<RowOf<Name>['rule'], Floor>
  : BinaryFunction<RowOf<Name>['rule'], Floor>;

/** The functions that take more, or other, arguments. */
export interface OtherFunctions<Floor extends Kind> {
  readonly divmod: <
    A extends ArrayInput,
    B extends ArrayInput,
    const O extends PairOptions = NoOptions,
  >(
    x1: A,
    x2: B,
    options?: Checked<O, PairOptions>,
  ) => [
    quotient: BinaryResult<'floored', A, B, Omit<O, 'out'>, Floor>,
    remainder: BinaryResult<'numeric', A, B, Omit<O, 'out'>, Floor>,
  ];
  readonly round: <A extends ArrayInput, const O extends RoundOptions = NoOptions>(
    x: A,
    decimals?: number,
    options?: Checked<O, RoundOptions>,
  ) => UnaryResult<'rounded', A, O, Floor>;
  readonly clip: <
    A extends ArrayInput,
    Min extends ArrayInput = null,
    Max extends ArrayInput = null,
    const O extends UfuncOptions = NoOptions,
  >(
    x: A,
    min?: Min,
    max?: Max,
    options?: Checked<O, UfuncOptions & MaskSettings<Floor>> & MaskSettings<Floor>,
  ) => ClipResult<A, Min, Max, O, Floor>;
  readonly real: <A extends ArrayInput>(z: A) => UnaryResult<'part', A, NoOptions, Floor>;
  readonly imag: OtherFunctions<Floor>['real'];
  readonly angle: <A extends ArrayInput>(
    z: A,
    options?: AngleOptions,
  ) => UnaryResult<'angle', A, NoOptions, Floor>;
  readonly isclose: <A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: CloseOptions,
  ) => BinaryResult<'compared', A, B, NoOptions, Floor>;
  readonly allclose: (a: ArrayInput, b: ArrayInput, options?: AllcloseOptions) => boolean;
  readonly arrayEqual: (
    a: ArrayInput,
    b: ArrayInput,
    options?: Pick<CloseOptions, 'equalNan'>,
  ) => boolean;
}
