/** The element types, without byte order or structure, and their names. */
import { BINARY16, BINARY32, BINARY64, FloatFormat, LONG_DOUBLE } from './formats.js';
import type { NumericName, ScalarName } from './names.js';

/** NumPy's letter for a family of dtypes. */
export type Kind = 'b' | 'i' | 'u' | 'f' | 'c' | 'S' | 'U' | 'T' | 'V' | 'O' | 'M' | 'm';

export interface ScalarType {
  /** The same on every platform, unlike `name`, which counts bits: longdouble may be float128. */
  readonly id: ScalarName;
  readonly name: string;
  readonly kind: Kind;
  readonly char: string;
  /** 0 for a type whose dtypes each have their own size. */
  readonly itemsize: number;
  readonly alignment: number;
  /** The format of a float, or of each part of a complex number. */
  readonly format: FloatFormat | null;
  /** The type of each part of a complex number. */
  readonly part: ScalarType | null;
  /** False for the types of PyTorch and ml_dtypes, which have no code such as 'f4'. */
  readonly isNumPy: boolean;
}

function scalarType(
  id: ScalarType['id'],
  kind: Kind,
  char: string,
  itemsize: number,
  rest: Partial<ScalarType> = {},
): ScalarType {
  const base = { id, name: id, kind, char, itemsize, alignment: Math.max(itemsize, 1) };
  return { ...base, format: null, part: null, isNumPy: true, ...rest };
}

// The chars are those of ml_dtypes. Some clash with NumPy's, so they are no way to spell a dtype.
function smallFloat(id: NumericName, char: string, format: FloatFormat): ScalarType {
  const itemsize = Math.ceil((format.exponentBits + format.mantissaBits) / 8);
  return scalarType(id, 'f', char, itemsize, { format, isNumPy: false });
}

function complexOf(part: ScalarType, id: NumericName, isNumPy = true): ScalarType {
  const { format, alignment, itemsize } = part;
  const name = `complex${16 * itemsize}`;
  return scalarType(id, 'c', part.char.toUpperCase(), 2 * itemsize, {
    name,
    format,
    alignment,
    part,
    isNumPy,
  });
}

const LONG_IS_32_BITS = process.platform === 'win32';

const float16 = scalarType('float16', 'f', 'e', 2, { format: BINARY16 });
const float32 = scalarType('float32', 'f', 'f', 4, { format: BINARY32 });
const float64 = scalarType('float64', 'f', 'd', 8, { format: BINARY64 });
const longdouble = scalarType('longdouble', 'f', 'g', LONG_DOUBLE.itemsize, {
  ...LONG_DOUBLE,
  name: `float${8 * LONG_DOUBLE.itemsize}`,
});

/** In the order in which promotion tries them. */
export const NUMERIC_TYPES: readonly ScalarType[] = [
  scalarType('bool', 'b', '?', 1),
  scalarType('int8', 'i', 'b', 1),
  scalarType('uint8', 'u', 'B', 1),
  scalarType('int16', 'i', 'h', 2),
  scalarType('uint16', 'u', 'H', 2),
  scalarType('int32', 'i', 'i', 4),
  scalarType('uint32', 'u', 'I', 4),
  scalarType('int64', 'i', LONG_IS_32_BITS ? 'q' : 'l', 8),
  scalarType('uint64', 'u', LONG_IS_32_BITS ? 'Q' : 'L', 8),
  smallFloat('float8_e4m3fn', '4', new FloatFormat(4, 3, 'fn')),
  smallFloat('float8_e4m3fnuz', 'G', new FloatFormat(4, 3, 'fnuz')),
  smallFloat('float8_e5m2', '5', new FloatFormat(5, 2)),
  smallFloat('float8_e5m2fnuz', 'C', new FloatFormat(5, 2, 'fnuz')),
  smallFloat('float8_e8m0fnu', 'W', new FloatFormat(8, 0, 'fnu')),
  smallFloat('bfloat16', 'E', new FloatFormat(8, 7)),
  float16,
  float32,
  float64,
  longdouble,
  complexOf(float16, 'complex32', false),
  complexOf(float32, 'complex64'),
  complexOf(float64, 'complex128'),
  complexOf(longdouble, 'clongdouble'),
];

export const VOID = scalarType('void', 'V', 'V', 0);
export const BYTES = scalarType('bytes', 'S', 'S', 0);
export const STR = scalarType('str', 'U', 'U', 0, { alignment: 4 });
export const DATETIME = scalarType('datetime64', 'M', 'M', 8);
export const TIMEDELTA = scalarType('timedelta64', 'm', 'm', 8);
// These two have NumPy's sizes, but their bytes are unused: see Memory.valueAt.
export const OBJECT = scalarType('object', 'O', 'O', 8);
export const STRING = scalarType('string', 'T', 'T', 16, { name: 'StringDType128', alignment: 8 });

/** The names that NumPy and C have for each type, besides its own. */
export const ALIASES = {
  bool_: 'bool',
  byte: 'int8',
  ubyte: 'uint8',
  short: 'int16',
  ushort: 'uint16',
  intc: 'int32',
  uintc: 'uint32',
  longlong: 'int64',
  ulonglong: 'uint64',
  int: 'int64',
  int_: 'int64',
  uint: 'uint64',
  intp: 'int64',
  uintp: 'uint64',
  long: LONG_IS_32_BITS ? 'int32' : 'int64',
  ulong: LONG_IS_32_BITS ? 'uint32' : 'uint64',
  half: 'float16',
  single: 'float32',
  double: 'float64',
  float: 'float64',
  csingle: 'complex64',
  cdouble: 'complex128',
  complex: 'complex128',
} as const;

/** The one-letter codes that are not the `char` of a type on every platform. */
export const CHAR_ALIASES = {
  l: ALIASES.long,
  L: ALIASES.ulong,
  q: 'int64',
  Q: 'uint64',
  n: 'int64',
  N: 'uint64',
  p: 'int64',
  P: 'uint64',
} as const;

/** What may follow 'torch.' besides a type's own name. PyTorch's `int` and `float` are C's. */
export const TORCH_ALIASES = {
  short: 'int16',
  int: 'int32',
  long: 'int64',
  half: 'float16',
  float: 'float32',
  double: 'float64',
  chalf: 'complex32',
  cfloat: 'complex64',
  cdouble: 'complex128',
} as const;

/** The dtype of each typed array, by the name of its class. */
export const TYPED_ARRAYS = {
  Int8Array: 'int8',
  Uint8Array: 'uint8',
  Uint8ClampedArray: 'uint8',
  Int16Array: 'int16',
  Uint16Array: 'uint16',
  Int32Array: 'int32',
  Uint32Array: 'uint32',
  BigInt64Array: 'int64',
  BigUint64Array: 'uint64',
  Float16Array: 'float16',
  Float32Array: 'float32',
  Float64Array: 'float64',
} as const;
