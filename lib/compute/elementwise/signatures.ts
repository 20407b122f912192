/** The static type of each elementwise function. With `Floor` 'masked', every result is masked. */
import type { ArrayInput, Checked } from '../../array/inputs.js';
import type { Kind } from '../../array/kinds.js';
import type { TranscendentalKernel } from '../../backend/map-kernel.js';
import type { NoOptions } from '../../support/options.js';
import type { MaskSettings } from '../creation/filled.js';
import type {
  AllcloseOptions,
  AngleOptions,
  BinaryFunction,
  BinaryResult,
  ClipResult,
  CloseOptions,
  PairOptions,
  RoundOptions,
  UfuncOptions,
  UnaryFunction,
  UnaryResult,
} from './types.js';

/** The functions by the rule for the dtype of their result. */
interface UnaryNames {
  same: 'negative' | 'positive' | 'sign' | 'floor' | 'ceil' | 'trunc' | 'invert';
  part: 'absolute' | 'abs';
  floated:
    'fabs' | 'sqrt' | Exclude<TranscendentalKernel, 'power' | 'arctan2'> | 'rint' | 'spacing';
  numeric: 'square' | 'reciprocal' | 'conjugate' | 'conj';
  bool: 'logicalNot' | 'isnan' | 'isinf' | 'isfinite' | 'signbit';
}

interface BinaryNames {
  difference: 'subtract';
  floored: 'floorDivide';
  same: 'add' | 'multiply' | 'maximum' | 'minimum' | 'bitwiseAnd' | 'bitwiseOr' | 'bitwiseXor';
  averaged: 'divide' | 'trueDivide';
  numeric: 'remainder' | 'mod' | 'fmod' | 'power' | 'leftShift' | 'rightShift';
  floated: 'hypot' | 'arctan2' | 'copysign' | 'nextafter';
  bool:
    | 'equal'
    | 'notEqual'
    | 'less'
    | 'lessEqual'
    | 'greater'
    | 'greaterEqual'
    | 'logicalAnd'
    | 'logicalOr'
    | 'logicalXor';
}

export type Ufuncs<Floor extends Kind> = {
  readonly [R in keyof UnaryNames as UnaryNames[R]]: UnaryFunction<R, Floor>;
} & {
  readonly [R in keyof BinaryNames as BinaryNames[R]]: BinaryFunction<R, Floor>;
};

/** The functions that take more, or other, arguments. */
export interface OtherFunctions<Floor extends Kind> {
  readonly divmod: <
    A extends ArrayInput,
    B extends ArrayInput,
    const O extends PairOptions = NoOptions,
  >(
    x1: A,
    x2: B,
    options?: Checked<O, PairOptions>,
  ) => [
    quotient: BinaryResult<'floored', A, B, Omit<O, 'out'>, Floor>,
    remainder: BinaryResult<'numeric', A, B, Omit<O, 'out'>, Floor>,
  ];
  readonly round: <A extends ArrayInput, const O extends RoundOptions = NoOptions>(
    x: A,
    decimals?: number,
    options?: Checked<O, RoundOptions>,
  ) => UnaryResult<'rounded', A, O, Floor>;
  readonly clip: <
    A extends ArrayInput,
    Min extends ArrayInput = null,
    Max extends ArrayInput = null,
    const O extends UfuncOptions = NoOptions,
  >(
    x: A,
    min?: Min,
    max?: Max,
    options?: Checked<O, UfuncOptions & MaskSettings<Floor>> & MaskSettings<Floor>,
  ) => ClipResult<A, Min, Max, O, Floor>;
  readonly real: <A extends ArrayInput>(z: A) => UnaryResult<'part', A, NoOptions, Floor>;
  readonly imag: OtherFunctions<Floor>['real'];
  readonly angle: <A extends ArrayInput>(
    z: A,
    options?: AngleOptions,
  ) => UnaryResult<'angle', A, NoOptions, Floor>;
  readonly isclose: <A extends ArrayInput, B extends ArrayInput>(
    a: A,
    b: B,
    options?: CloseOptions,
  ) => BinaryResult<'bool', A, B, NoOptions, Floor>;
  readonly allclose: (a: ArrayInput, b: ArrayInput, options?: AllcloseOptions) => boolean;
  readonly arrayEqual: (
    a: ArrayInput,
    b: ArrayInput,
    options?: Pick<CloseOptions, 'equalNan'>,
  ) => boolean;
}
