/** Exact values of floats of any format, and correct rounding into any format. Slow and certain. */
import { BINARY64, type FloatFormat } from '../dtype/formats.js';

/** numerator / denominator, neither negative. n / 0 is an infinity and 0 / 0 is NaN. */
export interface Ratio {
  readonly negative: boolean;
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export const NAN: Ratio = { negative: false, numerator: 0n, denominator: 0n };

export const isFiniteRatio = (x: Ratio): boolean => x.denominator !== 0n;
export const isNaNRatio = (x: Ratio): boolean => x.denominator === 0n && x.numerator === 0n;

function bitLength(n: bigint): number {
  const hex = n.toString(16);
  return 4 * hex.length - (Math.clz32(Number.parseInt(hex[0], 16)) - 28);
}

export function ratioOfInteger(n: bigint): Ratio {
  return { negative: n < 0n, numerator: n < 0n ? -n : n, denominator: 1n };
}

/** x * 2^exponent. */
export function scaled(x: Ratio, exponent: number): Ratio {
  return exponent >= 0
    ? { ...x, numerator: x.numerator << BigInt(exponent) }
    : { ...x, denominator: x.denominator << BigInt(-exponent) };
}

/** floor(log2(|x|)), for a finite x other than 0. */
export function exponentOf(x: Ratio): number {
  const guess = bitLength(x.numerator) - bitLength(x.denominator);
  const { numerator, denominator } = scaled(x, -guess);
  return numerator >= denominator ? guess : guess - 1;
}

/** |x| rounded to an integer, with ties to even. */
export function roundedMagnitude({ numerator, denominator }: Ratio): bigint {
  const quotient = numerator / denominator;
  const excess = 2n * (numerator - quotient * denominator) - denominator;
  return excess > 0n || (excess === 0n && (quotient & 1n) === 1n) ? quotient + 1n : quotient;
}

export function decode(format: FloatFormat, bits: bigint): Ratio {
  const negative = (bits & format.signBit) !== 0n;
  const magnitude = bits & ~format.signBit;
  if (format.specials === 'fnuz' && bits === format.nan) return NAN;
  if (magnitude > format.maxFinite) {
    const isInfinite = format.hasInfinity && magnitude === format.overflow;
    return { negative, numerator: isInfinite ? 1n : 0n, denominator: 0n };
  }
  const width = BigInt(format.mantissaBits);
  // Counted from the smallest normal number, the binades follow each other like digits.
  const rank = magnitude - format.minNormal;
  const binade = rank < 0n ? 0n : rank >> width;
  const numerator = rank - (binade << width) + (1n << width);
  return scaled(
    { negative, numerator, denominator: 1n },
    Number(binade) + format.minExponent - format.mantissaBits,
  );
}

function encodeMagnitude(format: FloatFormat, x: Ratio): bigint {
  if (!isFiniteRatio(x)) return format.overflow;
  if (x.numerator === 0n) return 0n;
  const exponent = Math.max(exponentOf(x), format.minExponent);
  const significand = roundedMagnitude(scaled(x, format.mantissaBits - exponent));
  const binadesBelow = BigInt(exponent - format.minExponent - 1) << BigInt(format.mantissaBits);
  const magnitude = format.minNormal + binadesBelow + significand;
  return magnitude < 0n ? 0n : magnitude;
}

/** The pattern nearest to x, with ties to even. */
export function encode(format: FloatFormat, x: Ratio, saturate = false): bigint {
  let magnitude = isNaNRatio(x) ? format.nan : encodeMagnitude(format, x);
  if (magnitude > format.maxFinite && !isNaNRatio(x))
    magnitude = saturate ? format.maxFinite : format.overflow;
  const isSigned = x.negative && (magnitude !== 0n || format.specials !== 'fnuz');
  return isSigned ? magnitude | format.signBit : magnitude;
}

const doubleBits = new DataView(new ArrayBuffer(8));

export function ratioOfNumber(x: number): Ratio {
  doubleBits.setFloat64(0, x);
  return decode(BINARY64, doubleBits.getBigUint64(0));
}

export function numberOfRatio(x: Ratio): number {
  doubleBits.setBigUint64(0, encode(BINARY64, x));
  return doubleBits.getFloat64(0);
}

/** The value of the format that is nearest to x. */
export function rounded(format: FloatFormat, x: Ratio, saturate = false): Ratio {
  return decode(format, encode(format, x, saturate));
}

const signedNumerator = (x: Ratio): bigint => (x.negative ? -x.numerator : x.numerator);

export const negated = (x: Ratio): Ratio => ({ ...x, negative: !x.negative });
export const inverted = (x: Ratio): Ratio => ({
  ...x,
  numerator: x.denominator,
  denominator: x.numerator,
});

// The form n / 0 makes IEEE's rules for infinities and NaN fall out of the school formulas.
export function sum(a: Ratio, b: Ratio): Ratio {
  if (!isFiniteRatio(a) && !isFiniteRatio(b))
    return a.negative === b.negative && !isNaNRatio(b) ? a : NAN;
  const total = signedNumerator(a) * b.denominator + signedNumerator(b) * a.denominator;
  const negative = total === 0n ? a.negative && b.negative : total < 0n;
  return {
    negative,
    numerator: total < 0n ? -total : total,
    denominator: a.denominator * b.denominator,
  };
}

export function product(a: Ratio, b: Ratio): Ratio {
  const negative = a.negative !== b.negative;
  return {
    negative,
    numerator: a.numerator * b.numerator,
    denominator: a.denominator * b.denominator,
  };
}

/** -1, 0 or 1, or NaN if either is NaN. */
export function compareRatios(a: Ratio, b: Ratio): number {
  if (isNaNRatio(a) || isNaNRatio(b)) return Number.NaN;
  const { negative, numerator } = sum(a, negated(b));
  return numerator === 0n ? 0 : negative ? -1 : 1;
}

/** floor(sqrt(n)), by Newton's method from above. */
function integerRoot(n: bigint): bigint {
  let root = 1n << BigInt(Math.ceil(bitLength(n) / 2));
  while (root * root > n) root = (root + n / root) >> 1n;
  return root;
}

/** A value that every format rounds as it would the true square root. */
export function squareRoot(x: Ratio): Ratio {
  if (x.numerator === 0n) return x;
  if (x.negative) return NAN;
  if (!isFiniteRatio(x)) return x;
  const guardBits = 128;
  const square = (x.numerator * x.denominator) << BigInt(2 * guardBits);
  const root = integerRoot(square);
  const numerator = 2n * root + (root * root === square ? 0n : 1n);
  return scaled({ ...x, numerator }, -guardBits - 1);
}

/** x toward zero. It must be finite. */
export function truncated(x: Ratio): bigint {
  return signedNumerator(x) / x.denominator;
}
