/**
 * The elementwise functions on JavaScript values. An object does the work itself if it has a method
 * of the function's name; numbers and bigints use the operators; text joins and repeats.
 */
import { Buffer } from 'node:buffer';

import { callMethod, equalElements, orderOfElements } from '../../scalar/compare.js';
import { rangeError, show, typeError } from '../../support/errors.js';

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

/** The remainder with the sign of the divisor, as in Python. */
function remainder(a: number, b: number): number {
  const rest = a % b;
  // Subtracting -0 from itself gives 0.
  return rest ? (rest < 0 === b < 0 ? rest : rest + b) : rest - rest;
}

const toNumber = (a: unknown): number => Number(a);
const rounding =
  (round: (a: number) => number) =>
  (a: number): number =>
    typeof a === 'bigint' ? a : round(a);

/** Typed for numbers, but they get two bigints just as often. */
const OPERATORS: Readonly<Partial<Record<string, (a: number, b: number) => number>>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => toNumber(a) / toNumber(b),
  // Adding b - b turns -0 into 0, in numbers and bigints alike.
  floorDivide: (a, b) => (a - remainder(a, b)) / b + (b - b),
  remainder,
  power: (a, b) => (b < 0 ? toNumber(a) ** toNumber(b) : a ** b),
  negative: (a) => -a,
  positive: (a) => a,
  conjugate: (a) => a,
  absolute: (a) => (a <= 0 ? a - a - a : a),
  square: (a) => a * a,
  sign: (a) => Math.sign(toNumber(a)),
  reciprocal: (a) => 1 / toNumber(a),
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  trunc: rounding(Math.trunc),
};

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
const isReal = (x: unknown): boolean => typeof x === 'number' || isWhole(x);

function onNumbers(name: string, a: unknown, b: unknown): unknown {
  const hasBigint = typeof a === 'bigint' || typeof b === 'bigint';
  if (isWhole(a) && isWhole(b) && (hasBigint || name in BIT_OPERATORS)) {
    const operator = BIT_OPERATORS[name] ?? (OPERATORS[name] as ValueFunction | undefined);
    const result = operator?.(BigInt(a), BigInt(b));
    return hasBigint || result === undefined ? result : Number(result);
  }
  return OPERATORS[name]?.(Number(a), Number(b));
}

function onSequences(name: string, a: unknown, b: unknown): unknown {
  if (name === 'multiply' && isWhole(a) && typeof b === 'string') return onSequences(name, b, a);
  if (name === 'multiply' && isWhole(b) && typeof a === 'string')
    return a.repeat(Math.max(Number(b), 0));
  if (name === 'add' && typeof a === 'string' && typeof b === 'string') return a + b;
  return name === 'add' && a instanceof Uint8Array && b instanceof Uint8Array
    ? Buffer.concat([a, b])
    : undefined;
}

function onBuiltIns(name: string, a: unknown, b: unknown): unknown {
  try {
    return isReal(a) && isReal(b) ? onNumbers(name, a, b) : onSequences(name, a, b);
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
      const result = callMethod(a, name, ...others) ?? onBuiltIns(name, a, arity === 1 ? 0 : b);
      if (result !== undefined) return result;
      throw typeError(
        'VALUE',
        `${name} does not take ${[a, ...others].map((x) => show(x)).join(' and ')}`,
      );
    })
  );
}
