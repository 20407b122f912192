/** Exact conversion between floats of any format and decimal text. */
import type { FloatFormat } from '../dtype/formats.js';
import { encode, exponentOf, isFiniteRatio, NAN, type Ratio, roundedMagnitude } from './exact.js';

/** The number d.ddd * 10^exponent. `digits` has no trailing zeros, and is '0' for zero. */
export interface Decimal {
  readonly digits: string;
  readonly exponent: number;
}

const ZERO: Decimal = { digits: '0', exponent: 0 };

/** Every format overflows above 10^this, and rounds to zero below its inverse. */
const BEYOND_ANY_FORMAT = 5100;

function timesPowerOfTen(x: Ratio, exponent: number): Ratio {
  const power = 10n ** BigInt(Math.abs(exponent));
  return exponent >= 0
    ? { ...x, numerator: x.numerator * power }
    : { ...x, denominator: x.denominator * power };
}

/** The value of a number as Python's `float` reads it, or null if the text is not one. */
export function parseDecimal(text: string): Ratio | null {
  const [, sign, body] = /^([+-]?)(.*)$/s.exec(text.trim().toLowerCase()) ?? [];
  const negative = sign === '-';
  if (body === 'nan') return { ...NAN, negative };
  if (body === 'inf' || body === 'infinity') return { negative, numerator: 1n, denominator: 0n };
  const match = /^(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/.exec(body);
  const [, whole = '', fraction = '', power = '0'] = match ?? [];
  const digits = whole + fraction;
  if (digits === '') return null;
  const lowest = -BEYOND_ANY_FORMAT - digits.length;
  const exponent = Math.min(Math.max(Number(power) - fraction.length, lowest), BEYOND_ANY_FORMAT);
  return timesPowerOfTen({ negative, numerator: BigInt(digits), denominator: 1n }, exponent);
}

/** floor(log10(|x|)), for a finite x other than 0. */
export function decimalExponentOf(x: Ratio): number {
  const guess = Math.floor((exponentOf(x) + 1) * Math.log10(2));
  const { numerator, denominator } = timesPowerOfTen(x, -guess);
  return numerator >= denominator ? guess : guess - 1;
}

/** The decimal `units` * 10^place. */
export function decimalOf(units: bigint | number, place: number): Decimal {
  const text = units.toString();
  if (text === '0') return ZERO;
  return { digits: text.replace(/0+$/, ''), exponent: place + text.length - 1 };
}

/** A finite |x|, rounded to a multiple of 10^place, with ties to even. */
export function roundedToPlace(x: Ratio, place: number): Decimal {
  return decimalOf(roundedMagnitude(timesPowerOfTen(x, -place)), place);
}

/** A finite |x|, rounded to `count` significant digits, with ties to even. */
export function roundedToDigits(x: Ratio, count: number): Decimal {
  return x.numerator === 0n ? ZERO : roundedToPlace(x, decimalExponentOf(x) - count + 1);
}

/** The fewest digits that read back as |x|, which must be a finite value of the format. */
export function shortestDigits(format: FloatFormat, x: Ratio): Decimal {
  if (x.numerator === 0n) return ZERO;
  const size = { ...x, negative: false };
  const bits = encode(format, size);
  for (let place = decimalExponentOf(x); ; place--) {
    const inUnits = timesPowerOfTen(size, -place);
    const nearest = roundedMagnitude(inUnits);
    // At a power of two the gap below is half the gap above, so the farther one may be the fit.
    const farther = nearest * inUnits.denominator > inUnits.numerator ? nearest - 1n : nearest + 1n;
    const fit = [nearest, farther].find(
      (numerator) =>
        encode(format, timesPowerOfTen({ negative: false, numerator, denominator: 1n }, place)) ===
        bits,
    );
    if (fit !== undefined) return decimalOf(fit, place);
  }
}

/** The digits before and after the point, without an exponent. */
export function positionalParts({ digits, exponent }: Decimal): [whole: string, fraction: string] {
  if (exponent < 0) return ['0', '0'.repeat(-exponent - 1) + digits];
  return [digits.slice(0, exponent + 1).padEnd(exponent + 1, '0'), digits.slice(exponent + 1)];
}

/** As C's '%e' writes it, with at least `fractionDigits` after the point. */
export function scientificText({ digits, exponent }: Decimal, fractionDigits = 0): string {
  const fraction = digits.slice(1).padEnd(fractionDigits, '0');
  const power = `${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return `${digits[0]}${fraction && `.${fraction}`}e${power}`;
}

function withSign(x: Ratio, finiteText: () => string): string {
  if (!isFiniteRatio(x) && x.numerator === 0n) return 'nan';
  return (x.negative ? '-' : '') + (isFiniteRatio(x) ? finiteText() : 'inf');
}

/** As C's '%g' writes it. `toPrecision` will not do, since it rounds ties up. */
export function generalText(x: Ratio): string {
  const precision = 6;
  return withSign(x, () => {
    const decimal = roundedToDigits(x, precision);
    if (decimal.exponent < -4 || decimal.exponent >= precision) return scientificText(decimal);
    return positionalParts(decimal).filter(Boolean).join('.');
  });
}

/** The shortest digits of a float as NumPy writes them. `exponent` is that of its exact value. */
export function digitsText(format: FloatFormat, decimal: Decimal, exponent: number): string {
  // NumPy turns to exponents where the digits of an integer would stop being significant.
  const cutoff = format.mantissaBits > 23 ? 16 : format.mantissaBits > 10 ? 6 : 3;
  if (exponent < -4 || exponent >= cutoff) return scientificText(decimal);
  const [whole, fraction] = positionalParts(decimal);
  return `${whole}.${fraction || '0'}`;
}

/** NumPy's `str` of a float scalar. */
export function floatText(format: FloatFormat, x: Ratio): string {
  return withSign(x, () =>
    digitsText(format, shortestDigits(format, x), x.numerator === 0n ? 0 : decimalExponentOf(x)),
  );
}
