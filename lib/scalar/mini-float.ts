/** Between numbers and the floats narrower than float32, without the bigints of exact.ts. */
import type { FloatFormat } from '../dtype/formats.js';
import { decode, numberOfRatio } from './exact.js';

const double = new DataView(new ArrayBuffer(8));

/** The sign bit of x, which comparisons cannot see in -0 or NaN. */
export function hasSignBit(x: number): boolean {
  double.setFloat64(0, x);
  return double.getInt8(0) < 0;
}

/** 2^exponent for a normal double. Built from bits, since `**` is slow and not always exact. */
function powerOfTwo(exponent: number): number {
  double.setUint32(0, (exponent + 1023) << 20);
  double.setUint32(4, 0);
  return double.getFloat64(0);
}

/** Adding this rounds any smaller positive double to an integer, with ties to even. */
const INTEGER_ROUNDER = powerOfTwo(52);

export class MiniFloatCodec {
  static readonly #codecs = new Map<FloatFormat, MiniFloatCodec>();

  readonly #format: FloatFormat;
  readonly #signBit: number;
  readonly #minNormal: number;
  readonly #overflow: number;
  /** The value of each pattern, filled in on first use. 0 also stands for "not yet". */
  readonly #values: Float64Array;

  private constructor(format: FloatFormat) {
    this.#format = format;
    this.#signBit = Number(format.signBit);
    this.#minNormal = Number(format.minNormal);
    this.#overflow = Number(format.overflow);
    this.#values = new Float64Array(this.#signBit > 0x80 ? 0x10000 : 0x100);
  }

  static of(format: FloatFormat): MiniFloatCodec {
    let codec = this.#codecs.get(format);
    if (codec === undefined) this.#codecs.set(format, (codec = new MiniFloatCodec(format)));
    return codec;
  }

  decode(bits: number): number {
    if (this.#values[bits] === 0 && (bits !== 0 || this.#signBit === 0)) {
      this.#values[bits] = numberOfRatio(decode(this.#format, BigInt(bits)));
    }
    return this.#values[bits];
  }

  encode(x: number, saturate: boolean): number {
    const format = this.#format;
    const magnitude = Number.isNaN(x)
      ? Number(format.nan)
      : Math.min(this.#roundedMagnitude(Math.abs(x)), this.#overflow - (saturate ? 1 : 0));
    const isSigned = hasSignBit(x) && (magnitude !== 0 || format.specials !== 'fnuz');
    return isSigned ? magnitude | this.#signBit : magnitude;
  }

  #roundedMagnitude(size: number): number {
    const { minExponent, maxExponent, mantissaBits } = this.#format;
    double.setFloat64(0, size);
    const exponent = Math.max((double.getUint16(0) >> 4) - 1023, minExponent);
    if (exponent > maxExponent) return this.#overflow;
    const significand =
      size * powerOfTwo(mantissaBits - exponent) + INTEGER_ROUNDER - INTEGER_ROUNDER;
    return Math.max(
      this.#minNormal + (exponent - minExponent - 1) * (1 << mantissaBits) + significand,
      0,
    );
  }
}
