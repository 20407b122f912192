/** The elementwise functions, a row each. */
import type { MapKernel } from '../../backend/map-kernel.js';
import { isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { not } from '../kernels.js';
import { averaged } from '../reductions.js';
import { floated, type LoopRule, onRealFloats, predicate, sameDType, type Ufunc } from './ufunc.js';

function comparison(kernel: MapKernel, swapsInputs = false): Ufunc {
  return { arity: 2, loop: predicate(kernel), compares: true, swapsInputs };
}

function logical(kernel: MapKernel, arity: 1 | 2 = 2): Ufunc {
  return { arity, loop: predicate(kernel, () => NUMERIC.bool) };
}

const quotient: LoopRule = (common) =>
  isNumeric(common)
    ? { kernel: 'divide', dtype: averaged(common), result: averaged(common) }
    : null;

export const UFUNCS = {
  add: { arity: 2, loop: sameDType('add', 'logicalOr'), rounds: true },
  subtract: { arity: 2, loop: sameDType('subtract'), rounds: true },
  multiply: { arity: 2, loop: sameDType('multiply', 'logicalAnd'), rounds: true, underflows: true },
  divide: {
    arity: 2,
    loop: quotient,
    hasDomain: true,
    rounds: true,
    underflows: true,
    poles: ([, divisor]) => not(divisor),
  },

  equal: comparison('equal'),
  notEqual: comparison('notEqual'),
  less: comparison('less'),
  lessEqual: comparison('lessEqual'),
  greater: comparison('less', true),
  greaterEqual: comparison('lessEqual', true),

  logicalAnd: logical('logicalAnd'),
  logicalOr: logical('logicalOr'),
  logicalXor: logical('logicalXor'),
  logicalNot: logical('logicalNot', 1),

  isnan: { arity: 1, loop: predicate('isnan', floated) },
  isinf: { arity: 1, loop: predicate('isinf', floated) },
  isfinite: { arity: 1, loop: predicate('isfinite', floated) },
  signbit: { arity: 1, loop: onRealFloats('signbit', NUMERIC.bool) },
  copysign: { arity: 2, loop: onRealFloats('copysign') },
  nextafter: { arity: 2, loop: onRealFloats('nextafter'), rounds: true },
  spacing: { arity: 1, loop: onRealFloats('spacing'), rounds: true },
} satisfies Record<string, Ufunc>;

export type UfuncName = keyof typeof UFUNCS;
