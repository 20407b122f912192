/**
 * The short way for the numbers that a DataView has methods for. A codec is a call that the engine
 * cannot inline once a loop has met several dtypes; these functions are kept small so that it can.
 */
import { integerRange } from '../dtype/casting.js';
import { type DType, isInteger } from '../dtype/dtype.js';

export interface Primitive {
  /** Bytes in an element, or 0 for a dtype that has no short way. */
  readonly size: number;
  readonly little: boolean;
  readonly isFloat: boolean;
  readonly isSigned: boolean;
  readonly isBool: boolean;
  /** The integral numbers that can be stored as they are. */
  readonly min: number;
  readonly max: number;
}

export function primitiveOf(dtype: DType): Primitive {
  const { kind, itemsize, type, isLittleEndian: little } = dtype;
  const [isFloat, isBool] = [type.id === 'float64' || type.id === 'float32', kind === 'b'];
  const [min, max] = isInteger(dtype) ? integerRange(dtype).map(Number) : [0, isBool ? 1 : -1];
  return {
    size: isFloat || isBool || isInteger(dtype) ? itemsize : 0,
    little,
    isFloat,
    isSigned: kind === 'i',
    isBool,
    min: Math.max(min, Number.MIN_SAFE_INTEGER),
    max: Math.min(max, Number.MAX_SAFE_INTEGER),
  };
}

/** Whether the elements are of the type `number`. */
export function givesNumbers({ size, isFloat, isBool }: Primitive): boolean {
  return isFloat || (size > 0 && size < 8 && !isBool);
}

export function loadNumber(type: Primitive, bytes: DataView, at: number): number {
  const { size, little, isSigned } = type;
  if (type.isFloat) return size === 8 ? bytes.getFloat64(at, little) : bytes.getFloat32(at, little);
  if (size === 1) return isSigned ? bytes.getInt8(at) : bytes.getUint8(at);
  if (size === 2) return isSigned ? bytes.getInt16(at, little) : bytes.getUint16(at, little);
  return isSigned ? bytes.getInt32(at, little) : bytes.getUint32(at, little);
}

export function load(type: Primitive, bytes: DataView, at: number): unknown {
  if (type.isBool) return bytes.getUint8(at) !== 0;
  if (type.isFloat || type.size < 8) return loadNumber(type, bytes, at);
  return type.isSigned ? bytes.getBigInt64(at, type.little) : bytes.getBigUint64(at, type.little);
}

const FLOAT32_MAX = 2 ** 128 - 2 ** 104;

function storeInteger(type: Primitive, bytes: DataView, at: number, x: number): boolean {
  if (!(x >= type.min && x <= type.max && Math.floor(x) === x)) return false;
  const { size, little } = type;
  if (size === 1) bytes.setUint8(at, x);
  else if (size === 2) bytes.setUint16(at, x, little);
  else if (size === 4) bytes.setUint32(at, x, little);
  else {
    bytes.setUint32(little ? at : at + 4, x, little);
    bytes.setInt32(little ? at + 4 : at, Math.floor(x / 2 ** 32), little);
  }
  return true;
}

function storeBigint(type: Primitive, bytes: DataView, at: number, x: bigint): boolean {
  if (type.size !== 8 || type.isFloat) return false;
  if (type.isSigned ? x !== BigInt.asIntN(64, x) : x !== BigInt.asUintN(64, x)) return false;
  bytes.setBigInt64(at, x, type.little);
  return true;
}

/** Stores a value that plainly fits. For any other it gives false, and the codec must decide. */
export function store(type: Primitive, bytes: DataView, at: number, value: unknown): boolean {
  if (typeof value === 'number') {
    if (!type.isFloat) return storeInteger(type, bytes, at, value);
    if (type.size === 8) bytes.setFloat64(at, value, type.little);
    else if (Math.abs(value) > FLOAT32_MAX) return false;
    else bytes.setFloat32(at, value, type.little);
    return true;
  }
  if (typeof value === 'bigint') return storeBigint(type, bytes, at, value);
  if (typeof value !== 'boolean' || !type.isBool) return false;
  bytes.setUint8(at, value ? 1 : 0);
  return true;
}
