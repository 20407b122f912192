/** Numbers as users pass and get them. */
import { integerRange } from '../dtype/casting.js';
import { type DType, isInteger, NUMERIC, partOf } from '../dtype/dtype.js';
import { rangeError } from '../support/errors.js';
import { isPlainObject } from '../support/options.js';
import { Complex, type Real } from './complex.js';
import { type ElementCodec, wrongType } from './element-codec.js';
import { isFiniteRatio, truncated } from './exact.js';
import { LongDouble, ratioOf } from './long-double.js';
import { parseNumber } from './number-text.js';
import { numericCast } from './numeric-cast.js';
import { codecOf, type Numeric } from './numeric-codec.js';
import { asciiText } from './text.js';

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

/** Whether a value is `{ re, im }`, which is how JSON has a complex number. */
export function isComplexObject(value: unknown): value is Record<'re' | 'im', number | string> {
  const isPart = (part: unknown): boolean => typeof part === 'number' || typeof part === 'string';
  return (
    isPlainObject(value) && isPart(value.re) && isPart(value.im) && Object.keys(value).length === 2
  );
}

export function numericElements(dtype: DType): ElementCodec {
  const codec = codecOf(dtype);
  const convert = isInteger(dtype) ? integerChecker(dtype) : numericCast(NUMERIC.float64, dtype);
  const part = (value: number | string): Real =>
    typeof value === 'number' ? value : (parseNumber(value, partOf(dtype)) as Real);
  const check = (value: unknown): Numeric => {
    if (typeof value === 'number' || typeof value === 'bigint' || value instanceof LongDouble)
      return value;
    if (typeof value === 'boolean') return value ? 1 : 0;
    if (typeof value === 'string') return parseNumber(value, dtype);
    if (value instanceof Uint8Array) return parseNumber(asciiText(value), dtype);
    if (value instanceof Complex && (dtype.kind === 'c' || dtype.kind === 'b'))
      return value as Complex<Real>;
    if (dtype.kind === 'c' && isComplexObject(value))
      return new Complex(part(value.re), part(value.im));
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
