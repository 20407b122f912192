/** The order of a sort, for each kind of dtype. */
import { Buffer } from 'node:buffer';

import { type DType, isNumeric } from '../../../dtype/dtype.js';
import { isTime } from '../../../dtype/families.js';
import type { Memory } from '../../../memory/memory.js';
import { compareElements } from '../../../scalar/compare.js';
import type { Complex, Real } from '../../../scalar/complex.js';
import { elementsOf } from '../../../scalar/element.js';
import { codecOf, type Numeric } from '../../../scalar/numeric-codec.js';
import { NAT } from '../../../scalar/time.js';
import { type Arithmetic, arithmeticFor } from '../arithmetic.js';

export interface Ordering<Key = unknown> {
  /** What is compared of the item at this byte offset. */
  keyAt(memory: Memory, at: number): Key;
  /** Negative if `a` goes first, positive if `b` does, and 0 if they are equal. */
  compare(this: void, a: Key, b: Key): number;
}

function compareReals(math: Arithmetic, a: Numeric, b: Numeric): number {
  if (math.less(a, b)) return -1;
  return math.less(b, a) ? 1 : Number(math.isNaN(a)) - Number(math.isNaN(b));
}

/** As in NumPy: first those without NaN, then with one in the imaginary part, the real, and both. */
function compareComplex(real: Arithmetic, a: Complex<Real>, b: Complex<Real>): number {
  const group = ({ re, im }: Complex<Real>): number =>
    2 * Number(real.isNaN(re)) + Number(real.isNaN(im));
  return group(a) - group(b) || compareReals(real, a.re, b.re) || compareReals(real, a.im, b.im);
}

function numbers(dtype: DType): Ordering<Numeric> {
  const [codec, math] = [codecOf(dtype), arithmeticFor(dtype)];
  const { parts } = math;
  return {
    keyAt: (memory, at) => codec.read(memory.bytes, at),
    compare: parts
      ? (a, b) => compareComplex(parts, a as Complex<Real>, b as Complex<Real>)
      : (a, b) => compareReals(math, a, b),
  };
}

const compareNatively = <T>(a: T, b: T): number => (a < b ? -1 : Number(a > b));

function times({ isLittleEndian }: DType): Ordering<bigint> {
  return {
    keyAt(memory, at) {
      const value = memory.bytes.getBigInt64(at, isLittleEndian);
      return value === NAT ? -value : value;
    },
    compare: compareNatively,
  };
}

/** Bytes or code points, as a string with a character for each byte, the most significant first. */
function units({ kind, itemsize, isLittleEndian }: DType): Ordering<string> {
  const isReversed = kind === 'U' && isLittleEndian;
  return {
    keyAt(memory, at) {
      const bytes = Buffer.from(memory.slice(at, itemsize));
      return (isReversed ? bytes.swap32() : bytes).toString('latin1');
    },
    compare: compareNatively,
  };
}

export function orderingOf(dtype: DType): Ordering {
  if (isNumeric(dtype)) return numbers(dtype);
  if (dtype.hasobject) {
    const elements = elementsOf(dtype);
    return { keyAt: (memory, at) => elements.read(memory, at), compare: compareElements };
  }
  return isTime(dtype) ? times(dtype) : units(dtype);
}
