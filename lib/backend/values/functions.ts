/**
 * The elementwise functions on JavaScript values. An object does the work itself if it has a method
 * of the function's name; bigints are exact; other numbers go as in arrays; text joins and repeats.
 */
import { Buffer } from 'node:buffer';

import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { callMethod, equalElements, orderOfElements } from '../../scalar/compare.js';
import { Complex, type Real } from '../../scalar/complex.js';
import { inverted, numberOfRatio, product, ratioOfInteger } from '../../scalar/exact.js';
import { LongDouble } from '../../scalar/long-double.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { arithmeticFor } from '../fallback/arithmetic.js';
import type { Kernel } from '../fallback/maps/kernel.js';
import { functionOf, type MapKernel } from '../fallback/maps/table.js';

export type ValueFunction = (a: unknown, b?: unknown) => unknown;

const isNaN = (x: unknown): boolean => Number.isNaN(orderOfElements(x, x));

const ON_ANY_VALUES: Readonly<Partial<Record<string, ValueFunction>>> = {
  equal: equalElements,
  notEqual: (a, b) => !equalElements(a, b),
  less: (a, b) => orderOfElements(a, b) < 0,
  lessEqual: (a, b) => orderOfElements(a, b) <= 0,
  greater: (a, b) => orderOfElements(a, b) > 0,
  greaterEqual: (a, b) => orderOfElements(a, b) >= 0,
  maximum: (a, b) => (orderOfElements(a, b) >= 0 || isNaN(a) ? a : b),
  minimum: (a, b) => (orderOfElements(a, b) <= 0 || isNaN(a) ? a : b),
};

/** With the sign of the divisor, as in Python. */
const remainder = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;
const same = (a: unknown): unknown => a;

const ON_BIGINTS: Readonly<Partial<Record<string, (a: bigint, b: bigint) => unknown>>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => numberOfRatio(product(ratioOfInteger(a), inverted(ratioOfInteger(b)))),
  floorDivide: (a, b) => (a - remainder(a, b)) / b,
  remainder,
  power: (a, b) => (b < 0 ? Number(a) ** Number(b) : a ** b),
  negative: (a) => -a,
  positive: same,
  conjugate: same,
  absolute: (a) => (a < 0 ? -a : a),
  square: (a) => a * a,
  sign: (a) => Math.sign(Number(a)),
  reciprocal: (a) => 1 / Number(a),
  floor: same,
  ceil: same,
  trunc: same,
};

const REALS_ONLY = new Set(['floorDivide', 'remainder', 'floor', 'ceil', 'trunc']);

/** These would cut numbers to 32 bits, so they run on bigints. */
const BIT_OPERATORS: Readonly<Partial<Record<string, (a: bigint, b: bigint) => bigint>>> = {
  bitwiseAnd: (a, b) => a & b,
  bitwiseOr: (a, b) => a | b,
  bitwiseXor: (a, b) => a ^ b,
  invert: (a) => ~a,
  leftShift: (a, b) => a << b,
  rightShift: (a, b) => a >> b,
};

const isWhole = (x: unknown): x is number | bigint =>
  typeof x === 'bigint' || typeof x === 'boolean' || Number.isInteger(x);
const isNumber = (x: unknown): x is Numeric =>
  typeof x === 'number' || isWhole(x) || x instanceof LongDouble || x instanceof Complex;
const isLong = (x: unknown): boolean => (x instanceof Complex ? x.re : x) instanceof LongDouble;

/** By the kernel for the widest of their types. They take the functions that bigints take. */
function onFloats(name: string, a: Numeric, b: Numeric): unknown {
  const hasComplex = a instanceof Complex || b instanceof Complex;
  if (!(name in ON_BIGINTS) || (hasComplex && REALS_ONLY.has(name))) return undefined;
  // The fallback has no power of long doubles.
  if (name === 'power' && (isLong(a) || isLong(b))) return undefined;
  if (name === 'absolute' && a instanceof Complex) return byKernel('hypot', a.re, a.im);
  const result = byKernel(name === 'conjugate' && !hasComplex ? 'positive' : name, a, b);
  // A whole number stands for a Python int, which has no -0.
  return result === 0 && (name === 'floorDivide' || name === 'remainder') ? 0 : result;
}

const DOUBLE_KERNELS: Partial<Record<string, Kernel>> = {};

const kernelFor = (name: string, dtype: DType): Kernel =>
  functionOf(name as MapKernel, arithmeticFor(dtype), dtype);

function byKernel(name: string, a: Numeric, b: Numeric): unknown {
  if (typeof a === 'number' && typeof b === 'number')
    return (DOUBLE_KERNELS[name] ??= kernelFor(name, NUMERIC.float64))(a, b, 0, 0);
  const [hasComplex, hasLong] = [
    a instanceof Complex || b instanceof Complex,
    isLong(a) || isLong(b),
  ];
  const real = (x: unknown): Real =>
    hasLong ? new LongDouble(typeof x === 'boolean' ? Number(x) : (x as Real)) : Number(x);
  const widened = (x: Numeric): Numeric =>
    x instanceof Complex
      ? new Complex(real(x.re), real(x.im))
      : hasComplex
        ? new Complex(real(x))
        : real(x);
  const { float64, longdouble, complex128, clongdouble } = NUMERIC;
  const dtype = hasComplex ? (hasLong ? clongdouble : complex128) : hasLong ? longdouble : float64;
  return kernelFor(name, dtype)(widened(a), widened(b), 0, 0);
}

function onNumbers(name: string, a: Numeric, b: Numeric): unknown {
  const hasBigint = typeof a === 'bigint' || typeof b === 'bigint';
  if (isWhole(a) && isWhole(b) && (hasBigint || name in BIT_OPERATORS)) {
    const result = (BIT_OPERATORS[name] ?? ON_BIGINTS[name])?.(BigInt(a), BigInt(b));
    return hasBigint || result === undefined ? result : Number(result);
  }
  return onFloats(name, a, b);
}

function onSequences(name: string, a: unknown, b: unknown): unknown {
  if (name === 'multiply' && isWhole(a) && typeof b === 'string') return onSequences(name, b, a);
  if (name === 'multiply' && isWhole(b) && typeof a === 'string')
    return a.repeat(Math.max(Number(b), 0));
  if (name === 'add' && typeof a === 'string' && typeof b === 'string') return a + b;
  if (name !== 'add' || !(a instanceof Uint8Array && b instanceof Uint8Array)) return undefined;
  // Not Buffer.concat, whose small results share their buffer with unrelated data.
  const joined = Buffer.alloc(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
}

function onBuiltIns(name: string, a: unknown, b: unknown): unknown {
  try {
    return isNumber(a) && isNumber(b) ? onNumbers(name, a, b) : onSequences(name, a, b);
  } catch (cause) {
    // The engine's own refusals: a bigint over 0, or a bigint or string that is too long.
    throw rangeError('VALUE', `${name} failed for ${show(a)}: ${(cause as Error).message}`);
  }
}

export function valueFunction(name: string, arity: number): ValueFunction {
  return (
    ON_ANY_VALUES[name] ??
    ((a, b) => {
      const others = arity === 1 ? [] : [b];
      // The methods of a LongDouble take only reals.
      const own =
        a instanceof LongDouble && b instanceof Complex ? null : callMethod(a, name, ...others);
      const result = own ?? onBuiltIns(name, a, arity === 1 ? 0 : b);
      if (result !== undefined) return result;
      throw typeError(
        'VALUE',
        `${name} does not take ${[a, ...others].map((x) => show(x)).join(' and ')}`,
      );
    })
  );
}
