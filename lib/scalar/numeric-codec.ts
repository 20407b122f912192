/** The bytes of one number. No checks and no conversions: see numeric-cast.ts and element.ts. */
import { type DType, partOf } from '../dtype/dtype.js';
import { type FloatFormat, LONG_DOUBLE } from '../dtype/formats.js';
import { Complex, type Real } from './complex.js';
import { decode, encode } from './exact.js';
import { LongDouble } from './long-double.js';
import { MiniFloatCodec } from './mini-float.js';

/** A number as kernels see it. Bools are 0 and 1, and only 64-bit integers are bigints. */
export type Numeric = number | bigint | LongDouble | Complex<Real>;

export interface Codec {
  read(bytes: DataView, at: number): Numeric;
  /** `value` must be one of the dtype's own, except that narrow integers wrap. */
  write(bytes: DataView, at: number, value: Numeric): void;
}

/** The pattern as memory holds it, from one that leaves out the x87's leading bit. */
export function storedBits(format: FloatFormat, bits: bigint): bigint {
  if (!format.storesLeadingBit) return bits;
  const fraction = bits & (format.minNormal - 1n);
  const isNormal = (bits & ~format.signBit) >= format.minNormal;
  return ((bits - fraction) << 1n) | (isNormal ? format.minNormal : 0n) | fraction;
}

/** The reverse of storedBits. Ignores padding, and reads what the x87 rejects as NaN. */
export function canonicalBits(format: FloatFormat, stored: bigint): bigint {
  if (!format.storesLeadingBit) return stored;
  const significand = BigInt.asUintN(64, stored);
  const head = BigInt.asUintN(16, stored >> 64n) << 63n;
  if ((head & ~format.signBit) === 0n) return head | significand;
  return significand < format.minNormal ? format.nan : head | (significand - format.minNormal);
}

function longDoubleCodec(little: boolean): Codec {
  const { format, itemsize } = LONG_DOUBLE;
  const words = itemsize / 4;
  const place = (at: number, word: number): number => at + 4 * (little ? word : words - 1 - word);
  return {
    read(bytes, at) {
      let stored = 0n;
      for (let word = words; word-- > 0;)
        stored = (stored << 32n) | BigInt(bytes.getUint32(place(at, word), little));
      return LongDouble.nearestTo(decode(format, canonicalBits(format, stored)));
    },
    write(bytes, at, value: LongDouble) {
      let stored = storedBits(format, encode(format, value.ratio));
      for (let word = 0; word < words; word++, stored >>= 32n) {
        bytes.setUint32(place(at, word), Number(BigInt.asUintN(32, stored)), little);
      }
    },
  };
}

function miniFloatCodec(format: FloatFormat, itemsize: number, little: boolean): Codec {
  const mini = MiniFloatCodec.of(format);
  return {
    read: (bytes, at) =>
      mini.decode(itemsize === 1 ? bytes.getUint8(at) : bytes.getUint16(at, little)),
    write(bytes, at, value: number) {
      if (itemsize === 1) bytes.setUint8(at, mini.encode(value, false));
      else bytes.setUint16(at, mini.encode(value, false), little);
    },
  };
}

function complexCodec(part: DType): Codec {
  const codec = codecOf(part);
  return {
    read: (bytes, at) =>
      new Complex(codec.read(bytes, at) as Real, codec.read(bytes, at + part.itemsize) as Real),
    write(bytes, at, value: Complex<Real>) {
      codec.write(bytes, at, value.re);
      codec.write(bytes, at + part.itemsize, value.im);
    },
  };
}

// Each is written out, so that the engine compiles it for its one DataView method.
// prettier-ignore
const BUILT_IN: Readonly<Partial<Record<string, (little: boolean) => Codec>>> = {
  bool: () => ({ read: (b, at) => (b.getUint8(at) === 0 ? 0 : 1), write: (b, at, x: number) => b.setUint8(at, x) }),
  int8: () => ({ read: (b, at) => b.getInt8(at), write: (b, at, x: number) => b.setInt8(at, x) }),
  uint8: () => ({ read: (b, at) => b.getUint8(at), write: (b, at, x: number) => b.setUint8(at, x) }),
  int16: (le) => ({ read: (b, at) => b.getInt16(at, le), write: (b, at, x: number) => b.setInt16(at, x, le) }),
  uint16: (le) => ({ read: (b, at) => b.getUint16(at, le), write: (b, at, x: number) => b.setUint16(at, x, le) }),
  int32: (le) => ({ read: (b, at) => b.getInt32(at, le), write: (b, at, x: number) => b.setInt32(at, x, le) }),
  uint32: (le) => ({ read: (b, at) => b.getUint32(at, le), write: (b, at, x: number) => b.setUint32(at, x, le) }),
  int64: (le) => ({ read: (b, at) => b.getBigInt64(at, le), write: (b, at, x: bigint) => b.setBigInt64(at, x, le) }),
  uint64: (le) => ({ read: (b, at) => b.getBigUint64(at, le), write: (b, at, x: bigint) => b.setBigUint64(at, x, le) }),
  float32: (le) => ({ read: (b, at) => b.getFloat32(at, le), write: (b, at, x: number) => b.setFloat32(at, x, le) }),
  float64: (le) => ({ read: (b, at) => b.getFloat64(at, le), write: (b, at, x: number) => b.setFloat64(at, x, le) }),
  longdouble: longDoubleCodec,
};

const codecs = new WeakMap<DType, Codec>();

/** `dtype` must be numeric. */
export function codecOf(dtype: DType): Codec {
  let codec = codecs.get(dtype);
  if (codec === undefined) {
    const { id, format, itemsize } = dtype.type;
    codec =
      BUILT_IN[id]?.(dtype.isLittleEndian) ??
      (dtype.kind === 'f' && format
        ? miniFloatCodec(format, itemsize, dtype.isLittleEndian)
        : complexCodec(partOf(dtype)));
    codecs.set(dtype, codec);
  }
  return codec;
}
