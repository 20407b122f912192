/** Keeps times from wrapping: a result that fits its dtype is exact, and any other is an error. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { isCalendar, lengthOf, stepOf, type TimeStep } from '../../dtype/time-steps.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { NAT } from '../../scalar/time.js';
import { rangeError } from '../../support/errors.js';
import { showShape, unravel } from '../../support/shape.js';
import { scalarView } from '../allocate.js';
import { cast } from '../assign.js';
import { calculate, extremeOf } from '../integers.js';
import { both, either, firstTrue, not, test } from '../kernels.js';
import { unionOf } from '../masks.js';
import { Operand } from '../operand.js';
import { copyOf, transfer } from '../transfer.js';
import { roughly, type WideIntegers, wrapsOf } from '../wide-integers.js';
import { countsOf, isNaT } from './nat.js';

const { int64 } = NUMERIC;

export const LARGEST_COUNT = -NAT - 1n;

/** Times, or integers beside them, as counts of a step in which they may not fit 64 bits. */
export class Counts {
  /** The low 64 bits. */
  readonly wrapped: Operand;
  /** Null for integers. */
  readonly nat: View | null;
  readonly #own: Operand;
  readonly #factor: bigint;

  /** `dtype` has a step that measures that of `operand`. */
  constructor(operand: Operand, dtype: DType) {
    const [from, to] = [operand.dtype.step, dtype.step];
    // Months differ in length, but days do not.
    const even = from && to && isCalendar(from) !== isCalendar(to) ? stepOf('D') : from;
    const scales = even && to && lengthOf(even) % lengthOf(to) === 0n;
    const own = scales ? dtype.with({ step: even }) : dtype;
    const isReady = !isTime(operand.dtype) || operand.dtype.native.equals(own);
    this.#own = countsOf(isReady ? operand : cast(operand, own));
    this.#factor = scales ? lengthOf(even) / lengthOf(to) : 1n;
    const { data, mask } = this.#own;
    this.nat = isTime(operand.dtype) ? isNaT(data) : null;
    const isCounted = this.#factor === 1n && data.dtype.native === int64;
    this.wrapped = isCounted
      ? this.#own
      : new Operand(calculate('multiply', data, BigInt.asIntN(64, this.#factor)), mask);
  }

  /** The greatest magnitude among those that are valid. */
  bound(): bigint {
    const { data, liveMask } = this.#own;
    if (data.size === 0) return 0n;
    const valid = { data, mask: unionOf(this.nat, liveMask) };
    const [least, most] = [extremeOf('min', valid), extremeOf('max', valid)];
    return (most > -least ? most : -least) * this.#factor;
  }

  get fits(): boolean {
    return (this.#factor === 1n && this.nat !== null) || this.bound() <= LARGEST_COUNT;
  }

  wide(): WideIntegers {
    const estimate = roughly('multiply', this.#own.data, Number(this.#factor));
    return { low: this.wrapped.data, estimate };
  }
}

/** Two operands of int64 that are in the same order as the counts, pair by pair. */
export function comparable(pair: readonly Counts[]): Operand[] {
  const wrapped = pair.map((counts) => counts.wrapped);
  if (pair.every((counts) => counts.fits)) return wrapped;
  const wraps = pair.map((counts) => wrapsOf(counts.wide()));
  const lead = roughly('sign', roughly('subtract', wraps[0], wraps[1]));
  const differ = copyOf(lead, NUMERIC.bool);
  return wrapped.map((operand, i) => {
    const { data, mask } = operand.map((view) => broadcastView(view, lead.shape));
    const keys = copyOf(data, int64);
    transfer(keys, i === 0 ? lead : scalarView(int64, 0), differ);
    return new Operand(keys, mask);
  });
}

/** Throws if any of the flagged results of `name` is not `ignored`. */
export function refuseBeyond(name: string, dtype: DType, flags: View, ignored: View | null): void {
  const beyond = ignored ? both(flags, not(ignored)) : flags;
  const first = firstTrue(beyond);
  if (first < 0) return;
  const place = beyond.ndim === 0 ? '' : ` at ${showShape(unravel(first, beyond.shape))}`;
  const problem = `the result of ${name}${place} is out of range for ${dtype.name}`;
  throw rangeError('VALUE', `${problem}; cast to a coarser unit first`);
}

/** Where integers are no count of time. */
export function isBeyond(counts: WideIntegers): View {
  return either(wrapsOf(counts), isNaT(counts.low));
}

/** Whether both are times of one kind, with units that differ but can be compared. */
export function differInUnit(a: DType, b: DType): boolean {
  if (!a.step || !b.step || a.kind !== b.kind || a.native.equals(b.native)) return false;
  return a.kind === 'M' || isCalendar(a.step) === isCalendar(b.step);
}

/** Times in `dtype`, of their kind: rounded down, and the nearer end of its range if beyond it. */
export function nearestIn(times: Operand, dtype: DType): Operand {
  const [own, step] = [times.dtype.step, dtype.step] as TimeStep[];
  if (lengthOf(own) <= lengthOf(step)) return cast(times, dtype);
  const counts = countsOf(times).data;
  const [early, late] = [-LARGEST_COUNT, LARGEST_COUNT].map((end) => {
    const time = new Operand(scalarView(dtype, end));
    return countsOf(cast(time, times.dtype.native)).data;
  });
  const isLate = test('less', int64, late, counts);
  const isEarly = both(test('lessEqual', int64, counts, early), not(isNaT(counts)));
  const { data } = cast(new Operand(times.data, unionOf(times.liveMask, isEarly, isLate)), dtype);
  transfer(data, scalarView(dtype, -LARGEST_COUNT), isEarly);
  transfer(data, scalarView(dtype, LARGEST_COUNT), isLate);
  return new Operand(data, times.mask);
}
