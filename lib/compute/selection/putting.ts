/** The functions that write elements by position. */
import { toArray } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import type { AnyArray } from '../../array/kinds.js';
import type { ArrayState } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import { requireCast } from '../../dtype/casting.js';
import type { TypedArray } from '../../dtype/spec.js';
import { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkOptions, isPlainObject, refuseOptions } from '../../support/options.js';
import { checkAxis } from '../../support/shape.js';
import { callPut, toCondition, toValues } from './calls.js';
import { type IndexArray, toPositions } from './indexing.js';
import { flagsOf } from './nonzero.js';
import { flatPicks } from './picks.js';
import { putInOrder } from './put.js';
import { scatter } from './scatter.js';
import { linePicks } from './take.js';
import type { AlongAxisOptions, PutOptions } from './types.js';

/** A list would be copied, and what was written to the copy would be lost. */
function toWritten(name: string, a: unknown): ArrayState {
  if (operandBehind(a)) return toArray(a);
  throw typeError('ARGUMENT', `${name} writes to an array or a typed array, got ${show(a)}`);
}

/** Writes `values`, repeated as needed, at flat positions. */
export function put(
  a: AnyArray | TypedArray,
  indices: IndexArray,
  values: ArrayInput,
  options?: PutOptions,
): void {
  callPut(toWritten('put', a), indices, values, options);
}

/** Assigns `values`, broadcast, to what `takeAlongAxis` would copy. The axis is -1 by default. */
export function putAlongAxis(
  a: AnyArray | TypedArray,
  indices: IndexArray,
  values: ArrayInput,
  axis?: number | null | AlongAxisOptions,
): void {
  refuseOptions('putAlongAxis', arguments[4]);
  const options = (isPlainObject(axis) ? axis : { axis }) as AlongAxisOptions;
  const { axis: along = -1 } = checkOptions('putAlongAxis', options, ['axis']);
  const array = toWritten('putAlongAxis', a);
  const [{ operand, hardMask }, positions] = [array.target(), toPositions('indices', indices)];
  const picks =
    along === null
      ? flatPicks(operand, positions)
      : linePicks(operand, positions, checkAxis(along, array.ndim));
  scatter(picks, toValues('putAlongAxis', values, array), hardMask);
}

/** Where `mask` is true, writes the value at the same flat position. The values repeat as needed. */
export function putmask(a: AnyArray | TypedArray, mask: ArrayInput, values: ArrayInput): void {
  refuseOptions('putmask', arguments[3]);
  const array = toWritten('putmask', a);
  const flags = new Operand(flagsOf(toCondition(mask)));
  if (flags.data.size !== array.size)
    throw rangeError('SHAPE', `mask must have ${array.size} elements, got ${flags.data.size}`);
  const source = toValues('putmask', values, array);
  requireCast('the values', source.dtype, array.dtype, 'safe');
  putInOrder(array.target(), source, reshaped(flags, array.shape).data);
}
