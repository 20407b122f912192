/** The transcendental functions, from those of JavaScript. */
import { partOf } from '../../../dtype/dtype.js';
import type { Complex } from '../../../scalar/complex.js';
import { typeError } from '../../../support/errors.js';
import * as complex from './complex-functions.js';
import { byKind, type Kernel, type KernelMaker, onIntegers } from './kernel.js';
import { binary, DECAYS, LIMITED, REAL, ROUNDS, type Traits, unary } from './rows.js';

function inDoubles(
  ofReals: (a: number, b: number) => number,
  ofComplexes?: (a: Complex, b: Complex) => Complex,
): KernelMaker {
  return (math, dtype) => {
    if (partOf(dtype).type.id !== 'longdouble')
      return (math.parts ? ofComplexes : ofReals) as Kernel;
    throw typeError(
      'BACKEND',
      `transcendental functions of ${dtype.type.id} need the native addon; cast to a narrower dtype`,
    );
  };
}

function integerPower(base: bigint, exponent: bigint): bigint {
  let power = 1n;
  for (let rest = exponent, factor = base; rest > 0n; rest >>= 1n) {
    if (rest & 1n) power = BigInt.asUintN(64, power * factor);
    factor = BigInt.asUintN(64, factor * factor);
  }
  return power;
}

/** C gives 1 for any power of 1, and for infinite powers of -1, where JavaScript gives NaN. */
function realPower(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

const POLE_AT_ZERO: Traits = { ...LIMITED, poles: [[0, 0]] };

/** The only kernels whose results may differ between backends, unless they are integers. */
export const TRANSCENDENTAL_ROWS = {
  // To the kernel, a negative integer exponent counts as 0.
  power: binary(
    'numeric',
    byKind({ integer: onIntegers(integerPower), real: inDoubles(realPower, complex.power) }),
    { ...POLE_AT_ZERO, ...DECAYS, unbounded: (a, b) => a ** b },
  ),
  cbrt: unary('floated', inDoubles(Math.cbrt), { ...ROUNDS, ...REAL }),
  exp: unary('floated', inDoubles(Math.exp, complex.exp), DECAYS),
  expm1: unary('floated', inDoubles(Math.expm1, complex.expm1), ROUNDS),
  log: unary('floated', inDoubles(Math.log, complex.log), POLE_AT_ZERO),
  log1p: unary('floated', inDoubles(Math.log1p, complex.log1p), { ...ROUNDS, poles: [[-1, 0]] }),
  log2: unary(
    'floated',
    inDoubles(Math.log2, (z) => complex.scaled(complex.log(z), Math.LOG2E)),
    POLE_AT_ZERO,
  ),
  log10: unary(
    'floated',
    inDoubles(Math.log10, (z) => complex.scaled(complex.log(z), Math.LOG10E)),
    POLE_AT_ZERO,
  ),
  sin: unary('floated', inDoubles(Math.sin, complex.mirrored(complex.sinh)), ROUNDS),
  cos: unary('floated', inDoubles(Math.cos, complex.cos), ROUNDS),
  tan: unary('floated', inDoubles(Math.tan, complex.mirrored(complex.tanh)), LIMITED),
  arcsin: unary('floated', inDoubles(Math.asin, complex.asin), LIMITED),
  arccos: unary('floated', inDoubles(Math.acos, complex.acos), LIMITED),
  arctan: unary('floated', inDoubles(Math.atan, complex.mirrored(complex.atanh)), {
    ...ROUNDS,
    poles: [
      [0, 1],
      [0, -1],
    ],
  }),
  arctan2: binary('floated', inDoubles(Math.atan2), { ...DECAYS, ...REAL }),
  sinh: unary('floated', inDoubles(Math.sinh, complex.sinh), ROUNDS),
  cosh: unary('floated', inDoubles(Math.cosh, complex.cosh), ROUNDS),
  tanh: unary('floated', inDoubles(Math.tanh, complex.tanh), ROUNDS),
  arcsinh: unary('floated', inDoubles(Math.asinh, complex.mirrored(complex.asin)), ROUNDS),
  arccosh: unary('floated', inDoubles(Math.acosh, complex.acosh), LIMITED),
  arctanh: unary('floated', inDoubles(Math.atanh, complex.atanh), {
    ...LIMITED,
    poles: [
      [1, 0],
      [-1, 0],
    ],
  }),
};
