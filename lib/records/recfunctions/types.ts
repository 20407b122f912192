/** The static types of results. Where names are not literals, the fields are unknown. */
import type { TagOfInput } from '../../array/inputs.js';
import type { ArrayOf, Kind } from '../../array/kinds.js';
import type { DTypeTag, ScalarName, Struct, Subarray } from '../../dtype/names.js';
import type { Promoted } from '../../dtype/promoted.js';
import type { DTypeLike, TagOf } from '../../dtype/spec.js';
import type { RecArray } from '../rec/index.js';

type Known<Fields> = Struct<{ [Name in keyof Fields]: Fields[Name] }>;
type FieldsOf<D> = D extends Struct<infer Fields> ? Fields : never;
type IsUnknown<D> = [D] extends [Struct<infer Fields>]
  ? object extends Fields
    ? true
    : false
  : true;
type Option<O, Name extends string, Default> = O extends { readonly [_ in Name]: infer Value }
  ? Value
  : Default;

type KindFor<UsesMask, Default extends Kind> = UsesMask extends boolean
  ? UsesMask extends true
    ? 'masked'
    : 'plain'
  : Default;

/** The array that the options `O` ask for. */
export type Presented<O, Default extends Kind, D extends DTypeTag> = O extends {
  readonly asrecarray: true;
}
  ? RecArray<D>
  : ArrayOf<KindFor<Option<O, 'usemask', undefined>, Default>, D>;

type Without<D, Name> =
  D extends Subarray<infer Base>
    ? Subarray<Without<Base, Name>>
    : D extends Struct<infer Fields>
      ? Struct<{
          [Key in keyof Fields as Key extends Name ? never : Key]: Without<Fields[Key], Name>;
        }>
      : D;

export type Dropped<
  D,
  Names,
  Name = Names extends string ? Names : Names extends Iterable<infer Item> ? Item : never,
> = string extends Name ? Struct : Extract<Without<D, Name>, DTypeTag>;

type WithNames<D, Names> =
  D extends Subarray<infer Base>
    ? Subarray<WithNames<Base, Names>>
    : D extends Struct<infer Fields>
      ? Struct<{
          [Key in keyof Fields as Key extends keyof Names ? Names[Key] & string : Key]: WithNames<
            Fields[Key],
            Names
          >;
        }>
      : D;

export type Renamed<D, Names> =
  Names extends ReadonlyMap<string, string>
    ? Struct
    : string extends Names[keyof Names]
      ? Struct
      : Extract<WithNames<D, Names>, DTypeTag>;

/** Data of several axes makes a subarray, which `field` does not show in its type. */
type NewTag<Data, Spec> = Spec extends undefined | null
  ? TagOfInput<Data>
  : Spec extends readonly unknown[]
    ? DTypeTag
    : Spec extends DTypeLike
      ? TagOf<Spec>
      : DTypeTag;

type NewFields<Names, Data, Spec> = Names extends readonly string[]
  ? {
      [I in keyof Names & `${number}` as Names[I] & string]: NewTag<
        I extends keyof Data ? Data[I] : Data,
        Spec
      >;
    }
  : Record<Names & string, NewTag<Data, Spec>>;

export type Appended<D, Names, Data, O> = string extends (
  Names extends readonly (infer Name)[] ? Name : Names
)
  ? Struct
  : IsUnknown<D> extends true
    ? Struct
    : Known<FieldsOf<D> & NewFields<Names, Data, Option<O, 'dtypes', null>>>;

type AnyKey<Union> = Union extends unknown ? keyof Union : never;
type At<Union, Key> = Union extends unknown ? Union[Key & keyof Union] : never;

/** `D` is the union of the dtypes of the arrays. */
export type Stacked<D extends DTypeTag, O> = [D] extends [ScalarName]
  ? Option<O, 'autoconvert', false> extends false
    ? D
    : DTypeTag
  : [D] extends [Struct<object>]
    ? Struct<{
        [Key in AnyKey<FieldsOf<D>>]: Option<O, 'autoconvert', false> extends false
          ? At<FieldsOf<D>, Key>
          : DTypeTag;
      }>
    : DTypeTag;

type Common<A, B> = [A, B] extends [B, A]
  ? A
  : Promoted<Extract<A, DTypeTag>, Extract<B, DTypeTag>>;

type Postfixed<Own, Other, Key, Postfix> = {
  [
    Name in Exclude<keyof Own, Key> & string as Name extends keyof Other
      ? `${Name}${Postfix & string}`
      : Name
  ]: Own[Name];
};

export type JoinedFields<
  Left,
  Right,
  Key extends string,
  O,
  L = FieldsOf<Left>,
  R = FieldsOf<Right>,
> = true extends IsUnknown<Left> | IsUnknown<Right>
  ? Struct
  : Known<
      { [Name in Key]: Common<At<L, Name>, At<R, Name>> } & Postfixed<
        L,
        R,
        Key,
        Option<O, 'r1postfix', '1'>
      > &
        Postfixed<R, L, Key, Option<O, 'r2postfix', '2'>>
    >;

type Leaves<D> =
  D extends Subarray<infer Base>
    ? Leaves<Base>
    : D extends Struct<infer Fields>
      ? string extends keyof Fields
        ? DTypeTag
        : object extends Fields
          ? DTypeTag
          : Leaves<Fields[keyof Fields]>
      : D;

type IfSingle<Tag, All = Tag> = Tag extends ScalarName
  ? [All] extends [Tag]
    ? Tag
    : DTypeTag
  : DTypeTag;

/** The dtype of all the values in records, if they have just one. */
export type CommonValue<D> = IfSingle<Leaves<D>>;

export type Structured<Value extends DTypeTag, O> = O extends {
  readonly names: readonly (infer Name extends string)[];
}
  ? Struct<Record<Name, Value>>
  : Struct<Record<string, Value>>;
