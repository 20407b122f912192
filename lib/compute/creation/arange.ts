/** The values of `arange`, by NumPy's recipe: two elements are stored, and their gap is repeated. */
import { scalarAt } from '../../array/elements.js';
import type { Checked, MaskSettings, TagOfInput } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Kind } from '../../array/kinds.js';
import { isArray, wrap } from '../../array/state.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInteger, isNumeric, NUMERIC, partOf } from '../../dtype/dtype.js';
import { isTime, timeDType } from '../../dtype/families.js';
import type { DTypeTag, SignedName } from '../../dtype/names.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike, TagOption } from '../../dtype/spec.js';
import { commonStep, isCalendar } from '../../dtype/time-steps.js';
import { partsOf, pickAlong } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView, unwrittenView } from '../../operand/allocate.js';
import { compute } from '../../operand/kernels.js';
import { requireUnmasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { Complex, type Real } from '../../scalar/complex.js';
import { dtypeOfScalar, type Scalar } from '../../scalar/element.js';
import { stepOfValue, type TimeValue } from '../../scalar/time.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkOptions, isPlainObject, type NoOptions } from '../../support/options.js';
import { checkSize } from '../../support/shape.js';
import { exactProgression, roundedProgression } from './progression.js';

type Range<T = unknown> = readonly [start: T, stop: T, step: T];

/** How many elements a range has, and the second of them. */
interface Extent {
  readonly count: number;
  readonly second: unknown;
}

const zeroStep = (): RangeError => rangeError('ARGUMENT', 'the step of arange must not be 0');

function wholeExtent([start, stop, step]: Range<bigint>): Extent {
  if (step === 0n) throw zeroStep();
  const count = (stop - start + step - (step > 0n ? 1n : -1n)) / step;
  return { count: Math.max(Number(count), 0), second: start + step };
}

/** The number of steps that start within a span, given the span divided by the step. */
function stepsIn(quotient: number, isEmpty: boolean): number {
  if (!Number.isFinite(quotient))
    throw rangeError('SHAPE', `arange cannot have ${quotient} elements`);
  // The quotient of a tiny span and a huge step underflows, but keeps its sign.
  if (Object.is(quotient, 0) && !isEmpty) return 1;
  return Math.max(Math.ceil(quotient), 0);
}

function floatExtent([start, stop, step]: Range<number>): Extent {
  if (step === 0) throw zeroStep();
  return { count: stepsIn((stop - start) / step, start === stop), second: start + step };
}

/** For complex numbers and long doubles, which JavaScript has no operators for. */
function extentIn(dtype: DType, range: Range): Extent {
  const [start, stop, step] = range.map((value) => scalarView(dtype, value));
  const isZero = (view: View): boolean => !firstElement(copyOf(view, NUMERIC.bool));
  if (isZero(step)) throw zeroStep();
  const span = compute('subtract', dtype, dtype, stop, start);
  const quotient = firstElement(compute('divide', dtype, dtype, span, step));
  const counts =
    quotient instanceof Complex
      ? [quotient.re, quotient.im].map((part: Real) => stepsIn(Number(part), true))
      : [stepsIn(Number(quotient), isZero(span))];
  const second = firstElement(compute('add', dtype, dtype, start, step));
  return { count: Math.min(...counts), second };
}

/** The dtype that the types of the bounds call for. */
function dtypeOfBounds(bounds: readonly unknown[]): DType {
  const dtypes = bounds.map((bound) => {
    const dtype = dtypeOfScalar(bound);
    if (dtype && isNumeric(dtype)) return dtype;
    throw typeError('ARGUMENT', `arange takes numbers or times, got ${show(bound)}`);
  });
  return dtypes.reduce(promote, NUMERIC.int64);
}

function extentOf(range: Range, dtype: DType): Extent {
  const common = dtypeOfBounds(range);
  if (common.itemsize > 8) return extentIn(common, range);
  const isWhole = (bound: unknown): boolean => typeof bound !== 'number' || Number.isInteger(bound);
  const [start, stop, step] = range as Range<number | bigint | boolean>;
  return isInteger(common) || (isInteger(dtype) && range.every(isWhole))
    ? wholeExtent([BigInt(start), BigInt(stop), BigInt(step)])
    : floatExtent([Number(start), Number(stop), Number(step)]);
}

/** `count` real numbers that go on as `first` and `second` begin. Narrow floats give float32. */
function continued(count: number, first: View, second: View): View {
  const isFloat = first.dtype.kind === 'f';
  const dtype = isFloat ? promote(first.dtype, NUMERIC.float32) : first.dtype;
  const step = compute('subtract', dtype, dtype, second, first);
  if (!isFloat) return exactProgression(count, first, step);
  const [a, b] = [first, step].map((view) => Math.abs(Number(firstElement(view))));
  const isExact =
    dtype === NUMERIC.float64 && [a, b, a + count * b].every((n) => Number.isSafeInteger(n));
  const values = (isExact ? exactProgression : roundedProgression)(count, first, step);
  // The formula loses the sign of -0, and may round the second value.
  [first, second].forEach((value, i) => transfer(pickAlong(values, 0, i), value));
  return values;
}

/** The numbers from `start` up to, but without, `stop`. Integers past the second one wrap. */
function arangeOfNumbers(range: Range, dtype: DType): View {
  if (!isNumeric(dtype)) throw typeError('DTYPE', `arange does not make ${dtype.toString()}`);
  const { count, second } = extentOf(range, dtype);
  checkSize([count], dtype.itemsize);
  if (dtype.kind === 'b' && count > 2)
    throw typeError('DTYPE', `a range of bools has at most 2 elements, got ${count}`);
  const seeds = [range[0], second].slice(0, count).map((value) => scalarView(dtype.native, value));
  if (count > 2 && dtype === partOf(dtype)) {
    const values = continued(count, seeds[0], seeds[1]);
    return values.dtype.equals(dtype) ? values : copyOf(values, dtype);
  }
  const out = unwrittenView(dtype, [count]);
  if (count <= 2) seeds.forEach((seed, i) => transfer(pickAlong(out, 0, i), seed));
  else {
    const [firsts, seconds] = seeds.map(partsOf);
    partsOf(out).forEach((part, i) => transfer(part, continued(count, firsts[i], seconds[i])));
  }
  return out;
}

/** `dtype` in the longest unit that measures all the bounds, unless it has a unit. */
function withUnit(dtype: DType, range: Range, kinds: readonly ('M' | 'm')[]): DType {
  const steps = range.map((bound, i) =>
    typeof bound === 'number' || typeof bound === 'bigint' ? null : stepOfValue(kinds[i], bound),
  );
  const step = dtype.step ?? steps.reduce(commonStep);
  const uneven = steps.findIndex(
    (own, i) => kinds[i] === 'm' && own && step && isCalendar(own) !== isCalendar(step),
  );
  if (uneven < 0) return dtype.with({ step });
  const unit = dtype.with({ step }).name;
  throw typeError('CAST', `${String(range[uneven])} is no fixed number of the units of ${unit}`);
}

/** After a datetime, a stop that is an integer or a timedelta counts from the start. */
function arangeOfTimes(range: Range, open: DType & { kind: 'M' | 'm' }): View {
  const isRelative = open.kind === 'M' && 'ifm'.includes(dtypeOfScalar(range[1])?.kind ?? 'O');
  const kinds = [open.kind, isRelative ? 'm' : open.kind, 'm'] as const;
  const dtype = withUnit(open, range, kinds);
  const [start, stop, step] = range.map((bound, i) => {
    const time = firstElement(scalarView(timeDType(kinds[i], dtype.step), bound)) as TimeValue;
    if (time.isNaT) throw rangeError('VALUE', 'a bound of arange must not be NaT');
    return time.value;
  });
  const counts = arangeOfNumbers([start, isRelative ? start + stop : stop, step], NUMERIC.int64);
  return dtype.isnative ? counts.withDType(dtype) : copyOf(counts, dtype);
}

function timeKindOf(bounds: readonly unknown[]): DType | null {
  const kinds = new Set(bounds.map((bound) => dtypeOfScalar(bound)?.kind));
  return kinds.has('M') ? timeDType('M', null) : kinds.has('m') ? timeDType('m', null) : null;
}

/** `start` is null for 0. Without `wanted`, the dtype comes from the types of the bounds. */
function rangeOf([start, stop, step]: Range, wanted: DType | null): View {
  const range = [start ?? 0n, stop, step ?? 1n] as const;
  const dtype = wanted ?? timeKindOf(range) ?? dtypeOfBounds(range);
  if (dtype.kind === 'M' && start === null)
    throw rangeError('ARGUMENT', 'a range of datetimes needs both a start and a stop');
  if (isTime(dtype)) return arangeOfTimes(range, dtype);
  if (dtype.kind !== 'O') return arangeOfNumbers(range, dtype);
  return copyOf(rangeOf([start, stop, step], null), dtype);
}

export interface ArangeOptions {
  /** The default comes from the types of the bounds: float64 for numbers and int64 for bigints. */
  readonly dtype?: DTypeLike | null;
}

/** A scalar, or an array of no axes. */
type Bound = Scalar | AnyArray;

type Leading<Tags extends DTypeTag, Order> = Order extends [
  infer Head extends DTypeTag,
  ...infer Rest,
]
  ? Head extends Tags
    ? Head
    : Leading<Tags, Rest>
  : Tags extends 'bool' | SignedName | 'uint8' | 'uint16' | 'uint32'
    ? 'int64'
    : 'float64';

type TagOfBounds<Bounds> =
  DTypeTag extends TagOfInput<Bounds>
    ? DTypeTag
    : Leading<
        TagOfInput<Bounds>,
        ['datetime64', 'timedelta64', 'clongdouble', 'complex128', 'longdouble', 'float64']
      >;

type Ranged<K extends Kind, O, Bounds> = ArrayOf<K, TagOption<O, TagOfBounds<Bounds>>>;

export interface Arange<Floor extends Kind = 'plain'> {
  /** Values from `start` up to but without `stop`, `step` apart. Numbers give float64. */
  <
    A extends Bound,
    B extends Bound,
    C extends Bound,
    const O extends ArangeOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
  >(
    start: A,
    stop: B,
    step: C,
    options?: Checked<O, ArangeOptions & MaskSettings<Floor>>,
  ): Ranged<Floor, O, A | B | C>;
  /** Values from `start` up to but without `stop`, 1 apart. Numbers give float64. */
  <
    A extends Bound,
    B extends Bound,
    const O extends ArangeOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
  >(
    start: A,
    stop: B,
    options?: Checked<O, ArangeOptions & MaskSettings<Floor>>,
  ): Ranged<Floor, O, A | B>;
  /**
   * Values from 0 up to but without `stop`, 1 apart. A number gives float64, and a bigint int64.
   */
  <
    A extends Bound,
    const O extends ArangeOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
  >(
    stop: A,
    options?: Checked<O, ArangeOptions & MaskSettings<Floor>>,
  ): Ranged<Floor, O, A>;
}

function scalarOf(bound: unknown): unknown {
  if (!isArray(bound) || bound.ndim > 0) return bound;
  return scalarAt(new Operand(requireUnmasked('a bound of arange', bound.operand)));
}

/**
 * Values from `start`, or 0, up to but without `stop`, `step` apart.
 *
 * @example
 * arange(3).dtype.name; // => float64
 * arange(10, 0, -4, { dtype: 'int32' }).tolist(); // => [ 10, 6, 2 ]
 */
export const arange = function arange(...args: unknown[]): unknown {
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  const given = isPlainObject(args.at(-1)) ? (args.pop() as ArangeOptions) : undefined;
  const wanted = optionalDType(checkOptions('arange', given, ['dtype']).dtype);
  const [first, second = null, step = null] = args.map(scalarOf);
  if (args.length === 0 || args.length > 3)
    throw typeError('ARGUMENT', `arange takes stop, or start, stop and step; got ${show(args)}`);
  const [start, stop] = second === null ? [null, first] : [first, second];
  return wrap(new Operand(rangeOf([start, stop, step], wanted)));
} as Arange;
