/** The floats of one array, in one notation and with their points in line. */
import { BINARY64, type FloatFormat } from '../../dtype/formats.js';
import type { Real } from '../../scalar/complex.js';
import {
  type Decimal,
  decimalExponentOf,
  positionalParts,
  roundedToPlace,
  shortestDigits,
} from '../../scalar/decimal.js';
import {
  compareRatios,
  inverted,
  isFiniteRatio,
  isNaNRatio,
  product,
  type Ratio,
  rounded,
} from '../../scalar/exact.js';
import { ratioOf } from '../../scalar/long-double.js';
import { codePointCount } from '../../scalar/text.js';
import type { PrintOptions } from './options.js';
import { widest } from './outline.js';

interface Finite {
  readonly exact: Ratio;
  readonly shortest: Decimal;
}

/** The text before and after the point, and the power of ten if that is written. */
interface Parts {
  readonly whole: string;
  readonly fraction: string;
  readonly power: number;
}

function shortestOf(format: FloatFormat, value: Real, exact: Ratio): Decimal {
  if (format !== BINARY64) return shortestDigits(format, exact);
  const [digits, exponent] = Math.abs(Number(value)).toExponential().split('e');
  return { digits: digits.replace('.', ''), exponent: Number(exponent) };
}

/** Whether some float is large or small, or they are far apart, judged in their own format. */
function needsExponents(
  format: FloatFormat,
  floats: readonly Finite[],
  suppress: boolean,
): boolean {
  const sizes = floats
    .filter(({ exact }) => exact.numerator !== 0n)
    .map(({ exact }) => ({ ...exact, negative: false }));
  if (sizes.length === 0) return false;
  const least = sizes.reduce((a, b) => (compareRatios(a, b) < 0 ? a : b));
  const most = sizes.reduce((a, b) => (compareRatios(a, b) > 0 ? a : b));
  const wholeDigits = Math.min(Math.max(Math.floor(format.mantissaBits * Math.log10(2)), 3), 8);
  if (decimalExponentOf(most) >= wholeDigits) return true;
  if (suppress) return false;
  const spread = rounded(format, product(most, inverted(least)));
  return (
    compareRatios(least, rounded(format, ratioOf(1e-4))) < 0 ||
    compareRatios(spread, ratioOf(1000)) > 0
  );
}

/** The shortest digits, unless they have fewer than `least` after the point or more than `most`. */
function partsOf(float: Finite, isScientific: boolean, least: number, most: number): Parts {
  const { exact, shortest } = float;
  const natural = shortest.digits.length - 1 - (isScientific ? 0 : shortest.exponent);
  const places = Math.min(Math.max(natural, least), most);
  let decimal = shortest;
  if (places !== natural && exact.numerator !== 0n)
    decimal = roundedToPlace(exact, (isScientific ? decimalExponentOf(exact) : 0) - places);
  const power = isScientific ? decimal.exponent : 0;
  const [whole, fraction] = positionalParts({ ...decimal, exponent: decimal.exponent - power });
  return { whole, fraction: fraction.padEnd(least, '0'), power };
}

/** Texts that are all equally long after the point. */
function finiteWords(
  format: FloatFormat,
  floats: readonly Finite[],
  { precision, floatmode, suppress, sign }: PrintOptions,
): string[] {
  const isScientific = needsExponents(format, floats, suppress);
  const within = (least: number, most: number): Parts[] =>
    floats.map((float) => partsOf(float, isScientific, least, most));
  const needed = within(
    floatmode === 'fixed' ? precision : 0,
    floatmode === 'unique' ? Infinity : precision,
  );
  const places = widest(needed.map(({ fraction }) => fraction));
  const parts = isScientific || floatmode === 'maxprec_equal' ? within(places, places) : needed;
  const powers = parts.map(({ power }) => String(Math.abs(power)));
  const powerWidth = widest(powers, 2);
  const plus = sign === '-' || (sign === ' ' && floats.some((x) => x.exact.negative)) ? '' : sign;
  return parts.map(({ whole, fraction, power }, i) => {
    const scale = isScientific
      ? `e${power < 0 ? '-' : '+'}${powers[i].padStart(powerWidth, '0')}`
      : '';
    return `${floats[i].exact.negative ? '-' : plus}${whole}.${fraction.padEnd(places)}${scale}`;
  });
}

export function floatWords(
  format: FloatFormat,
  values: readonly Real[],
  options: PrintOptions,
): string[] {
  const { sign, nanstr, infstr } = options;
  const ratios = values.map((value) => ratioOf(value));
  const floats = ratios.flatMap((exact, i) =>
    isFiniteRatio(exact) ? { exact, shortest: shortestOf(format, values[i], exact) } : [],
  );
  const finite = finiteWords(format, floats, options);
  let width = widest(finite, sign === ' ' ? 2 : 1);
  if (floats.length < values.length) {
    // NumPy leaves room for both words, whichever of them occurs.
    const isSigned =
      sign !== '-' || ratios.some((x) => x.negative && !isFiniteRatio(x) && !isNaNRatio(x));
    width = Math.max(width, codePointCount(nanstr), codePointCount(infstr) + Number(isSigned));
  }
  const plus = sign === '+' ? sign : '';
  let next = 0;
  return ratios.map((exact) => {
    if (isFiniteRatio(exact)) return finite[next++].padStart(width);
    const word = isNaNRatio(exact) ? plus + nanstr : (exact.negative ? '-' : plus) + infstr;
    return ' '.repeat(Math.max(width - codePointCount(word), 0)) + word;
  });
}
