/** nextafter, spacing, frexp and ldexp on exact values, for every format alike. */
import { BINARY16, type FloatFormat } from '../../dtype/formats.js';
import {
  compareRatios,
  decode,
  encode,
  exponentOf,
  isFiniteRatio,
  NAN,
  negated,
  type Ratio,
  scaled,
  sum,
} from '../../scalar/exact.js';

/** The patterns of one sign are in the order of their magnitudes. */
function neighbour(format: FloatFormat, x: Ratio, upward: boolean): Ratio {
  const negative = x.numerator === 0n ? !upward : x.negative;
  const magnitude = encode(format, { ...x, negative: false }) + (upward === negative ? -1n : 1n);
  return { ...decode(format, magnitude), negative };
}

export function nextAfter(format: FloatFormat, x: Ratio, toward: Ratio): Ratio {
  const order = compareRatios(toward, x);
  if (Number.isNaN(order)) return NAN;
  return order === 0 ? toward : neighbour(format, x, order > 0);
}

export function spacing(format: FloatFormat, x: Ratio): Ratio {
  if (!isFiniteRatio(x)) return NAN;
  // NumPy measures away from zero, except in float16, where it measures upward.
  const upward = !x.negative || x.numerator === 0n || format === BINARY16;
  return sum(neighbour(format, x, upward), negated(x));
}

export function frexpExponent(x: Ratio): number {
  return isFiniteRatio(x) && x.numerator !== 0n ? exponentOf(x) + 1 : 0;
}

export function ldexp(x: Ratio, exponent: number): Ratio {
  const beyondAnyFormat = 100_000;
  const bounded =
    exponent > -beyondAnyFormat ? Math.min(exponent, beyondAnyFormat) : -beyondAnyFormat;
  return scaled(x, Math.trunc(bounded));
}
