/** The elementwise functions, a row each. */
import type { MapKernel } from '../../backend/map-kernel.js';
import { integerRange, promote } from '../../dtype/casting.js';
import { type DType, isNumeric, NUMERIC, partOf } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView } from '../../operand/allocate.js';
import { isNegative } from '../../operand/integers.js';
import { both, either, not, test } from '../../operand/kernels.js';
import { Complex } from '../../scalar/complex.js';
import { averaged } from '../reductions/table.js';
import {
  type Behaviour,
  floated,
  loopIn,
  type LoopRule,
  onFloats,
  onlyFor,
  onNumbers,
  onRealFloats,
  predicate,
  sameDType,
  type Ufunc,
} from './loops.js';
import { complexMagnitude, simplePower } from './restate.js';

function unary(loop: LoopRule, rest?: Partial<Ufunc>): Ufunc {
  return { arity: 1, loop, ...rest };
}

function binary(loop: LoopRule, rest?: Partial<Ufunc>): Ufunc {
  return { arity: 2, loop, ...rest };
}

function comparison(kernel: MapKernel, swapsInputs = false): Ufunc {
  return binary(predicate(kernel), { compares: true, swapsInputs });
}

const onTruth = (kernel: MapKernel): LoopRule => predicate(kernel, () => NUMERIC.bool);
const onReals = (kernel: MapKernel): LoopRule => onlyFor('biuf', onNumbers(kernel));
const onIntegers = (kernel: MapKernel): LoopRule => onlyFor('biu', onNumbers(kernel));

function onBits(kernel: MapKernel, ofBools: MapKernel): LoopRule {
  return onlyFor('biu', sameDType(kernel, ofBools));
}

/** Integers and bools are whole already. */
function toWhole(kernel: MapKernel): LoopRule {
  return onlyFor('biuf', (dtype) => loopIn(dtype, dtype.kind === 'f' ? kernel : 'positive'));
}

const quotient: LoopRule = (dtype) => (isNumeric(dtype) ? loopIn(averaged(dtype), 'divide') : null);
const conjugate: LoopRule = (dtype) =>
  onNumbers(dtype.kind === 'c' ? 'conjugate' : 'positive')(dtype);
const magnitude: LoopRule = (dtype) =>
  isNumeric(dtype) ? { kernel: 'absolute', dtype, result: partOf(dtype) } : null;

const firstIsZero = ([x]: readonly View[]): View => not(x);
const secondIsZero = ([, divisor]: readonly View[]): View => not(divisor);

/** Where the one input is any of these numbers, each a real and an imaginary part. */
function isAnyOf(...values: readonly [number, number][]): Behaviour['poles'] {
  return ([x]) => {
    const dtype = promote(x.dtype, NUMERIC.complex64);
    const equals = ([re, im]: readonly [number, number]): View =>
      test('equal', dtype, x, scalarView(dtype, new Complex(re, im)));
    return values.map(equals).reduce(either);
  };
}

function lowestOverMinusOne([a, b]: readonly View[], dtype: DType): View {
  if (dtype.kind !== 'i') return flagView(false);
  const equals = (x: View, value: bigint): View =>
    test('equal', dtype, x, scalarView(dtype, value));
  return both(equals(a, integerRange(dtype)[0]), equals(b, -1n));
}

const ROUNDS: Behaviour = { rounds: true };
const SCALES: Behaviour = { rounds: true, underflows: 'unlessExact' };
const LIMITED: Behaviour = { rounds: true, hasDomain: true };
const DECAYS: Behaviour = { rounds: true, underflows: 'always' };
const POLE_AT_ZERO: Behaviour = { ...LIMITED, poles: firstIsZero };
const DIVIDES: Behaviour = { ...LIMITED, poles: secondIsZero };

export const UFUNCS = {
  add: binary(sameDType('add', 'logicalOr'), { ...ROUNDS, unbounded: (a, b) => a + b }),
  subtract: binary(sameDType('subtract'), { ...ROUNDS, unbounded: (a, b) => a - b }),
  multiply: binary(sameDType('multiply', 'logicalAnd'), { ...SCALES, unbounded: (a, b) => a * b }),
  divide: binary(quotient, { ...DIVIDES, ...SCALES }),
  floorDivide: binary(onReals('floorDivide'), {
    ...DIVIDES,
    wraps: lowestOverMinusOne,
    unbounded: (a, b) => (b ? a / b : b),
  }),
  remainder: binary(onReals('remainder'), DIVIDES),
  fmod: binary(onReals('fmod'), DIVIDES),
  power: binary(onNumbers('power'), {
    ...POLE_AT_ZERO,
    ...DECAYS,
    restate: simplePower,
    unbounded: (a, b) => a ** b,
    refuses: {
      what: 'an integer to a negative integer power',
      where: ([, exponent], { kind }) => (kind === 'i' ? isNegative(exponent) : null),
    },
  }),
  negative: unary(sameDType('negative')),
  positive: unary(sameDType('positive')),
  absolute: unary(magnitude, { ...ROUNDS, restate: complexMagnitude }),
  fabs: unary(onRealFloats('absolute')),
  sign: unary(sameDType('sign')),
  conjugate: unary(conjugate),
  square: unary(onNumbers('square'), SCALES),
  reciprocal: unary(onNumbers('reciprocal'), { ...SCALES, poles: firstIsZero }),
  sqrt: unary(onFloats('sqrt'), LIMITED),
  hypot: binary(onRealFloats('hypot'), SCALES),

  exp: unary(onFloats('exp'), DECAYS),
  expm1: unary(onFloats('expm1'), ROUNDS),
  log: unary(onFloats('log'), POLE_AT_ZERO),
  log2: unary(onFloats('log2'), POLE_AT_ZERO),
  log10: unary(onFloats('log10'), POLE_AT_ZERO),
  log1p: unary(onFloats('log1p'), { ...ROUNDS, poles: isAnyOf([-1, 0]) }),
  sin: unary(onFloats('sin'), ROUNDS),
  cos: unary(onFloats('cos'), ROUNDS),
  tan: unary(onFloats('tan'), LIMITED),
  arcsin: unary(onFloats('arcsin'), LIMITED),
  arccos: unary(onFloats('arccos'), LIMITED),
  arctan: unary(onFloats('arctan'), { ...ROUNDS, poles: isAnyOf([0, 1], [0, -1]) }),
  arctan2: binary(onRealFloats('arctan2'), DECAYS),
  sinh: unary(onFloats('sinh'), ROUNDS),
  cosh: unary(onFloats('cosh'), ROUNDS),
  tanh: unary(onFloats('tanh'), ROUNDS),
  arcsinh: unary(onFloats('arcsinh'), ROUNDS),
  arccosh: unary(onFloats('arccosh'), LIMITED),
  arctanh: unary(onFloats('arctanh'), { ...LIMITED, poles: isAnyOf([1, 0], [-1, 0]) }),

  floor: unary(toWhole('floor')),
  ceil: unary(toWhole('ceil')),
  trunc: unary(toWhole('trunc')),
  rint: unary(onFloats('rint')),
  maximum: binary(sameDType('maximum', 'logicalOr')),
  minimum: binary(sameDType('minimum', 'logicalAnd')),

  bitwiseAnd: binary(onBits('bitwiseAnd', 'logicalAnd')),
  bitwiseOr: binary(onBits('bitwiseOr', 'logicalOr')),
  bitwiseXor: binary(onBits('bitwiseXor', 'logicalXor')),
  invert: unary(onBits('invert', 'logicalNot')),
  leftShift: binary(onIntegers('leftShift')),
  rightShift: binary(onIntegers('rightShift')),

  equal: comparison('equal'),
  notEqual: comparison('notEqual'),
  less: comparison('less'),
  lessEqual: comparison('lessEqual'),
  greater: comparison('less', true),
  greaterEqual: comparison('lessEqual', true),

  logicalAnd: binary(onTruth('logicalAnd')),
  logicalOr: binary(onTruth('logicalOr')),
  logicalXor: binary(onTruth('logicalXor')),
  logicalNot: unary(onTruth('logicalNot')),

  isnan: unary(predicate('isnan', floated)),
  isinf: unary(predicate('isinf', floated)),
  isfinite: unary(predicate('isfinite', floated)),
  signbit: unary(onRealFloats('signbit', NUMERIC.bool)),
  copysign: binary(onRealFloats('copysign')),
  nextafter: binary(onRealFloats('nextafter'), ROUNDS),
  spacing: unary(onRealFloats('spacing'), ROUNDS),
} satisfies Record<string, Ufunc>;

export type UfuncName = keyof typeof UFUNCS;
