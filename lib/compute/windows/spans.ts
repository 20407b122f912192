/** How many elements the windows of `times` have. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { commonStep, isCalendar, lengthOf, stepOf } from '../../dtype/time-steps.js';
import type { View } from '../../memory/view.js';
import { scalarView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { newResult } from '../../operand/result.js';
import { countsOf } from '../../operand/times/nat.js';
import { DAY } from '../../scalar/calendar.js';
import { Timedelta64 } from '../../scalar/time.js';
import { typeError } from '../../support/errors.js';
import { checkStep } from '../groups/step.js';
import { nanFlags } from '../ordering/unique.js';
import { checkAscending, requirePresent } from './coordinates.js';
import { requireShortReals, runWindow } from './moving.js';
import type { Series } from './series.js';

const { float64, uint32, uint64 } = NUMERIC;

/** The length of a window as the kernel takes it, for times of `dtype`. */
export interface Reach {
  readonly dtype: DType;
  /** A number for floats, and otherwise a bigint. */
  readonly parameter: number | bigint;
  readonly months: number;
}

const FARTHEST = 2n ** 64n - 1n;

/** For integers that are less than `length` apart. */
function within(dtype: DType, length: bigint): Reach {
  return { dtype, parameter: length > FARTHEST ? FARTHEST : length - 1n, months: 0 };
}

function reachInTime(dtype: DType, n: Timedelta64): Reach {
  const step = n.dtype.step ?? stepOf('s');
  const [unit, length] = [dtype.step ?? step, n.value * lengthOf(step)];
  const tick = lengthOf(unit);
  if (isCalendar(unit) === isCalendar(step)) return within(dtype, (length + tick - 1n) / tick);
  if (dtype.kind === 'm') {
    const problem = `n must be a step of dtype ${dtype.toString()}, got ${String(n)}`;
    throw typeError('ARGUMENT', `${problem}; months and years have no fixed length`);
  }
  if (isCalendar(unit)) return reachInTime(dtype.with({ step: stepOf('D') }), n);
  if (DAY % tick !== 0n) return reachInTime(dtype.with({ step: commonStep(unit, stepOf('D')) }), n);
  const months = length / lengthOf(stepOf('M'));
  // Some units are so fine that a day is beyond their range.
  if (DAY / tick > FARTHEST / 2n || months > Number.MAX_SAFE_INTEGER)
    return within(dtype, 2n ** 64n);
  return { dtype, parameter: DAY / tick, months: Number(months) };
}

export function checkReach(n: unknown, dtype: DType): Reach {
  if (!isTime(dtype)) requireShortReals('times', dtype);
  const step = checkStep('n', n, dtype);
  if (step instanceof Timedelta64) return reachInTime(dtype.native, step);
  if (dtype.kind === 'f') return { dtype, parameter: Number(step), months: 0 };
  return within(dtype, typeof step === 'bigint' ? step : BigInt(Math.ceil(step)));
}

/** One for each place along the axis, and 0 for those of no group. */
export function spansOf(series: Series, given: Operand, { dtype, parameter, months }: Reach): View {
  const times = new Operand(given.data);
  requirePresent('times', given, nanFlags(times), 'free of NaN and NaT');
  checkAscending('times', times.data, series);
  const ready = countsOf(dtype.native.equals(times.dtype.native) ? times : cast(times, dtype));
  const counts = series.length < 2 ** 32 ? uint32 : uint64;
  const out = newResult({ dtype: counts, shape: times.shape, masking: 'none' });
  return runWindow({ ...series, axes: [0], outer: 1, inner: 1 }, ready, out, {
    kernel: 'spans',
    dtype: ready.dtype.native,
    hasNaT: isTime(dtype),
    parameters: scalarView(typeof parameter === 'number' ? float64 : uint64, parameter),
    months,
  }).data;
}
