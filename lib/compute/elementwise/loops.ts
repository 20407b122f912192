/** The rules by which elementwise functions choose their dtypes. */
import type { DTypeRule, Traits } from '../../backend/fallback/maps/rows.js';
import { kernelOf, type MapKernel } from '../../backend/fallback/maps/table.js';
import { averaged, promote } from '../../dtype/casting.js';
import { type DType, isInexact, isInteger, NUMERIC, partOf } from '../../dtype/dtype.js';
import { type Argument, isWeak } from '../../operand/arguments.js';
import type { Operand } from '../../operand/operand.js';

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

/** The smallest float that holds `dtype`. */
function floated(dtype: DType): DType {
  return isInexact(dtype) ? dtype : promote(dtype, NUMERIC.float16);
}

function floatOfAll(common: DType, args: readonly Argument[]): DType {
  // float16 holds both int8 and uint8, though not their common dtype.
  const arrays = args.filter((arg): arg is Operand => !isWeak(arg));
  if (!isInteger(common) || arrays.length < 2) return floated(common);
  return arrays.map(({ dtype }) => floated(dtype)).reduce(promote);
}

const same = (dtype: DType): DType => dtype;
const numeric = (dtype: DType): DType => (dtype.kind === 'b' ? NUMERIC.int8 : dtype);
const bool = (): DType => NUMERIC.bool;

/** What the inputs are cast to, and from that the dtype of the result. */
const RULES: Readonly<Record<DTypeRule, readonly [typeof floatOfAll, typeof same]>> = {
  same: [same, same],
  difference: [same, same],
  numeric: [numeric, same],
  floored: [numeric, same],
  averaged: [averaged, same],
  floated: [floatOfAll, same],
  part: [same, partOf],
  compared: [same, bool],
  logical: [bool, bool],
  classified: [floated, bool],
};

export function loopIn(dtype: DType, kernel: MapKernel): Loop {
  return { kernel, dtype, result: dtype };
}

export function loopRule(name: MapKernel, rule: DTypeRule, traits: Traits): LoopRule {
  const { takes = 'biufc', instead = {} } = traits;
  const [[computedIn, resultOf], own] = [RULES[rule], kernelOf(name)];
  const kernels: Partial<Record<string, MapKernel>> = {};
  for (const kind of 'biufc') kernels[kind] = kind === 'b' && resultOf === same ? undefined : own;
  for (const kinds in instead)
    for (const kind of kinds) kernels[kind] = instead[kinds] as MapKernel;
  return (common, args = []) => {
    if (!takes.includes(common.kind)) return null;
    const dtype = computedIn(common, args);
    const kernel = kernels[dtype.kind];
    return kernel ? { kernel, dtype, result: resultOf(dtype) } : null;
  };
}
