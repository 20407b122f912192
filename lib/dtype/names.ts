/** How a dtype appears in a static type: the `D` of `NDArray<D>`. */

export type SignedName = 'int8' | 'int16' | 'int32' | 'int64';
export type UnsignedName = 'uint8' | 'uint16' | 'uint32' | 'uint64';
export type IntegerName = SignedName | UnsignedName;
export type Float8Name =
  'float8_e4m3fn' | 'float8_e4m3fnuz' | 'float8_e5m2' | 'float8_e5m2fnuz' | 'float8_e8m0fnu';
export type FloatName = Float8Name | 'bfloat16' | 'float16' | 'float32' | 'float64' | 'longdouble';
export type ComplexName = 'complex32' | 'complex64' | 'complex128' | 'clongdouble';
export type NumericName = 'bool' | IntegerName | FloatName | ComplexName;

/** NumPy's 'S', 'U' and 'T'. Lengths and time units are not part of the static type. */
export type TextName = 'bytes' | 'str' | 'string';
export type TimeName = 'datetime64' | 'timedelta64';
export type ScalarName = NumericName | TextName | TimeName | 'object' | 'void';

/** A structured dtype, with the tag of each field. */
export interface Struct<Fields = { readonly [name: string]: DTypeTag }> {
  /** The tag of each field, by name. It exists only in static types. */
  readonly fields: Fields;
}

/** A field that holds a fixed-size array of `Base`. It nests once for each axis. */
export interface Subarray<Base = unknown> {
  /** The tag of the elements. It exists only in static types. */
  readonly base: Base;
}

/** Any dtype. */
export type DTypeTag = ScalarName | Struct<object> | Subarray;

/** The dtype of an array made from `D`: the axes of a subarray become the array's own. */
export type BaseOf<D> = D extends Subarray<infer Base> ? BaseOf<Base> : Extract<D, DTypeTag>;

/** The real dtype of a complex one's parts. Any other dtype is its own. */
export type PartOf<D extends DTypeTag> = D extends ComplexName
  ? {
      complex32: 'float16';
      complex64: 'float32';
      complex128: 'float64';
      clongdouble: 'longdouble';
    }[D]
  : D;

export type FieldName<D> =
  D extends Struct<infer Fields> ? (object extends Fields ? string : keyof Fields & string) : never;

export type FieldTag<D, Name> =
  D extends Struct<infer Fields>
    ? object extends Fields
      ? DTypeTag
      : Extract<Fields[Name & keyof Fields], DTypeTag>
    : never;
