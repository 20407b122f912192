/** The ways to spell a dtype, and the static type that each literal spelling stands for. */
import type { DType } from './dtype.js';
import type { DTypeTag, NumericName, Struct, Subarray, TimeName } from './names.js';
import type { ALIASES, CHAR_ALIASES, TORCH_ALIASES, TYPED_ARRAYS } from './scalar-types.js';
import type { TimeUnit } from './time-steps.js';

// prettier-ignore
interface Codes {
  '?': 'bool'; b1: 'bool';
  b: 'int8'; i1: 'int8'; h: 'int16'; i2: 'int16'; i: 'int32'; i4: 'int32'; i8: 'int64';
  B: 'uint8'; u1: 'uint8'; H: 'uint16'; u2: 'uint16'; I: 'uint32'; u4: 'uint32'; u8: 'uint64';
  e: 'float16'; f2: 'float16'; f: 'float32'; f4: 'float32'; d: 'float64'; f8: 'float64';
  g: 'longdouble'; f16: 'longdouble'; float128: 'longdouble';
  F: 'complex64'; c8: 'complex64'; D: 'complex128'; c16: 'complex128';
  G: 'clongdouble'; c32: 'clongdouble'; complex256: 'clongdouble';
  V: 'void'; void: 'void'; O: 'object'; O8: 'object'; object: 'object'; object_: 'object';
  S: 'bytes'; c: 'bytes'; bytes: 'bytes'; bytes_: 'bytes';
  U: 'str'; str: 'str'; str_: 'str'; unicode: 'str'; T: 'string';
  M: 'datetime64'; M8: 'datetime64'; datetime64: 'datetime64';
  m: 'timedelta64'; m8: 'timedelta64'; timedelta64: 'timedelta64';
}

type Spellings = Codes &
  typeof ALIASES &
  typeof CHAR_ALIASES & { [Name in NumericName]: Name } & {
    [Name in NumericName as `torch.${Name}`]: Name;
  } & { [Name in keyof typeof TORCH_ALIASES as `torch.${Name}`]: (typeof TORCH_ALIASES)[Name] };

export type Trim<S> = S extends ` ${infer Rest}`
  ? Trim<Rest>
  : S extends `${infer Rest} `
    ? Trim<Rest>
    : S;
type Digit = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';

type TagOfText<S> = S extends keyof Spellings
  ? Spellings[S]
  : S extends `${'<' | '>' | '=' | '|'}${infer Rest}`
    ? TagOfText<Rest>
    : S extends `${string}(${string}` | `${Digit}${string}`
      ? DTypeTag
      : S extends `${string},${string}`
        ? Struct<CommaFields<S>>
        : S extends `${infer Code extends 'S' | 'U' | 'V'}${bigint}`
          ? Codes[Code]
          : S extends `${infer Code extends 'M8' | 'm8' | TimeName}[${TimeUnit | `${TimeUnit}/${bigint}`}]`
            ? Codes[Code]
            : never;

type CommaFields<
  S,
  Seen extends unknown[] = [],
  Done = unknown,
> = S extends `${infer Head},${infer Rest}`
  ? CommaFields<Rest, [...Seen, Head], Done & Record<`f${Seen['length']}`, TagOfText<Trim<Head>>>>
  : Flat<Trim<S> extends '' ? Done : Done & Record<`f${Seen['length']}`, TagOfText<Trim<S>>>>;

type Flat<T> = { -readonly [K in keyof T]: T[K] } & {};

/** A typed array, of any element type. */
export type TypedArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

export interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  readonly prototype: TypedArray;
}

export type TagOfTypedArray<A extends TypedArray> =
  (typeof TYPED_ARRAYS)[A[typeof Symbol.toStringTag]];

/** A field in a list: `[name, dtype]` or `[name, dtype, shape]`. The name may be `[title, name]`. */
export type FieldSpec =
  | readonly [name: string | readonly [string, string], dtype: DTypeLike]
  | readonly [
      name: string | readonly [string, string],
      dtype: DTypeLike,
      shape: number | readonly number[],
    ];

export interface LayoutSpec {
  readonly names: readonly string[];
  readonly formats: readonly DTypeLike[];
  readonly offsets?: readonly number[];
  readonly titles?: readonly (string | null)[];
  readonly itemsize?: number;
  readonly aligned?: boolean;
}

/** Anything that `dtype()` accepts. */
export type DTypeLike =
  | DType
  | string
  | TypedArrayClass
  | readonly FieldSpec[]
  | readonly [base: DTypeLike, shape: number | readonly number[]]
  | LayoutSpec
  | {
      readonly [name: string]:
        DTypeLike | readonly [dtype: DTypeLike, offset: number, title: string];
    };

type Shaped<Tag, Shape> = [Tag] extends [never]
  ? never
  : Shape extends readonly []
    ? Tag
    : Shape extends readonly [unknown, ...infer Rest]
      ? Subarray<Shaped<Tag, Rest>>
      : Subarray<Shape extends number ? Tag : Tag | Subarray<Tag>>;
type NameIn<Field extends FieldSpec> = Field[0] extends readonly [string, infer Name]
  ? Name
  : Field[0];

type ListFields<List extends readonly FieldSpec[]> = {
  [Field in List[number] as NameIn<Field> & string]: Field extends readonly [
    unknown,
    unknown,
    infer Shape,
  ]
    ? Shaped<TagOf<Field[1]>, Shape>
    : TagOf<Field[1]>;
};

type LayoutFields<Names extends readonly string[], Formats> = number extends Names['length']
  ? Struct['fields']
  : { [I in keyof Names & `${number}` as Names[I] & string]: TagOf<Formats[I & keyof Formats]> };

type ObjectFields<S> = {
  [Name in keyof S & (string | number) as `${Name}`]: S[Name] extends readonly [
    infer Spec,
    number,
    ...unknown[],
  ]
    ? TagOf<Spec>
    : TagOf<S[Name]>;
};

/** The static type of the dtype that `S` spells: `never` if it spells none. */
export type TagOf<S> = DTypeLike extends S
  ? DTypeTag
  : S extends DType<infer D>
    ? D
    : S extends string
      ? string extends S
        ? DTypeTag
        : TagOfText<S>
      : S extends TypedArrayClass
        ? TagOfTypedArray<S['prototype']>
        : S extends readonly FieldSpec[]
          ? Struct<Flat<ListFields<S>>>
          : S extends readonly [infer Base, infer Shape]
            ? Shaped<TagOf<Base>, Shape>
            : S extends LayoutSpec
              ? Struct<Flat<LayoutFields<S['names'], S['formats']>>>
              : Struct<Flat<ObjectFields<S>>>;

type HasTypo<Tag> = [Tag] extends [never]
  ? true
  : Tag extends Struct<infer Fields>
    ? string extends keyof Fields
      ? false
      : { [Name in keyof Fields]: HasTypo<Fields[Name]> }[keyof Fields]
    : Tag extends Subarray<infer Base>
      ? HasTypo<Base>
      : false;

/** `S`, unless it is a literal that spells no dtype, which then fails to compile. */
export type Spelled<S> = S &
  ([S] extends [DType<infer _Any>]
    ? unknown
    : true extends HasTypo<TagOf<S>>
      ? 'a known dtype'
      : unknown);

/** The dtype that the options `O` ask for, or `Default`. */
export type TagOption<O, Default extends DTypeTag> = O extends {
  readonly dtype: infer S extends DTypeLike;
}
  ? Extract<TagOf<S>, DTypeTag>
  : Default;

/** Makes a misspelt literal `dtype` among the options `O` fail to compile. */
export type SpelledOptions<O> = O extends { readonly dtype: infer S extends DTypeLike }
  ? { readonly dtype: Spelled<S> }
  : unknown;
