/** Whether one JavaScript value survives in a dtype, where its codec would cut or round it away. */
import { type DType, isInexact, isNumeric, NUMERIC, partOf } from '../dtype/dtype.js';
import { isFixedText, isRaw } from '../dtype/families.js';
import { Complex, type Real } from './complex.js';
import { isFiniteRatio, truncated } from './exact.js';
import { LongDouble, ratioOf } from './long-double.js';
import { parseNumber } from './number-text.js';
import { numericCast } from './numeric-cast.js';
import { textOf } from './text-elements.js';
import { codePointCount } from './text.js';

type Test = (value: unknown) => boolean;

const isReal = (value: unknown): value is Real | bigint =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof LongDouble;

const isFiniteReal = (x: Real | bigint): boolean =>
  typeof x === 'number' ? Number.isFinite(x) : isFiniteRatio(ratioOf(x));

function isWhole(x: Real | bigint): boolean {
  const ratio = ratioOf(x);
  if (!isFiniteRatio(ratio)) return false;
  const whole = truncated(ratio);
  return (whole < 0n ? -whole : whole) * ratio.denominator === ratio.numerator;
}

function realTest(dtype: DType): (x: Real | bigint) => boolean {
  if (dtype.kind === 'b') return (x) => Number(x) === 0 || Number(x) === 1;
  if (!isInexact(dtype)) return isWhole;
  const spilled = numericCast(NUMERIC.float64, partOf(dtype), 'spill');
  return (x) => !isFiniteReal(x) || isFiniteReal(spilled(x) as Real);
}

/** A parse that overflows may give an infinity, so only the spelling tells that from a real one. */
function spellsFit(text: string, dtype: DType, fits: Test): boolean {
  if (/inf|nan/i.test(text)) return true;
  const value = parseNumber(text, dtype);
  const parts = value instanceof Complex ? [value.re, value.im] : [value];
  return parts.every((part) => isFiniteReal(part) && fits(part));
}

/** Floats may round but not overflow, integers and bools must be exact, and text must have room. */
export function fitTest(dtype: DType): Test {
  if (isFixedText(dtype) || isRaw(dtype)) {
    const room = dtype.itemsize / dtype.alignment;
    return (value) =>
      value instanceof Uint8Array
        ? value.findLastIndex((byte) => byte !== 0) < room
        : codePointCount(textOf(value, dtype)) <= room;
  }
  if (!isNumeric(dtype)) return () => true;
  const fits = realTest(dtype);
  const test: Test = (value) => {
    if (isReal(value)) return fits(value);
    if (value instanceof Complex) return test(value.re) && test(value.im);
    const isSpelled = typeof value === 'string' || value instanceof Uint8Array;
    return !isSpelled || !isInexact(dtype) || spellsFit(textOf(value, dtype), dtype, test);
  };
  return test;
}
