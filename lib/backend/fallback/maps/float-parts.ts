/** nextafter, spacing, frexp and ldexp on exact values, for every format alike. */
import { BINARY16, type FloatFormat } from '../../../dtype/formats.js';
import type { Real } from '../../../scalar/complex.js';
import {
  compareRatios,
  decode,
  encode,
  exponentOf,
  isFiniteRatio,
  NAN,
  negated,
  numberOfRatio,
  type Ratio,
  ratioOfInteger,
  scaled,
  sum,
} from '../../../scalar/exact.js';
import { LongDouble, ratioOf } from '../../../scalar/long-double.js';
import { formatOf, withSignOf } from '../arithmetic.js';
import { type KernelMaker, onReals } from './kernel.js';
import { binary, REAL, ROUNDS, step, unary } from './rows.js';

/** The patterns of one sign are in the order of their magnitudes. */
function neighbour(format: FloatFormat, x: Ratio, upward: boolean): Ratio {
  const negative = x.numerator === 0n ? !upward : x.negative;
  const magnitude = encode(format, { ...x, negative: false }) + (upward === negative ? -1n : 1n);
  return { ...decode(format, magnitude), negative };
}

function nextAfter(format: FloatFormat, x: Ratio, toward: Ratio): Ratio {
  const order = compareRatios(toward, x);
  if (Number.isNaN(order)) return NAN;
  return order === 0 ? toward : neighbour(format, x, order > 0);
}

function spacing(format: FloatFormat, x: Ratio): Ratio {
  if (!isFiniteRatio(x)) return NAN;
  // NumPy measures away from zero, except in float16, where it measures upward.
  const upward = !x.negative || x.numerator === 0n || format === BINARY16;
  return sum(neighbour(format, x, upward), negated(x));
}

function frexpExponent(x: Ratio): number {
  return isFiniteRatio(x) && x.numerator !== 0n ? exponentOf(x) + 1 : 0;
}

function ldexp(x: Ratio, exponent: number): Ratio {
  const beyondAnyFormat = 100_000;
  const bounded =
    exponent > -beyondAnyFormat ? Math.min(exponent, beyondAnyFormat) : -beyondAnyFormat;
  return scaled(x, Math.trunc(bounded));
}

function onRatios(apply: (a: Ratio, b: Real, format: FloatFormat) => Ratio): KernelMaker {
  return onReals((_, dtype) => (a, b) => {
    const result = apply(ratioOf(a), b, formatOf(dtype));
    return a instanceof LongDouble ? LongDouble.nearestTo(result) : numberOfRatio(result);
  });
}

export const FLOAT_PART_ROWS = {
  copysign: binary(
    'floated',
    onReals((math) => (a, b) => withSignOf(math, a, b)),
    REAL,
  ),
  nextafter: binary(
    'floated',
    onRatios((a, b, format) => nextAfter(format, a, ratioOf(b))),
    { ...ROUNDS, ...REAL },
  ),
  spacing: unary(
    'floated',
    onRatios((a, _, format) => spacing(format, a)),
    { ...ROUNDS, ...REAL },
  ),
  frexpMantissa: step(
    1,
    onRatios((a) => ldexp(a, -frexpExponent(a))),
  ),
  frexpExponent: step(
    1,
    onRatios((a) => ratioOfInteger(BigInt(frexpExponent(a)))),
  ),
  ldexp: step(
    2,
    onRatios((a, b) => ldexp(a, Number(b))),
  ),
};
