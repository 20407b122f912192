/** Limits as PyTorch and NumPy print them, to the character. */
import type { ScalarType } from '../dtype/scalar-types.js';
import type { Real } from '../scalar/complex.js';
import { floatText, generalText, roundedToDigits, scientificText } from '../scalar/decimal.js';
import { ratioOf } from '../scalar/long-double.js';
import type { Texts } from './info.js';

interface Range<Value> {
  readonly dtype: string;
  readonly min: Value;
  readonly max: Value;
}

type FloatFields = Range<Real> &
  Readonly<Record<'resolution' | 'eps' | 'epsneg' | 'tiny' | 'smallestSubnormal', Real>> &
  Readonly<Record<'precision' | 'machep' | 'negep' | 'minexp' | 'maxexp' | 'nexp', number>>;

function call(name: string, entries: Readonly<Record<string, string>>): string {
  const list = Object.entries(entries).map(([key, value]) => `${key}=${value}`);
  return `${name}(${list.join(', ')})`;
}

function general(x: Real | bigint): string {
  return generalText(ratioOf(x));
}

function table(dtype: string, rows: readonly string[]): string {
  const rule = '-'.repeat(63);
  return [`Machine parameters for ${dtype}`, rule, ...rows, rule, ''].join('\n');
}

export function torchIntegerTexts({ min, max, dtype }: Range<number | bigint>): Texts {
  const repr = call('iinfo', { min: general(min), max: general(max), dtype });
  return { str: repr, repr };
}

export function numpyIntegerTexts({ min, max, dtype }: Range<number | bigint>): Texts {
  return {
    str: table(dtype, [`min = ${min}`, `max = ${max}`]),
    repr: call('iinfo', { min: String(min), max: String(max), dtype }),
  };
}

export function torchFloatTexts(info: FloatFields): Texts {
  const repr = call('finfo', {
    resolution: general(info.resolution),
    min: general(info.min),
    max: general(info.max),
    eps: general(info.eps),
    smallest_normal: general(info.tiny),
    tiny: general(info.tiny),
    dtype: info.dtype,
  });
  return { str: repr, repr };
}

/** How many digits NumPy's repr gives `min` and `max`, where it fixes their number. */
const BOUND_DIGITS: Readonly<Partial<Record<string, number>>> = {
  float16: 6,
  float32: 8,
  float64: 17,
};

export function numpyFloatTexts(info: FloatFields, { id, format, isNumPy }: ScalarType): Texts {
  // ml_dtypes prints its scalars with '%g'.
  const text = (x: Real): string =>
    isNumPy && format ? floatText(format, ratioOf(x)) : general(x);
  const isSymmetric = ratioOf(info.min).negative;
  const digits = BOUND_DIGITS[id];
  const max =
    digits === undefined
      ? text(info.max)
      : scientificText(roundedToDigits(ratioOf(info.max), digits), digits - 1);
  const min = isSymmetric ? `-${max}` : text(info.min);
  return {
    str: table(info.dtype, [
      `precision = ${info.precision}   resolution = ${text(info.resolution)}`,
      `machep = ${info.machep}   eps =        ${text(info.eps)}`,
      `negep =  ${info.negep}   epsneg =     ${text(info.epsneg)}`,
      `minexp = ${info.minexp}   tiny =       ${text(info.tiny)}`,
      `maxexp = ${info.maxexp}   max =        ${text(info.max)}`,
      `nexp =   ${info.nexp}   min =        ${isSymmetric ? '-max' : min}`,
      `smallest_normal = ${text(info.tiny)}   smallest_subnormal = ${text(info.smallestSubnormal)}`,
    ]),
    repr: call('finfo', { resolution: text(info.resolution), min, max, dtype: info.dtype }),
  };
}
