/** Reductions and scans of any dtype: each kind goes its own way from here. */
import type { ReductionName } from '../../backend/fallback/reduce/reducers.js';
import type { ScanKernel } from '../../backend/types.js';
import { requireCast } from '../../dtype/casting.js';
import { type DType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { cast } from '../../operand/assign.js';
import type { Operand } from '../../operand/operand.js';
import { deliver } from '../../operand/result.js';
import { typeError } from '../../support/errors.js';
import { reduce, type ReduceSettings } from './reduce.js';
import { scan, type ScanSettings } from './scan.js';
import { reduceTimes, sumTimesAlong } from './times.js';
import { reduceValues, scanValues, spreadOfObjects } from './values.js';

function refusal(name: string, { dtype }: Operand): TypeError {
  return typeError('DTYPE', `${name} does not take dtype ${dtype.toString()}`);
}

/** The input in the dtype that was asked for, unless a kernel can cast it on the way. */
export function inDType(input: Operand, wanted: DType | null = null): Operand {
  if (wanted === null || (isNumeric(input.dtype) && isNumeric(wanted))) return input;
  requireCast('the input', input.dtype, wanted, 'unsafe');
  return cast(input, wanted);
}

export function reduceAny(name: ReductionName, given: Operand, settings: ReduceSettings): Operand {
  const input = inDType(given, name === 'all' || name === 'any' ? NUMERIC.bool : settings.dtype);
  if (isNumeric(input.dtype)) return reduce(name, input, settings);
  if (input.dtype.kind === 'O' && (name === 'ptp' || name === 'var' || name === 'std'))
    return deliver(spreadOfObjects(name, input, settings), settings.out);
  const result = (isTime(input.dtype) ? reduceTimes : reduceValues)(name, input, settings);
  if (result === null) throw refusal(name, input);
  return deliver(result, settings.out);
}

export function scanAny(kernel: ScanKernel, given: Operand, settings: ScanSettings): Operand {
  const input = inDType(given, settings.dtype);
  const { kind } = input.dtype;
  if (isNumeric(input.dtype)) return scan(kernel, input, settings);
  if (kind === 'm' && kernel === 'cumsum')
    return deliver(sumTimesAlong(input, settings.axis), settings.out);
  if (kind !== 'O' && (kind !== 'T' || kernel !== 'cumsum')) throw refusal(kernel, input);
  return deliver(scanValues(kernel, input, settings.axis), settings.out);
}
