/** One element that is neither a record nor a subarray, as users pass and get it. */
import { integerRange } from '../dtype/casting.js';
import { type DType, isInteger, isNumeric, NUMERIC, partOf } from '../dtype/dtype.js';
import type { ComplexName, FloatName, IntegerName } from '../dtype/names.js';
import { rangeError, show, typeError } from '../support/errors.js';
import { Complex, type Real } from './complex.js';
import { isFiniteRatio, truncated } from './exact.js';
import { LongDouble, ratioOf } from './long-double.js';
import type { Memory } from './memory.js';
import { numericCast } from './numeric-cast.js';
import { codecOf, type Numeric } from './numeric-codec.js';

/** A single value of any dtype. */
export type Scalar = boolean | Numeric | string | Uint8Array;

/** The JavaScript type of one element of the unstructured dtype `D`. */
export type ScalarOf<D> = D extends 'bool'
  ? boolean
  : D extends 'int64' | 'uint64'
    ? bigint
    : D extends 'longdouble'
      ? LongDouble
      : D extends 'clongdouble'
        ? Complex<LongDouble>
        : D extends ComplexName
          ? Complex
          : D extends IntegerName | FloatName
            ? number
            : D extends 'void'
              ? Uint8Array
              : never;

export interface ElementCodec {
  read(memory: Memory, at: number): unknown;
  /** Throws, and writes nothing, if `value` does not belong in the dtype. */
  write(memory: Memory, at: number, value: unknown): void;
}

/** The dtype that a JavaScript value stands for, or null if it is no scalar. Values play no part. */
export function dtypeOfScalar(value: unknown): DType | null {
  if (typeof value === 'number') return NUMERIC.float64;
  if (typeof value === 'boolean') return NUMERIC.bool;
  if (typeof value === 'bigint') return NUMERIC.int64;
  if (value instanceof LongDouble) return NUMERIC.longdouble;
  if (value instanceof Complex)
    return value.re instanceof LongDouble ? NUMERIC.clongdouble : NUMERIC.complex128;
  return null;
}

function wrongType(value: unknown, dtype: DType): TypeError {
  return typeError('VALUE', `${show(value)} cannot be an element of ${dtype.toString()}`);
}

/** Fractions are dropped, as in NumPy, but a value out of range is an error and does not wrap. */
function integerChecker(dtype: DType): (value: Real | bigint) => number | bigint {
  const [min, max] = integerRange(dtype);
  const [low, high] = [Math.max(Number(min), -(2 ** 53)), Math.min(Number(max), 2 ** 53)];
  const asElement = dtype.itemsize === 8 ? BigInt : Number;
  return (value) => {
    if (typeof value === 'number' && value >= low && value <= high)
      return asElement(Math.trunc(value) + 0);
    const ratio = typeof value === 'bigint' ? null : ratioOf(value);
    const whole =
      ratio === null ? (value as bigint) : isFiniteRatio(ratio) ? truncated(ratio) : null;
    if (whole !== null && whole >= min && whole <= max) return asElement(whole);
    throw rangeError(
      'VALUE',
      `${value.toString()} is out of range for ${dtype.name} (${min} to ${max})`,
    );
  };
}

function numericElements(dtype: DType): ElementCodec {
  const codec = codecOf(dtype);
  const convert = isInteger(dtype) ? integerChecker(dtype) : numericCast(NUMERIC.float64, dtype);
  const takesText = partOf(dtype).type.id === 'longdouble';
  const check = (value: unknown): Numeric => {
    if (typeof value === 'number' || typeof value === 'bigint' || value instanceof LongDouble)
      return value;
    if (typeof value === 'boolean') return value ? 1 : 0;
    if (typeof value === 'string' && takesText) return new LongDouble(value);
    if (value instanceof Complex && (dtype.kind === 'c' || dtype.kind === 'b'))
      return value as Complex<Real>;
    throw wrongType(value, dtype);
  };
  return {
    read:
      dtype.kind === 'b'
        ? (memory, at) => memory.bytes.getUint8(at) !== 0
        : (memory, at) => codec.read(memory.bytes, at),
    write: (memory, at, value) => codec.write(memory.bytes, at, convert(check(value) as Real)),
  };
}

/** Longer input is cut and shorter input is padded with zeros, as in NumPy. */
function rawElements(dtype: DType): ElementCodec {
  return {
    read: (memory, at) => memory.slice(at, dtype.itemsize).slice(),
    write(memory, at, value) {
      const isAscii = typeof value === 'string' && /^\p{ASCII}*$/u.test(value);
      const bytes = isAscii ? new TextEncoder().encode(value) : value;
      if (!(bytes instanceof Uint8Array)) throw wrongType(value, dtype);
      const item = memory.slice(at, dtype.itemsize);
      item.set(bytes.subarray(0, dtype.itemsize));
      item.fill(0, bytes.length);
    },
  };
}

const elementCodecs = new WeakMap<DType, ElementCodec>();

export function elementsOf(dtype: DType): ElementCodec {
  let codec = elementCodecs.get(dtype);
  if (codec === undefined) {
    codec = isNumeric(dtype) ? numericElements(dtype) : rawElements(dtype);
    elementCodecs.set(dtype, codec);
  }
  return codec;
}
