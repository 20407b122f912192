/** Reductions and scans of times, as those of their counts. NaT spreads as NaN does. */
import type { ReductionName } from '../../backend/fallback/reduce/reducers.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { timeDType } from '../../dtype/families.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView } from '../../operand/allocate.js';
import { report } from '../../operand/float-status.js';
import { isNegative } from '../../operand/integers.js';
import { anyTrue, either, not } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { asCounts } from '../../operand/routing.js';
import { countsOf, isNaT, patched } from '../../operand/times/nat.js';
import { Counts, isBeyond, LARGEST_COUNT, refuseBeyond } from '../../operand/times/range.js';
import { transfer } from '../../operand/transfer.js';
import { countValid } from '../../operand/valid.js';
import { meansOf } from '../../operand/wide-integers.js';
import { NAT } from '../../scalar/time.js';
import { reduce, type ReduceSettings } from './reduce.js';
import { scan } from './scan.js';

/** The sets of elements that give one result each: how to reduce their numbers, and count them. */
export interface Sets {
  readonly reduce: typeof reduce;
  readonly count: () => View;
}

function linesOf({ shape, liveMask }: Operand, { where, axes }: ReduceSettings): Sets {
  const count = (): View =>
    countValid(shape, liveMask, where ? broadcastView(where, shape) : null, axes);
  return { reduce, count };
}

/** Null if the reduction does not take this dtype. */
export function reduceTimes(
  name: ReductionName,
  input: Operand,
  given: ReduceSettings,
  sets = linesOf(input, given),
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
  const result = sets.reduce(name === 'mean' ? 'sum' : name, counts, settings);
  // NaT is the smallest count, so the minimum shows whether a line has one.
  const hasNaT = isNaT(sets.reduce('min', counts, { ...settings, initial: initial ?? 0 }).data);
  if (name === 'argmax')
    transfer(result.data, sets.reduce('argmin', counts, settings).data, hasNaT);
  if (name === 'argmax' || name === 'argmin') return result;
  const resultType = name === 'ptp' ? timeDType('m', dtype.step) : dtype;
  const finish = (values: Operand, nat = hasNaT): Operand => patched(values, nat, NAT, resultType);
  const ignored = unionOf(hasNaT, result.liveMask);
  if (name === 'ptp') refuseBeyond(name, resultType, isNegative(result.data), ignored);
  if (!adds) return finish(result);
  const estimate = sets.reduce('sum', counts, { ...settings, dtype: NUMERIC.float64 }).data;
  const sums = { low: result.data, estimate };
  if (name === 'sum') {
    refuseBeyond(name, dtype, isBeyond(sums), ignored);
    return finish(result);
  }
  const { data: terms } = reshaped(new Operand(sets.count()), result.shape);
  report('divide', { divide: () => anyTrue(not(terms), result.liveMask) });
  return finish(new Operand(meansOf(sums, terms), result.mask), either(hasNaT, not(terms)));
}

export function sumTimesAlong(input: Operand, axis: number | null): Operand {
  const totalsOf = (terms: Operand, dtype: DType): Operand =>
    scan('cumsum', terms, { axis, dtype, out: null });
  const dtype = input.dtype.native;
  const counts = new Counts(input, dtype);
  const sinceNaT = totalsOf(new Operand(counts.nat as View, input.mask), NUMERIC.bool).data;
  const totals = totalsOf(counts.wrapped, NUMERIC.int64);
  if (counts.bound() * BigInt(input.data.size) > LARGEST_COUNT) {
    const sums = { low: totals.data, estimate: totalsOf(counts.wrapped, NUMERIC.float64).data };
    refuseBeyond('cumsum', dtype, isBeyond(sums), unionOf(sinceNaT, totals.liveMask));
  }
  return patched(totals, sinceNaT, NAT, dtype);
}
