/** What `std::numeric_limits` would say, derived from the bit layout. */
import { integerRange } from '../../dtype/casting.js';
import type { DType } from '../../dtype/dtype.js';
import { decode, numberOfRatio, type Ratio, ratioOfInteger, scaled } from '../../scalar/exact.js';
import { LongDouble } from '../../scalar/long-double.js';
import type { NumericLimits } from '../types.js';

/** floor(log10(2^bits)). */
function decimalDigitsIn(bits: number): number {
  return (1n << BigInt(bits)).toString().length - 1;
}

function integerLimits(dtype: DType): NumericLimits {
  const element = dtype.itemsize === 8 ? BigInt : Number;
  const [lowest, max] = integerRange(dtype).map((bound) => element(bound));
  const digits = 8 * dtype.itemsize - (dtype.kind === 'i' ? 1 : 0);
  const unused = {
    maxDigits10: 0,
    minExponent: 0,
    maxExponent: 0,
    denormMin: element(0),
    epsilon: element(0),
  };
  return { digits, digits10: decimalDigitsIn(digits), lowest, max, min: lowest, ...unused };
}

export function limits(dtype: DType): NumericLimits {
  const { format, id } = dtype.type;
  if (format === null) return integerLimits(dtype);
  const element = (x: Ratio): number | LongDouble =>
    id === 'longdouble' ? LongDouble.nearestTo(x) : numberOfRatio(x);
  const powerOfTwo = (exponent: number): number | LongDouble =>
    element(scaled(ratioOfInteger(1n), exponent));
  const { mantissaBits, minExponent, maxFinite } = format;
  return {
    digits: mantissaBits + 1,
    digits10: decimalDigitsIn(mantissaBits),
    maxDigits10: decimalDigitsIn(mantissaBits + 1) + 2,
    minExponent: minExponent + 1,
    maxExponent: format.maxExponent + 1,
    lowest: element(decode(format, format.isSigned ? format.signBit | maxFinite : 0n)),
    max: element(decode(format, maxFinite)),
    min: powerOfTwo(minExponent),
    denormMin: powerOfTwo(minExponent - mantissaBits),
    epsilon: powerOfTwo(-mantissaBits),
  };
}
