/** Which bit patterns a format gives up for values that are not finite numbers. */
type Specials =
  /** The top exponent holds the infinities and NaNs. */
  | 'ieee'
  /** No infinity. The largest magnitude is NaN. */
  | 'fn'
  /** No infinity. The pattern of -0 is NaN. */
  | 'fnuz'
  /** No infinity, sign or zero. The largest pattern is NaN. */
  | 'fnu';

/** The bit layout of a binary floating-point format, and what follows from it. */
export class FloatFormat {
  readonly isSigned: boolean;
  readonly hasInfinity: boolean;
  /** The exponent of the smallest normal number. Without a zero, exponent field 0 is normal too. */
  readonly minExponent: number;
  /** The exponent of the largest finite number. */
  readonly maxExponent: number;
  // Bit patterns. They leave out the leading bit that the x87 format stores.
  readonly signBit: bigint;
  readonly minNormal: bigint;
  readonly maxFinite: bigint;
  /** In every format the pattern after the largest number is what overflow gives. */
  readonly overflow: bigint;
  readonly nan: bigint;

  constructor(
    readonly exponentBits: number,
    readonly mantissaBits: number,
    readonly specials: Specials = 'ieee',
    /** Whether the leading bit of the significand is stored, as on the x87. */
    readonly storesLeadingBit = false,
  ) {
    const bias = 2 ** (exponentBits - 1) - (specials === 'fnuz' ? 0 : 1);
    const patterns = 1n << BigInt(exponentBits + mantissaBits);
    this.isSigned = specials !== 'fnu';
    this.hasInfinity = specials === 'ieee';
    this.signBit = this.isSigned ? patterns : 0n;
    this.minNormal = this.isSigned ? 1n << BigInt(mantissaBits) : 0n;
    const reserved = { ieee: this.minNormal, fn: 1n, fnuz: 0n, fnu: 1n }[specials];
    this.overflow = patterns - reserved;
    this.maxFinite = this.overflow - 1n;
    this.nan = this.hasInfinity ? this.overflow | (this.minNormal >> 1n) : this.overflow;
    this.minExponent = (this.isSigned ? 1 : 0) - bias;
    this.maxExponent = Number(this.maxFinite >> BigInt(mantissaBits)) - bias;
  }

  /** Whether every value of `other`, its zeros and infinities too, is a value of this format. */
  holds(other: FloatFormat): boolean {
    return (
      this === other ||
      (this.hasInfinity &&
        this.mantissaBits >= other.mantissaBits &&
        this.maxExponent >= other.maxExponent &&
        this.minExponent - this.mantissaBits <= other.minExponent - other.mantissaBits)
    );
  }
}

export const BINARY16 = new FloatFormat(5, 10);
export const BINARY32 = new FloatFormat(8, 23);
export const BINARY64 = new FloatFormat(11, 52);

interface CType {
  readonly format: FloatFormat;
  readonly itemsize: number;
  readonly alignment: number;
}

/** C's `long double` on a platform, by its ABI. */
export function longDoubleOn(platform: string, arch: string): CType {
  const isDouble =
    platform === 'win32' || arch === 'arm' || (platform === 'darwin' && arch === 'arm64');
  if (isDouble) return { format: BINARY64, itemsize: 8, alignment: 8 };
  const x87 = new FloatFormat(15, 63, 'ieee', true);
  if (arch === 'ia32') return { format: x87, itemsize: 12, alignment: 4 };
  return { format: arch === 'x64' ? x87 : new FloatFormat(15, 112), itemsize: 16, alignment: 16 };
}

export const LONG_DOUBLE = longDoubleOn(process.platform, process.arch);
