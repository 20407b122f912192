/**
 * The short way for the numbers that a DataView has methods for. A codec is a call that the engine
 * cannot inline once a loop has met several dtypes; these functions are kept small so that it can.
 */
import { type DType, HOST_IS_LITTLE_ENDIAN } from '../dtype/dtype.js';

/** Those before `Int64` have elements of the type `number`. */
const enum Form {
  Float64,
  Float32,
  Int8,
  Uint8,
  Int16,
  Uint16,
  Int32,
  Uint32,
  Int64,
  Uint64,
  Bool,
  None,
}

const FORMS: Readonly<Partial<Record<string, Form>>> = {
  float64: Form.Float64,
  float32: Form.Float32,
  int8: Form.Int8,
  uint8: Form.Uint8,
  int16: Form.Int16,
  uint16: Form.Uint16,
  int32: Form.Int32,
  uint32: Form.Uint32,
  int64: Form.Int64,
  uint64: Form.Uint64,
  bool: Form.Bool,
};

/** A form and a byte order, in one small integer. */
export type Primitive = number;

const LITTLE = 1;
// oxlint-disable-next-line typescript/no-unsafe-enum-assignment -- primitiveOf put a Form there.
const formOf = (type: Primitive): Form => type >> 1;

export function primitiveOf({ type, isLittleEndian }: DType): Primitive {
  return ((FORMS[type.id] ?? Form.None) << 1) | (isLittleEndian ? LITTLE : 0);
}

export function hasShortWay(type: Primitive): boolean {
  return formOf(type) !== Form.None;
}

export function givesNumbers(type: Primitive): boolean {
  return formOf(type) < Form.Int64;
}

export function loadNumber(type: Primitive, bytes: DataView, at: number): number {
  const little = (type & LITTLE) !== 0;
  switch (formOf(type)) {
    case Form.Float64:
      return bytes.getFloat64(at, little);
    case Form.Float32:
      return bytes.getFloat32(at, little);
    case Form.Int8:
      return bytes.getInt8(at);
    case Form.Uint8:
      return bytes.getUint8(at);
    case Form.Int16:
      return bytes.getInt16(at, little);
    case Form.Uint16:
      return bytes.getUint16(at, little);
    case Form.Int32:
      return bytes.getInt32(at, little);
    default:
      return bytes.getUint32(at, little);
  }
}

// A DataView's methods for bigints are calls into the engine; a typed array's are inlined.
const SIGNED = new BigInt64Array(1);
const UNSIGNED = new BigUint64Array(SIGNED.buffer);
const HALVES = new Int32Array(SIGNED.buffer);
const [LOW, HIGH] = HOST_IS_LITTLE_ENDIAN ? [0, 1] : [1, 0];

function loadBigint(type: Primitive, bytes: DataView, at: number): bigint {
  const little = (type & LITTLE) !== 0;
  HALVES[LOW] = bytes.getInt32(little ? at : at + 4, little);
  HALVES[HIGH] = bytes.getInt32(little ? at + 4 : at, little);
  return formOf(type) === Form.Int64 ? SIGNED[0] : UNSIGNED[0];
}

export function load(type: Primitive, bytes: DataView, at: number): unknown {
  if (givesNumbers(type)) return loadNumber(type, bytes, at);
  return formOf(type) === Form.Bool ? bytes.getUint8(at) !== 0 : loadBigint(type, bytes, at);
}

function storeHalves(
  type: Primitive,
  bytes: DataView,
  at: number,
  low: number,
  high: number,
): true {
  const little = (type & LITTLE) !== 0;
  bytes.setInt32(at, little ? low : high, little);
  bytes.setInt32(at + 4, little ? high : low, little);
  return true;
}

const FLOAT32_MAX = 2 ** 128 - 2 ** 104;

function storeNumber(type: Primitive, bytes: DataView, at: number, x: number): boolean {
  const form = formOf(type);
  const little = (type & LITTLE) !== 0;
  if (form === Form.Float64) bytes.setFloat64(at, x, little);
  else if (form === Form.Float32 && !(Math.abs(x) > FLOAT32_MAX)) bytes.setFloat32(at, x, little);
  else if (form === Form.Uint8 ? (x & 0xff) === x : form === Form.Int8 && (x << 24) >> 24 === x)
    bytes.setUint8(at, x);
  else if (form === Form.Uint16 ? (x & 0xffff) === x : form === Form.Int16 && (x << 16) >> 16 === x)
    bytes.setUint16(at, x, little);
  else if (form === Form.Uint32 ? x >>> 0 === x : form === Form.Int32 && (x | 0) === x)
    bytes.setInt32(at, x, little);
  else if ((form === Form.Int64 || (form === Form.Uint64 && x >= 0)) && Number.isSafeInteger(x))
    storeHalves(type, bytes, at, x | 0, Math.floor(x / 2 ** 32));
  else return false;
  return true;
}

/** Stores `numbers` from `first` on, `stride` bytes apart, up to NaN or a misfit. Gives its index. */
export function storeNumbers(
  type: Primitive,
  bytes: DataView,
  origin: number,
  stride: number,
  numbers: Float64Array,
  first: number,
): number {
  const { length } = numbers;
  for (let i = first, at = origin + first * stride; i < length; i++, at += stride) {
    const x = numbers[i];
    if (Number.isNaN(x) || !storeNumber(type, bytes, at, x)) return i;
  }
  return length;
}

const [INT64_MIN, INT64_MAX, UINT64_MAX] = [-(2n ** 63n), 2n ** 63n - 1n, 2n ** 64n - 1n];

function storeBigint(type: Primitive, bytes: DataView, at: number, x: bigint): boolean {
  const form = formOf(type);
  // Testing bigints for equality, as with `asIntN`, can take several times as long.
  const fits =
    form === Form.Int64
      ? x >= INT64_MIN && x <= INT64_MAX
      : form === Form.Uint64 && x >= 0n && x <= UINT64_MAX;
  SIGNED[0] = x;
  return fits && storeHalves(type, bytes, at, HALVES[LOW], HALVES[HIGH]);
}

/** Stores a value that plainly fits. For any other it gives false, and the codec must decide. */
export function store(type: Primitive, bytes: DataView, at: number, value: unknown): boolean {
  if (typeof value === 'number') return storeNumber(type, bytes, at, value);
  if (typeof value === 'bigint') return storeBigint(type, bytes, at, value);
  if (typeof value !== 'boolean' || formOf(type) !== Form.Bool) return false;
  bytes.setUint8(at, value ? 1 : 0);
  return true;
}
