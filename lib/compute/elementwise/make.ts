/** Makes the elementwise functions, once for the top level and once for `ma`. */
import { isScalarInput, toArgument, toArray, toOperand } from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import type { Kind } from '../../array/kinds.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { named } from '../../support/named.js';
import { checkBoolean, checkOptions, refuseOptions } from '../../support/options.js';
import { angle } from './angle.js';
import {
  argumentsOf,
  callClip,
  callPair,
  callRound,
  callUfunc,
  elementwiseResult,
} from './calls.js';
import { allclose, arrayEqual, isclose, type Tolerance } from './closeness.js';
import { divmod } from './pairs.js';
import type { OtherFunctions, Ufuncs } from './signatures.js';
import { type UfuncName, UFUNCS } from './table.js';
import type {
  AllcloseOptions,
  AngleOptions,
  CloseOptions,
  PairOptions,
  RoundOptions,
  UfuncOptions,
} from './types.js';

function ufunc(name: UfuncName, floor: Kind): (...args: never[]) => unknown {
  return UFUNCS[name].arity === 1
    ? (x: unknown, options?: UfuncOptions) => callUfunc(name, [x], options, floor)
    : (x1: unknown, x2: unknown, options?: UfuncOptions) =>
        callUfunc(name, [x1, x2], options, floor);
}

const CLOSE_OPTIONS = ['rtol', 'atol', 'equalNan'] as const;

function toleranceFrom({ rtol, atol, equalNan }: CloseOptions): Tolerance {
  return {
    rtol: toArgument(rtol ?? 1e-5),
    atol: toArgument(atol ?? 1e-8),
    equalNan: checkBoolean('equalNan', equalNan, false),
  };
}

function part(name: 'real' | 'imag', z: unknown, extra: unknown, floor: Kind): unknown {
  refuseOptions(name, extra);
  const array = toArray(z);
  const operand = floor === 'masked' ? array.operand.withMask() : array.operand;
  const parts = array.derive<NDArray>(operand)[name];
  return isScalarInput(z) ? scalarAt(parts.operand) : parts;
}

function otherFunctions(floor: Kind): Record<keyof OtherFunctions<Kind>, unknown> {
  return {
    divmod: (x1: unknown, x2: unknown, options?: PairOptions) =>
      callPair(divmod, [x1, x2], options, floor),
    round: (x: unknown, decimals: unknown, options?: RoundOptions) =>
      callRound(x, decimals, options, floor),
    clip: (x: unknown, min: unknown, max: unknown, options?: UfuncOptions) =>
      callClip(x, [min, max], options, floor),
    real: (z: unknown, extra?: unknown) => part('real', z, extra, floor),
    imag: (z: unknown, extra?: unknown) => part('imag', z, extra, floor),
    angle(z: unknown, options?: AngleOptions) {
      const inDegrees = checkBoolean('deg', checkOptions('angle', options, ['deg']).deg, false);
      const operand = toOperand(z);
      return elementwiseResult(
        angle(floor === 'masked' ? operand.withMask() : operand, inDegrees),
        [z],
      );
    },
    isclose(a: unknown, b: unknown, given?: CloseOptions) {
      const tolerance = toleranceFrom(checkOptions('isclose', given, CLOSE_OPTIONS));
      const [x, y] = argumentsOf('isclose', [a, b], null, floor);
      return elementwiseResult(isclose(x, y, tolerance), [a, b]);
    },
    allclose(a: unknown, b: unknown, given?: AllcloseOptions) {
      const options = checkOptions('allclose', given, [...CLOSE_OPTIONS, 'maskedEqual']);
      const [x, y] = argumentsOf('allclose', [a, b]);
      return allclose(
        x,
        y,
        toleranceFrom(options),
        checkBoolean('maskedEqual', options.maskedEqual, true),
      );
    },
    arrayEqual(a: unknown, b: unknown, given?: CloseOptions) {
      const { equalNan } = checkOptions('arrayEqual', given, ['equalNan']);
      return arrayEqual(toOperand(a), toOperand(b), checkBoolean('equalNan', equalNan, false));
    },
  };
}

/** With `floor` 'masked', every function treats its inputs as masked arrays. */
export function elementwiseFunctions<Floor extends Kind>(
  floor: Floor,
): Ufuncs<Floor> & OtherFunctions<Floor> {
  const names = Object.keys(UFUNCS) as UfuncName[];
  const ufuncs = Object.fromEntries(names.map((name) => [name, named(name, ufunc(name, floor))]));
  const { divide: trueDivide, remainder: mod, absolute: abs, conjugate: conj } = ufuncs;
  const aliases: object = { trueDivide, mod, abs, conj };
  return { ...ufuncs, ...aliases, ...otherFunctions(floor) } as Ufuncs<Floor> &
    OtherFunctions<Floor>;
}
