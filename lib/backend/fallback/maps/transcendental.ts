/** The transcendental functions, from those of JavaScript. */
import { partOf } from '../../../dtype/dtype.js';
import type { Complex } from '../../../scalar/complex.js';
import { typeError } from '../../../support/errors.js';
import type { TranscendentalKernel } from '../../map-kernel.js';
import * as complex from './complex-functions.js';
import { byKind, type Kernel, type KernelMaker, type KernelTable, onIntegers } from './kernel.js';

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

export const TRANSCENDENTAL_KERNELS: KernelTable<TranscendentalKernel> = {
  power: byKind({ integer: onIntegers(integerPower), real: inDoubles(realPower, complex.power) }),
  exp: inDoubles(Math.exp, complex.exp),
  expm1: inDoubles(Math.expm1, complex.expm1),
  log: inDoubles(Math.log, complex.log),
  log1p: inDoubles(Math.log1p, complex.log1p),
  log2: inDoubles(Math.log2, (z) => complex.scaled(complex.log(z), Math.LOG2E)),
  log10: inDoubles(Math.log10, (z) => complex.scaled(complex.log(z), Math.LOG10E)),
  sin: inDoubles(Math.sin, complex.mirrored(complex.sinh)),
  cos: inDoubles(Math.cos, complex.cos),
  tan: inDoubles(Math.tan, complex.mirrored(complex.tanh)),
  arcsin: inDoubles(Math.asin, complex.asin),
  arccos: inDoubles(Math.acos, complex.acos),
  arctan: inDoubles(Math.atan, complex.mirrored(complex.atanh)),
  arctan2: inDoubles(Math.atan2),
  sinh: inDoubles(Math.sinh, complex.sinh),
  cosh: inDoubles(Math.cosh, complex.cosh),
  tanh: inDoubles(Math.tanh, complex.tanh),
  arcsinh: inDoubles(Math.asinh, complex.mirrored(complex.asin)),
  arccosh: inDoubles(Math.acosh, complex.acosh),
  arctanh: inDoubles(Math.atanh, complex.atanh),
};
