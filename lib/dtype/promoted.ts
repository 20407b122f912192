/** The rules of casting.ts again, for the compiler. A type test holds the two together. */
import type {
  ComplexName,
  DTypeTag,
  Float8Name,
  FloatName,
  IntegerName,
  NumericName,
  ScalarName,
  UnsignedName,
} from './names.js';

type FromLongDouble = 'longdouble' | 'clongdouble';
type FromDouble = 'float64' | 'complex128' | FromLongDouble;
type FromSingle = 'float32' | 'complex64' | FromDouble;
type FromHalf = 'float16' | 'complex32' | FromSingle;
type FromByte = 'int16' | 'int32' | 'int64' | 'bfloat16' | FromHalf;

/** For each type, the other types that hold all of its values. */
type Holders = {
  bool: Exclude<NumericName, 'float8_e8m0fnu'>;
  int8: FromByte;
  uint8: UnsignedName | FromByte;
  int16: 'int32' | 'int64' | FromSingle;
  uint16: 'int32' | 'uint32' | 'int64' | 'uint64' | FromSingle;
  int32: 'int64' | FromDouble;
  uint32: 'int64' | 'uint64' | FromDouble;
  int64: FromDouble;
  uint64: FromDouble;
  float8_e8m0fnu: 'bfloat16' | FromSingle;
  bfloat16: FromSingle;
  float16: FromHalf;
  float32: FromSingle;
  float64: FromDouble;
  longdouble: FromLongDouble;
  complex32: ComplexName;
  complex64: 'complex128' | 'clongdouble';
  complex128: 'clongdouble';
  clongdouble: never;
} & Record<Exclude<Float8Name, 'float8_e8m0fnu'>, 'bfloat16' | FromHalf>;

// prettier-ignore
type Order = [
  'int16', 'int32', 'int64', 'float16', 'float32', 'float64', 'longdouble',
  'complex64', 'complex128', 'clongdouble',
];

type First<List, Allowed> = List extends [infer Head extends ScalarName, ...infer Rest]
  ? Head extends Allowed
    ? Head
    : First<Rest, Allowed>
  : never;

type CommonNumber<A extends NumericName, B extends NumericName> = B extends A | Holders[A]
  ? B
  : A extends Holders[B]
    ? A
    : First<Order, Holders[A] & Holders[B]>;

// Tables and not conditional types: the compiler computes an entry only when it is asked for.
type Table = { [A in NumericName]: { [B in NumericName]: CommonNumber<A, B> } };

/** The first of these that either dtype is, is what the two promote to. */
type Dominant = ['object', 'string', 'str', 'bytes', 'datetime64', 'timedelta64'];

/** The dtype of a result that is computed from arrays of `A` and `B`. */
export type Promoted<A extends DTypeTag, B extends DTypeTag> = [A, B] extends [
  infer X extends NumericName,
  infer Y extends NumericName,
]
  ? Extract<Table[X][Y], DTypeTag>
  : [A, B] extends [B, A]
    ? A
    : [A | B] extends [Exclude<ScalarName, 'void'>]
      ? First<Dominant, A | B>
      : DTypeTag;

type WeakTable = {
  [D in NumericName]: {
    i: D extends 'bool' ? 'int64' : D;
    f: D extends 'bool' | IntegerName ? 'float64' : D;
    c: D extends ComplexName ? D : Table[D][D extends FloatName ? 'complex64' : 'complex128'];
  };
};

/** The dtype of a result that is computed from an array of `D` and a JavaScript scalar. */
export type PromotedWeak<D extends DTypeTag, Weak extends 'i' | 'f' | 'c'> = D extends NumericName
  ? WeakTable[D][Weak]
  : D;

/** The dtype of a sum or product. */
export type Summed<D extends DTypeTag> = D extends UnsignedName
  ? 'uint64'
  : D extends 'bool' | IntegerName
    ? 'int64'
    : D;

/** The dtype of a mean or quotient. */
export type Averaged<D extends DTypeTag> = D extends 'bool' | IntegerName ? 'float64' : D;

/** The smallest float that holds `D`, in which functions such as `spacing` compute. */
export type Floated<D extends DTypeTag> = D extends 'bool' | IntegerName
  ? Promoted<D, 'float16'>
  : D;
