/** Python's `format % value`, for one value. */
import {
  positionalParts,
  roundedToDigits,
  roundedToPlace,
  scientificText,
} from '../../scalar/decimal.js';
import { isFiniteRatio, isNaNRatio, type Ratio, truncated } from '../../scalar/exact.js';
import { LongDouble, ratioOf } from '../../scalar/long-double.js';
import { codePointCount } from '../../scalar/text.js';
import { rangeError, show, typeError } from '../../support/errors.js';

interface Conversion {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | null;
  readonly letter: string;
}

/** A value, and what Python's `str` and `repr` make of it. */
export interface Formattable {
  readonly value: unknown;
  text(asLiteral: boolean): string;
}

const FORMAT =
  /^((?:[^%]|%%)*)%([-+ #0]*)([1-9]\d{0,3})?(?:\.(\d{0,4}))?[hlL]?([diuoxXeEfFgGsr])((?:[^%]|%%)*)$/;

const RADIXES: Partial<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16 };

function realOf(value: unknown, letter: string): Ratio {
  if (typeof value === 'boolean') return ratioOf(Number(value));
  if (typeof value === 'number' || typeof value === 'bigint' || value instanceof LongDouble)
    return ratioOf(value);
  throw typeError('DTYPE', `format %${letter} needs a real number, got ${show(value)}`);
}

function floatDigits(x: Ratio, style: string, precision: number, keepsPoint: boolean): string {
  if (!isFiniteRatio(x)) return isNaNRatio(x) ? 'nan' : 'inf';
  const count = style === 'g' ? Math.max(precision, 1) : precision + 1;
  const decimal = style === 'f' ? roundedToPlace(x, -precision) : roundedToDigits(x, count);
  const { exponent } = decimal;
  const dropsZeros = style === 'g' && !keepsPoint;
  let text: string;
  if (style === 'e' || (style === 'g' && (exponent < -4 || exponent >= count))) {
    text = scientificText(decimal, dropsZeros ? 0 : count - 1);
  } else {
    const [whole, fraction] = positionalParts(decimal);
    const places = style === 'f' ? precision : dropsZeros ? 0 : count - 1 - exponent;
    text = [whole, fraction.padEnd(places, '0')].filter(Boolean).join('.');
  }
  return keepsPoint && !text.includes('.') ? text.replace(/e|$/, '.$&') : text;
}

/** The sign and any prefix, and then the digits. Zeros that fill the width go between them. */
function numberParts(value: unknown, { flags, precision, letter }: Conversion): [string, string] {
  const [x, style] = [realOf(value, letter), letter.toLowerCase()];
  const plus = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  const radix = RADIXES[style];
  if (radix === undefined) {
    const sign = x.negative && !isNaNRatio(x) ? '-' : plus;
    return [sign, floatDigits(x, style, precision ?? 6, flags.includes('#'))];
  }
  if (!isFiniteRatio(x) || (radix !== 10 && x.numerator % x.denominator !== 0n))
    throw rangeError('VALUE', `format %${letter} cannot write ${String(value)}`);
  const size = truncated({ ...x, negative: false });
  const prefix = flags.includes('#') && radix !== 10 ? `0${style}` : '';
  const sign = x.negative && size > 0n ? '-' : plus;
  return [sign + prefix, size.toString(radix).padStart(precision ?? 0, '0')];
}

function converted(item: Formattable, conversion: Conversion): string {
  const { flags, width, precision, letter } = conversion;
  const isLeft = flags.includes('-');
  let text: string;
  if (letter === 's' || letter === 'r') {
    text = item.text(letter === 'r');
    if (precision !== null) text = Array.from(text).slice(0, precision).join('');
  } else {
    const [head, digits] = numberParts(item.value, conversion);
    text = head + digits.padStart(flags.includes('0') && !isLeft ? width - head.length : 0, '0');
    if (letter < 'a') text = text.toUpperCase();
  }
  const room = width === 0 ? '' : ' '.repeat(Math.max(width - codePointCount(text), 0));
  return isLeft ? text + room : room + text;
}

export function percentFormatter(format: unknown): (item: Formattable) => string {
  const match = typeof format === 'string' ? FORMAT.exec(format) : null;
  if (match === null) {
    const expected = "text with one conversion, such as '%.3f'";
    throw rangeError('ARGUMENT', `format must be ${expected}, got ${show(format)}`);
  }
  const [, before, flags, width = '0', precision, letter, after] = match;
  const conversion = {
    flags,
    width: Number(width),
    precision: precision === undefined ? null : Number(precision),
    letter,
  };
  const [prefix, suffix] = [before, after].map((text) => text.replaceAll('%%', '%'));
  return (item) => prefix + converted(item, conversion) + suffix;
}
