/**
 * The commonest small call: all of an array of numbers to one element. Allocating that element
 * would take longer than reducing a thousand, so every such call borrows the same memory.
 */
import { isInJob } from '../../backend/current.js';
import type { ReductionName } from '../../backend/fallback/reduce/reducers.js';
import { type DType, dtypeOfType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import type { ScalarType } from '../../dtype/scalar-types.js';
import { Memory } from '../../memory/memory.js';
import { View } from '../../memory/view.js';
import { isWatched } from '../../operand/float-status.js';
import { foldInto } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { upTo } from '../../support/shape.js';
import { loopOf } from './rules.js';

const elementOf = (dtype: DType): View =>
  new View(Memory.over(new ArrayBuffer(dtype.itemsize)), dtype, [], [], 0);

const results = new Map<ScalarType, Operand>();

function resultFor({ type }: DType): Operand {
  let result = results.get(type);
  if (result === undefined) {
    result = new Operand(elementOf(dtypeOfType(type)), elementOf(NUMERIC.bool));
    results.set(type, result);
  }
  return result;
}

/**
 * What `reduce` gives without options, valid until the next call; or null if it takes `reduce`. A
 * position comes as float64, which saves making a bigint of it.
 */
export function reduceWhole(name: ReductionName, input: Operand): Operand | null {
  const { data } = input;
  if (data.size === 0 || !isNumeric(data.dtype) || isWatched() || isInJob()) return null;
  const { kernel, dtype, result } = loopOf(name, data.dtype, null);
  const out = resultFor(kernel === 'argmin' || kernel === 'argmax' ? NUMERIC.float64 : result);
  foldInto(out.live, input.live, { kernel, dtype, axes: upTo(data.ndim) });
  return out;
}
