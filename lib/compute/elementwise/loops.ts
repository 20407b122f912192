/** What defines an elementwise function, and the rules by which most of them choose their dtypes. */
import type { MapKernel } from '../../backend/map-kernel.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, isInteger, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { type Argument, isWeak } from '../../operand/arguments.js';
import type { Underflow } from '../../operand/float-audit.js';
import type { Operand } from '../../operand/operand.js';
import type { Unbounded } from './wrapping.js';

export interface Loop {
  readonly kernel: MapKernel;
  /** What the inputs are cast to. */
  readonly dtype: DType;
  readonly result: DType;
}

/** The loop for inputs whose common dtype is given, or null if the function does not take it. */
export type LoopRule = (common: DType, args?: readonly Argument[]) => Loop | null;

/** Another loop and other operands that give the same answer. */
export type Restated = readonly [loop: Loop, operands: readonly Operand[]];

/** What matters of an elementwise function once its loop is chosen. */
export interface Behaviour {
  /** Whether a masked array masks results that are not finite, and integers divided by 0. */
  readonly hasDomain?: boolean;
  /** Whether it can raise floating-point flags. */
  readonly rounds?: boolean;
  /** Where finite inputs have an infinite true result, or integers are divided by 0. */
  readonly poles?: (inputs: readonly View[]) => View;
  /** Set if inputs that are not 0 can give a result too small for the format. */
  readonly underflows?: Underflow;
  /** Where integers of `dtype` overflow in a way that is reported. */
  readonly wraps?: (inputs: readonly View[], dtype: DType) => View;
  /** Inputs that are an error unless they are masked or left out. */
  readonly refuses?: {
    readonly what: string;
    readonly where: (inputs: readonly View[], dtype: DType) => View | null;
  };
}

export interface Ufunc extends Behaviour {
  readonly arity: 1 | 2;
  readonly loop: LoopRule;
  /** Whether the kernel takes the inputs in reverse. */
  readonly swapsInputs?: boolean;
  /** Whether it orders or equates its inputs, so that integers of any size must compare exactly. */
  readonly compares?: boolean;
  /** For arithmetic in which integers can wrap: the true result. */
  readonly unbounded?: Unbounded;
  /** Null leaves the call as it is. */
  readonly restate?: (loop: Loop, args: readonly Argument[]) => Restated | null;
}

/** The smallest float that holds `dtype`. */
export function floated(dtype: DType): DType {
  return isInexact(dtype) ? dtype : promote(dtype, NUMERIC.float16);
}

export function loopIn(dtype: DType, kernel: MapKernel): Loop {
  return { kernel, dtype, result: dtype };
}

/** Results of the inputs' dtype. Bools take `ofBools`, or are refused. */
export function sameDType(kernel: MapKernel, ofBools?: MapKernel): LoopRule {
  return (dtype) => {
    const chosen = dtype.kind === 'b' ? ofBools : kernel;
    return chosen && isNumeric(dtype) ? loopIn(dtype, chosen) : null;
  };
}

/** Results of the inputs' dtype, with bools as int8. */
export function onNumbers(kernel: MapKernel): LoopRule {
  return (dtype) => sameDType(kernel)(dtype.kind === 'b' ? NUMERIC.int8 : dtype);
}

/** Results of the smallest float, real or complex, that holds each input. */
export function onFloats(kernel: MapKernel): LoopRule {
  return (common, args = []) => {
    if (!isNumeric(common)) return null;
    // float16 holds both int8 and uint8, though not their common dtype.
    const arrays = args.filter((arg): arg is Operand => !isWeak(arg));
    if (!isInteger(common) || arrays.length < 2) return loopIn(floated(common), kernel);
    return loopIn(arrays.map(({ dtype }) => floated(dtype)).reduce(promote), kernel);
  };
}

/** `rule`, for dtypes of these kinds alone. */
export function onlyFor(kinds: string, rule: LoopRule): LoopRule {
  return (common, args) => (kinds.includes(common.kind) ? rule(common, args) : null);
}

export function onRealFloats(kernel: MapKernel, result?: DType): LoopRule {
  const rule = onlyFor('biuf', onFloats(kernel));
  return (common, args) => {
    const loop = rule(common, args);
    return loop && result ? { ...loop, result } : loop;
  };
}

/** Bool results. `as` gives the dtype that the kernel needs. */
export function predicate(kernel: MapKernel, as = (dtype: DType): DType => dtype): LoopRule {
  return (common) =>
    isNumeric(common) ? { kernel, dtype: as(common), result: NUMERIC.bool } : null;
}
