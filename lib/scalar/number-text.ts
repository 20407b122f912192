/** Numbers to and from text, as Python reads and NumPy writes them. */
import { type DType, isInteger, partOf } from '../dtype/dtype.js';
import { BINARY64, type FloatFormat } from '../dtype/formats.js';
import { rangeError, show } from '../support/errors.js';
import { Complex, complexText, type Real } from './complex.js';
import { digitsText, floatText, parseDecimal, scientificText } from './decimal.js';
import { numberOfRatio, rounded } from './exact.js';
import { LongDouble, ratioOf } from './long-double.js';
import { narrowDigits } from './narrow-digits.js';
import type { Numeric } from './numeric-codec.js';

const PLAIN_DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The nearest float32, or null if that overflows or if rounding twice could miss it. */
function singleNear(double: number): number | null {
  const single = Math.fround(double);
  const mirrored = 2 * double - single;
  const isTie = single !== double && Math.fround(mirrored) === mirrored;
  return isTie || !Number.isFinite(single) ? null : single;
}

/** Rounds once, straight to the format. */
function parseReal(text: string, { type }: DType): Real | null {
  if (type.id === 'float64' && PLAIN_DECIMAL.test(text)) return Number(text);
  const single =
    type.id === 'float32' && PLAIN_DECIMAL.test(text) ? singleNear(Number(text)) : null;
  if (single !== null) return single;
  const exact = parseDecimal(text);
  if (exact === null) return null;
  if (type.id === 'longdouble') return LongDouble.nearestTo(exact);
  const value = numberOfRatio(rounded(type.format ?? BINARY64, exact));
  // An overflow is left to the cast, which knows whether the format saturates.
  return Number.isFinite(value) ? value : numberOfRatio(exact);
}

function parseComplex(text: string, part: DType): Complex<Real> | null {
  const body = text
    .replace(/^\((.*)\)$/s, '$1')
    .trim()
    .toLowerCase();
  const sign = body.endsWith('j')
    ? Math.max(body.slice(1).search(/(?<!e)[+-]/) + 1, 0)
    : body.length;
  const imaginary = body.slice(sign, -1).replace(/^([+-]?)$/, sign < body.length ? '$11' : '0');
  const [re, im] = [sign === 0 && body !== '' ? '0' : body.slice(0, sign), imaginary].map((each) =>
    parseReal(each, part),
  );
  return re === null || im === null || /\s/.test(body) ? null : new Complex(re, im);
}

/** The number that the text spells. For bool, as in Python, only empty text is false. */
export function parseNumber(given: string, dtype: DType): Numeric {
  if (dtype.kind === 'b') return given === '' ? 0 : 1;
  const text = given.trim().replace(/(?<=\d)_(?=\d)/g, '');
  let value: Numeric | null;
  if (isInteger(dtype)) value = /^[+-]?\d+$/.test(text) ? BigInt(text) : null;
  else value = dtype.kind === 'c' ? parseComplex(text, partOf(dtype)) : parseReal(text, dtype);
  if (value !== null) return value;
  throw rangeError('VALUE', `${show(given)} does not spell a number of dtype ${dtype.name}`);
}

/** The engine's shortest digits, which are far quicker than the exact routine's. */
function doubleText(x: number): string {
  const [mantissa, power] = Math.abs(x).toExponential().split('e');
  const exponent = Number(power);
  if (exponent >= -4 && exponent < 16) return Number.isInteger(x) ? `${x}.0` : String(x);
  return (x < 0 ? '-' : '') + scientificText({ digits: mantissa.replace('.', ''), exponent });
}

/** Null if the digits need the exact routine. */
function narrowText(format: FloatFormat, x: number): string | null {
  const size = Math.abs(x);
  const decimal = format.mantissaBits <= 23 ? narrowDigits(format, size) : null;
  return decimal && (x < 0 ? '-' : '') + digitsText(format, decimal, Math.floor(Math.log10(size)));
}

/** NumPy's `str` of an element of a numeric dtype. */
export function numberText(value: Numeric | boolean, dtype: DType): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (value instanceof Complex)
    return complexText(numberText(value.re, partOf(dtype)), numberText(value.im, partOf(dtype)));
  const { format } = dtype.type;
  if (format === null) return value.toString();
  const isOrdinary = typeof value === 'number' && Number.isFinite(value) && value !== 0;
  if (isOrdinary && format === BINARY64) return doubleText(value);
  return (isOrdinary ? narrowText(format, value) : null) ?? floatText(format, ratioOf(value));
}
