/** How many elements the windows of `times` have. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { commonStep, isCalendar, lengthOf, stepOf } from '../../dtype/time-steps.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { firstTrue } from '../../operand/kernels.js';
import { hasMasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { newResult } from '../../operand/result.js';
import { indexView } from '../../operand/slicing.js';
import { countsOf } from '../../operand/times/nat.js';
import { DAY } from '../../scalar/calendar.js';
import { Timedelta64 } from '../../scalar/time.js';
import { rangeError, typeError } from '../../support/errors.js';
import { checkStep } from '../groups/step.js';
import { requireShortReals, runWindow, type Work } from './moving.js';
import type { Series } from './series.js';

const { bool, float64, uint32, uint64 } = NUMERIC;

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
  if (hasMasked(given)) {
    const place = firstTrue(given.mask as View);
    throw rangeError('MASKED', `times cannot hold masked elements, got one at ${place}`);
  }
  const times = new Operand(given.data);
  const line = { ...series, axes: [0], outer: 1, inner: 1 };
  const scan = (input: Operand, result: DType, work: Omit<Work, 'dtype'>): View => {
    const hasNaT = isTime(dtype);
    const numbers = hasNaT ? countsOf(input) : input;
    const out = newResult({ dtype: result, shape: times.shape, masking: 'none' });
    return runWindow(line, numbers, out, { ...work, dtype: numbers.dtype.native, hasNaT }).data;
  };
  const stray = firstTrue(scan(times, bool, { kernel: 'disorder' }));
  if (stray >= 0) {
    const order = `ascending${series.segments ? ' within each group' : ''}`;
    const got = `${String(firstElement(indexView(times.data, [stray])))} at ${stray}`;
    throw rangeError('VALUE', `times must be ${order}, without NaN or NaT, got ${got}`);
  }
  const ready = dtype.native.equals(times.dtype.native) ? times : cast(times, dtype);
  const parameters = scalarView(typeof parameter === 'number' ? float64 : uint64, parameter);
  const spans = series.length < 2 ** 32 ? uint32 : uint64;
  return scan(ready, spans, { kernel: 'spans', parameters, months });
}
