/** What functions accept as arrays, and the dtype and kind that each input has in static types. */
import type { DTypeTag } from '../dtype/names.js';
import type { Promoted, PromotedWeak } from '../dtype/promoted.js';
import type { SpelledOptions, TagOfTypedArray, TypedArray } from '../dtype/spec.js';
import type { Complex } from '../scalar/complex.js';
import type { Scalar } from '../scalar/element.js';
import type { LongDouble } from '../scalar/long-double.js';
import type { Masked } from '../scalar/masked.js';
import type { Datetime64, Timedelta64 } from '../scalar/time.js';
import type { Exact } from '../support/options.js';
import type { AnyArray, Kind, OfKind } from './kinds.js';

/** What stands for a masked element in a list. */
export type Gap = Masked | null | undefined;

/** An array, a typed array, a scalar, or nested lists of them. Records may be objects. */
export type ArrayInput = AnyArray | TypedArray | Scalar | Gap | object | readonly ArrayInput[];

/** The dtype that `array(input)` has. */
export type TagOfInput<A, Whole = A> = A extends AnyArray<infer D> ? D : TagOfValues<Whole>;

type TagOfValues<A> = ArrayInput extends A
  ? DTypeTag
  : [Exclude<Leaf<A>, Gap>] extends [never]
    ? 'float64'
    : TagOfLeaf<Exclude<Leaf<A>, Gap>>;

/** `Seen` ends the descent into a list type that holds itself, as that of `tolist` does. */
type Leaf<A, Seen = never> = ArrayInput extends A
  ? A
  : A extends Seen
    ? never
    : A extends readonly (infer Item)[]
      ? Leaf<Item, Seen | A>
      : A;

type TagOfLeaf<A> =
  A extends AnyArray<infer D>
    ? D
    : A extends TypedArray
      ? TagOfTypedArray<A>
      : A extends number
        ? 'float64'
        : A extends bigint
          ? 'int64'
          : A extends boolean
            ? 'bool'
            : A extends LongDouble
              ? 'longdouble'
              : A extends Complex<LongDouble>
                ? 'clongdouble'
                : A extends Complex
                  ? 'complex128'
                  : A extends string
                    ? 'str'
                    : A extends Datetime64 | Date
                      ? 'datetime64'
                      : A extends Timedelta64
                        ? 'timedelta64'
                        : DTypeTag;

/** Whether an input gives a masked result. With `Floor` 'masked', as in `ma`, all do. */
export type KindOf<A, Floor extends Kind = 'plain'> = Floor extends 'masked'
  ? Floor
  : A extends OfKind<infer K>
    ? K
    : A extends number | bigint
      ? 'plain'
      : ArrayInput extends A
        ? Kind
        : [Extract<Leaf<A>, Gap | OfKind<'masked'>>] extends [never]
          ? 'plain'
          : 'masked';

type Weak = number | bigint | Complex;

/** A `number` that is not a literal may turn out to be integral or not. */
type WeakKindOf<A> = A extends bigint
  ? 'i'
  : A extends number
    ? number extends A
      ? 'i' | 'f'
      : `${A}` extends `${bigint}`
        ? 'i'
        : 'f'
    : 'c';

/** The dtype that two inputs promote to, with JavaScript scalars weak beside arrays. */
export type CommonTag<A, B> = [A] extends [Weak]
  ? [B] extends [Weak]
    ? Promoted<TagOfInput<A>, TagOfInput<B>>
    : PromotedWeak<TagOfInput<B>, WeakKindOf<A>>
  : [B] extends [Weak]
    ? PromotedWeak<TagOfInput<A>, WeakKindOf<B>>
    : Promoted<TagOfInput<A>, TagOfInput<B>>;

/** The options `O`, unless one of them, or a literal dtype among them, is misspelt. */
export type Checked<O, Known> = Exact<O, Known> & SpelledOptions<O>;

/** The array that the options `O` pass as `out`, or `Otherwise`. */
export type OutOr<O, Otherwise> = O extends { readonly out: infer Out extends AnyArray }
  ? Out
  : Otherwise;

/** Whether rows can hold a gap, at any depth. */
type HasGap<T> = unknown extends T
  ? false
  : T extends Gap | OfKind<'masked'>
    ? true
    : T extends readonly unknown[]
      ? HasGap<Leaf<T>>
      : T extends Readonly<Record<string, unknown>>
        ? HasGap<T[keyof T]>
        : false;

export type KindOfRows<Row> =
  true extends HasGap<Row[keyof Row] | Extract<Row, Gap>> ? 'masked' : 'plain';

/** What the functions of `ma` that make arrays take besides. */
export type MaskSettings<Floor extends Kind> = Floor extends 'masked'
  ? { readonly fillValue?: ArrayInput; readonly hardmask?: boolean }
  : unknown;
