/** The elements of datetime64 and timedelta64: a 64-bit count of some unit. */
import { DType } from '../dtype/dtype.js';
import { timeDType } from '../dtype/families.js';
import {
  BASE_UNITS,
  type BaseUnit,
  lengthOf,
  parseStep,
  stepOf,
  type TimeStep,
  type TimeUnit,
  unitText,
} from '../dtype/time-steps.js';
import { types } from '../support/builtins.js';
import { rangeError, show } from '../support/errors.js';
import { refuseOptions } from '../support/options.js';
import { countAt, floorQuotient, instantOf } from './calendar.js';
import { type ElementCodec, wrongType } from './element-codec.js';
import { instantText, parseInstant } from './iso-time.js';
import { asciiText } from './text.js';

/** The count that stands for "not a time". */
export const NAT = -(2n ** 63n);

type TimeKind = 'M' | 'm';

/** A count that may still be too large for 64 bits, and what it counts. Null is NaT. */
interface Reading {
  readonly count: bigint | null;
  readonly step: TimeStep | null;
}

function readInstant(text: string, wanted: TimeStep | null): Reading {
  const now = (): string => new Date().toISOString();
  const named = text === 'now' ? now().slice(0, 19) : text === 'today' ? now().slice(0, 10) : text;
  const { instant, unit } = parseInstant(named);
  const step = wanted ?? stepOf(unit);
  return { count: countAt(instant, step), step };
}

function read(kind: TimeKind, value: unknown, wanted: TimeStep | null): Reading {
  if (value instanceof TimeValue && value.dtype.kind === kind) {
    return { count: value.isNaT ? null : value.value, step: value.dtype.step };
  }
  if (
    typeof value === 'bigint' ||
    Number.isInteger(value) ||
    (typeof value === 'boolean' && kind === 'm')
  ) {
    const count = BigInt(value as bigint | number | boolean);
    if (kind === 'm' || wanted || count === NAT)
      return { count: count === NAT ? null : count, step: null };
    throw rangeError('VALUE', `the datetime ${show(value)} needs a unit, as in 'datetime64[s]'`);
  }
  if (types.isDate(value) && kind === 'M') {
    return {
      count: Number.isNaN(value.getTime()) ? null : BigInt(value.getTime()),
      step: stepOf('ms'),
    };
  }
  if (value instanceof Uint8Array) return read(kind, asciiText(value), wanted);
  if (typeof value !== 'string') throw wrongType(value, timeDType(kind, wanted));
  const text = value.trim();
  if (text === '' || text.toLowerCase() === 'nat') return { count: null, step: null };
  if (kind === 'M') return readInstant(text, wanted);
  const [, digits, name] = /^([+-]?\d+)(?: generic time units| (\w+))?$/.exec(text) ?? [];
  const unit = BASE_UNITS.find((each) => UNIT_NAMES[each] === name);
  if (digits && (unit || !name)) return { count: BigInt(digits), step: unit ? stepOf(unit) : null };
  throw rangeError(
    'VALUE',
    `a timedelta must be an integer, text such as '5 seconds' or 'NaT', got ${show(value)}`,
  );
}

/** `value` as a count of `wanted`, rounded down, or if that is null, of its own step. */
function counted(
  kind: TimeKind,
  value: unknown,
  wanted: TimeStep | null,
): [bigint, TimeStep | null] {
  const { count, step } = read(kind, value, wanted);
  if (count === null) return [NAT, wanted ?? step];
  let result = count;
  if (step && wanted && step !== wanted) {
    result =
      kind === 'M'
        ? countAt(instantOf(count, step), wanted)
        : floorQuotient(count * lengthOf(step), lengthOf(wanted));
  }
  if (result > NAT && result < -NAT) return [result, wanted ?? step];
  throw rangeError(
    'VALUE',
    `${String(value)} is out of range for ${timeDType(kind, wanted ?? step).name}`,
  );
}

/** What `Datetime64` and `Timedelta64` share. Both are immutable. */
export abstract class TimeValue {
  /** The number of units; for a datetime, since the start of 1970. */
  readonly value: bigint;
  /** What `value` counts, such as 'D' for days or 'ms' for milliseconds. */
  readonly unit: TimeUnit;
  /** @internal Not private, so that deep comparisons tell the two classes apart. */
  readonly kind: TimeKind;
  readonly #step: TimeStep | null;

  protected constructor(kind: TimeKind, value: unknown, unit: TimeUnit | DType | undefined) {
    const wanted = unit instanceof DType ? unit.step : parseStep(unit ?? 'generic');
    [this.value, this.#step] = counted(kind, value, wanted);
    this.unit = unitText(this.#step);
    this.kind = kind;
    Object.freeze(this);
  }

  /** The dtype that holds the value, with its unit. */
  get dtype(): DType {
    return timeDType(this.kind, this.#step);
  }

  /** Whether this is "not a time", which like NaN equals nothing. */
  get isNaT(): boolean {
    return this.value === NAT;
  }

  /** -1, 0 or 1 as this is before, at or after `other`, in any unit; NaN if either is NaT. */
  compare(other: this): number {
    refuseOptions('compare', arguments[1]);
    const { count, step } = read(this.kind, other, null);
    if (this.isNaT || count === null) return Number.NaN;
    const measure = (n: bigint, own: TimeStep | null): bigint => {
      if (own === null || step === null || this.#step === null) return n;
      return this.kind === 'M' ? instantOf(n, own) : n * lengthOf(own);
    };
    return Math.sign(Number(measure(this.value, this.#step) - measure(count, step)));
  }

  /** Whether both are the same time, in any unit. NaT equals nothing. */
  equals(other: this): boolean {
    refuseOptions('equals', arguments[1]);
    return this.compare(other) === 0;
  }

  abstract toString(): string;

  /** The same text as `toString`. */
  toJSON(): string {
    return this.toString();
  }
}

/**
 * A point in time, in UTC and without leap seconds.
 *
 * @example
 * new Datetime64('2024-02-29T12:30').unit; // => m
 * new Datetime64('2024-02-29T12:30', 'D').value; // => 19782n
 */
export class Datetime64 extends TimeValue {
  /**
   * From ISO 8601 text, 'NaT', a `Date`, or a count of `unit` since 1970. Without `unit`, text has
   * that of its last part. What is finer than `unit` is dropped.
   */
  constructor(value: Datetime64 | Date | string | bigint | number, unit?: TimeUnit);
  /** @internal */
  constructor(value: bigint, dtype: DType);
  constructor(value: unknown, unit?: TimeUnit | DType) {
    super('M', value, unit);
  }

  /** Drops what is finer than a millisecond. NaT gives an invalid `Date`. */
  toDate(): Date {
    refuseOptions('toDate', arguments[0]);
    const date = new Date(this.isNaT ? Number.NaN : Number(new Datetime64(this, 'ms').value));
    if (this.isNaT || !Number.isNaN(date.getTime())) return date;
    throw rangeError('VALUE', `${this.toString()} is out of range for a Date`);
  }

  /** ISO 8601, down to the unit. */
  toString(): string {
    refuseOptions('toString', arguments[0]);
    const { step } = this.dtype;
    if (this.isNaT) return 'NaT';
    return step ? instantText(instantOf(this.value, step), step.unit) : this.value.toString();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Datetime64('${this.toString()}', '${this.unit}')`;
  }
}

const UNIT_NAMES: Readonly<Record<BaseUnit, string>> = {
  Y: 'years',
  M: 'months',
  W: 'weeks',
  D: 'days',
  h: 'hours',
  m: 'minutes',
  s: 'seconds',
  ms: 'milliseconds',
  us: 'microseconds',
  ns: 'nanoseconds',
  ps: 'picoseconds',
  fs: 'femtoseconds',
  as: 'attoseconds',
};

/** A length of time. */
export class Timedelta64 extends TimeValue {
  /** From a count of `unit`, 'NaT', or another timedelta, which is rounded down to `unit`. */
  constructor(value: Timedelta64 | string | bigint | number, unit?: TimeUnit);
  /** @internal */
  constructor(value: bigint, dtype: DType);
  constructor(value: unknown, unit?: TimeUnit | DType) {
    super('m', value, unit);
  }

  /** As NumPy writes it: '5 seconds'. */
  toString(): string {
    refuseOptions('toString', arguments[0]);
    const { step } = this.dtype;
    if (this.isNaT) return 'NaT';
    return step
      ? `${this.value * BigInt(step.count)} ${UNIT_NAMES[step.unit]}`
      : `${this.value} generic time units`;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Timedelta64(${this.isNaT ? "'NaT'" : this.value}, '${this.unit}')`;
  }
}

/** The unit that a value has by itself, or null if it has none. */
export function stepOfValue(kind: TimeKind, value: unknown): TimeStep | null {
  return read(kind, value, null).step;
}

export function timeElements(dtype: DType & { readonly kind: TimeKind }): ElementCodec {
  const { kind, step, isLittleEndian } = dtype;
  return {
    read({ bytes }, at) {
      const count = bytes.getBigInt64(at, isLittleEndian);
      // A datetime without a unit can only be NaT.
      return kind === 'M'
        ? new Datetime64(step ? count : NAT, dtype)
        : new Timedelta64(count, dtype);
    },
    write({ bytes }, at, value) {
      const [count, used] = counted(kind, value, step);
      if (used && !step && count !== NAT)
        throw rangeError('VALUE', `${String(value)} needs a dtype with a unit`);
      bytes.setBigInt64(at, count, isLittleEndian);
    },
  };
}
