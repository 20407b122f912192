/** The static types of `rec`: fields as properties, and the fields that options spell. */
import type { TagOfInput } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import type { ElementOf, RecordView } from '../../array/record-view.js';
import type { BaseOf, DTypeTag, FieldName, FieldTag, Struct, Subarray } from '../../dtype/names.js';
import type { DTypeLike, TagOf, Trim, TypedArray } from '../../dtype/spec.js';
import type { NDArray } from '../../ndarray/ndarray.js';

/** Members that the declarations leave out, but that a field cannot replace either. */
type Inherited = keyof typeof Object.prototype | '__proto__';
type Internal = 'operand' | 'target' | 'viewing' | 'locked' | 'inherit' | 'derive';
type Hooks = 'restartedWith' | 'arrayFinalize';

type FreeName<D, Taken> =
  string extends FieldName<D> ? never : Exclude<FieldName<D>, Taken | Inherited>;

type Column<D extends DTypeTag> = D extends Struct<object> ? RecArray<D> : NDArray<D>;

type Value<D extends DTypeTag> = D extends Subarray
  ? Column<BaseOf<D>>
  : D extends Struct<object>
    ? RecRecord<D>
    : ElementOf<D>;

/** One record of a `RecArray`. Its fields are properties, which read and write the array. */
export type RecRecord<D extends DTypeTag = Struct> = {
  [Name in FreeName<D, keyof RecordView>]: Value<FieldTag<D, Name>>;
} & RecordView<D, 'plain'>;

interface RecMethods<D extends DTypeTag> {
  get(...indices: (number | bigint)[]): RecRecord<D>;
  item(index?: number | bigint | readonly number[]): RecRecord<D>;
  /** As for `tolist`, the static type takes the records to lie along one axis. */
  [Symbol.iterator](): IterableIterator<RecRecord<D>>;
  field<Name extends FieldName<D>>(name: Name): Column<BaseOf<FieldTag<D, Name>>>;
}

/** A structured array whose fields are also properties, unless a member has the name. */
export type RecArray<D extends DTypeTag = Struct> = {
  [Name in FreeName<D, keyof NDArray | Internal | Hooks>]: Column<BaseOf<FieldTag<D, Name>>>;
} & RecMethods<D> &
  NDArray<D>;

type Split<S> = S extends `${infer Head},${infer Rest}`
  ? [Trim<Head>, ...Split<Rest>]
  : string extends S
    ? string[]
    : Trim<S> extends ''
      ? []
      : [Trim<S>];

type Items<T> = T extends string ? Split<T> : T;
type NamesIn<O> = O extends { readonly names: infer Names extends {} } ? Items<Names> : [];

type Named<Tags, Names> = number extends (Tags | Names)['length' & keyof (Tags | Names)]
  ? Struct
  : Struct<{
      -readonly [
        I in keyof Tags & `${number}` as I extends keyof Names ? Names[I] & string : `f${I}`
      ]: Tags[I];
    }>;

type TagsOfSpecs<Specs> = { [I in keyof Specs]: TagOf<Specs[I]> };
type TagsOfInputs<Inputs> = { [I in keyof Inputs]: TagOfInput<Inputs[I]> };

/** The dtype that the options `O` spell, or `Inferred`. */
export type Stated<O, Inferred> = Extract<
  O extends { readonly dtype: infer S extends DTypeLike }
    ? TagOf<S>
    : O extends { readonly formats: infer Formats extends {} }
      ? Formats extends `${string}(${string}`
        ? Struct
        : Named<TagsOfSpecs<Items<Formats>>, NamesIn<O>>
      : Inferred,
  DTypeTag
>;

export type OfColumns<Columns, O> = Named<TagsOfInputs<Columns>, NamesIn<O>>;

type TagOfValue<T> = T extends readonly (infer Item)[]
  ? Subarray<T extends Item ? TagOfInput<T> : TagOfValue<Item>>
  : TagOfInput<T>;

export type OfRows<Rows, O> =
  Rows extends AnyArray<infer D extends Struct<object>>
    ? D
    : Rows extends readonly (infer Row)[]
      ? Row extends readonly (readonly unknown[])[]
        ? OfRows<Row, O>
        : Row extends readonly unknown[]
          ? Named<{ [I in keyof Row]: TagOfValue<Row[I]> }, NamesIn<O>>
          : Row extends RecordView<infer D>
            ? D
            : Struct<{ -readonly [Name in keyof Row & string]: TagOfValue<Row[Name]> }>
      : Struct;

export type OfAny<A, O> = A extends readonly (AnyArray | TypedArray)[]
  ? OfColumns<A, O>
  : OfRows<A, O>;
