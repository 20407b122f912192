/** What defines an elementwise function, and the rules by which most of them choose their dtypes. */
import type { MapKernel } from '../../backend/map-kernel.js';
import type { View } from '../../backend/view.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, isNumeric, NUMERIC } from '../../dtype/dtype.js';

export interface Loop {
  readonly kernel: MapKernel;
  /** What the inputs are cast to. */
  readonly dtype: DType;
  readonly result: DType;
}

/** The loop for inputs whose common dtype is given, or null if the function does not take it. */
export type LoopRule = (common: DType) => Loop | null;

export interface Ufunc {
  readonly arity: 1 | 2;
  readonly loop: LoopRule;
  /** Whether the kernel takes the inputs in reverse. */
  readonly swapsInputs?: boolean;
  /** Whether it orders or equates its inputs, so that integers of any size must compare exactly. */
  readonly compares?: boolean;
  /** Whether a masked array masks results that are not finite. */
  readonly hasDomain?: boolean;
  /** Whether it can raise floating-point flags. */
  readonly rounds?: boolean;
  /** Where finite inputs have an infinite true result. */
  readonly poles?: (inputs: readonly View[]) => View;
  /** Whether inputs that are not 0 can give a result too small for the format. */
  readonly underflows?: boolean;
}

/** The smallest float that holds `dtype`. */
export function floated(dtype: DType): DType {
  return isInexact(dtype) ? dtype : promote(dtype, NUMERIC.float16);
}

const isReal = (dtype: DType): boolean => isNumeric(dtype) && dtype.kind !== 'c';

/** Results of the inputs' dtype. Bools take `ofBools`, or are refused. */
export function sameDType(kernel: MapKernel, ofBools?: MapKernel): LoopRule {
  return (dtype) => {
    const chosen = dtype.kind === 'b' ? ofBools : kernel;
    return chosen && isNumeric(dtype) ? { kernel: chosen, dtype, result: dtype } : null;
  };
}

export function onRealFloats(kernel: MapKernel, result?: DType): LoopRule {
  return (common) => {
    if (!isReal(common)) return null;
    const dtype = floated(common);
    return { kernel, dtype, result: result ?? dtype };
  };
}

/** Bool results. `as` gives the dtype that the kernel needs. */
export function predicate(kernel: MapKernel, as = (dtype: DType): DType => dtype): LoopRule {
  return (common) =>
    isNumeric(common) ? { kernel, dtype: as(common), result: NUMERIC.bool } : null;
}
