/** Reductions and scans of times, as those of their counts. NaT spreads as NaN does. */
import { NUMERIC } from '../../dtype/dtype.js';
import { timeDType } from '../../dtype/families.js';
import { NAT } from '../../scalar/time.js';
import { firstElement, scalarView } from '../allocate.js';
import { countValid } from '../count.js';
import { broadcastView } from '../layout.js';
import { Operand } from '../operand.js';
import { reduce, type ReduceSettings } from '../reduce.js';
import type { ReductionName } from '../reductions.js';
import { reshaped } from '../reshape.js';
import { asCounts } from '../routing.js';
import { scan } from '../scan.js';
import { transfer } from '../transfer.js';
import { countsOf, isNaT, patched } from './nat.js';
import { applyToTimes } from './times.js';

/** Null if the reduction does not take this dtype. */
export function reduceTimes(
  name: ReductionName,
  input: Operand,
  given: ReduceSettings,
): Operand | null {
  const dtype = input.dtype.native;
  const adds = name === 'sum' || name === 'mean';
  if (name === 'prod' || name === 'var' || name === 'std' || (adds && dtype.kind === 'M'))
    return null;
  const initial =
    given.initial === undefined
      ? undefined
      : firstElement(asCounts(scalarView(dtype, given.initial)));
  const settings = { ...given, initial, dtype: null, out: null };
  const counts = countsOf(input);
  const result = reduce(name === 'mean' ? 'sum' : name, counts, settings);
  // NaT is the smallest count, so the minimum shows whether a line has one.
  const hasNaT = isNaT(reduce('min', counts, { ...settings, initial: initial ?? 0 }).data);
  if (name === 'argmax') transfer(result.data, reduce('argmin', counts, settings).data, hasNaT);
  if (name === 'argmax' || name === 'argmin') return result;
  const times = patched(result, hasNaT, NAT, name === 'ptp' ? timeDType('m', dtype.step) : dtype);
  if (name !== 'mean') return times;
  const where = given.where ? broadcastView(given.where, input.shape) : null;
  const valid = new Operand(countValid(input.shape, input.liveMask, where, given.axes));
  return applyToTimes('divide', [times, reshaped(valid, times.shape)]);
}

export function sumTimesAlong(input: Operand, axis: number | null): Operand {
  const settings = { axis, dtype: null, out: null };
  const sinceNaT = scan('cumsum', new Operand(isNaT(input.data), input.mask), {
    ...settings,
    dtype: NUMERIC.bool,
  });
  return patched(scan('cumsum', countsOf(input), settings), sinceNaT.data, NAT, input.dtype.native);
}
