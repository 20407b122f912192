/** Between physical values and the scaled numbers, with a sentinel for gaps, that files store. */
import { requireInputs, toOperand } from '../array/convert.js';
import type { ArrayInput, Checked } from '../array/inputs.js';
import type { ArrayOf } from '../array/kinds.js';
import { wrap } from '../array/state.js';
import { integerRange, promote } from '../dtype/casting.js';
import { type DType, isInteger, NUMERIC } from '../dtype/dtype.js';
import type { BaseOf } from '../dtype/names.js';
import { toDType } from '../dtype/parse.js';
import type { DTypeLike, Spelled, TagOf, TagOption } from '../dtype/spec.js';
import { axesInOrder, broadcastView, trimmedTo } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { firstElement, flagView, scalarView, unwrittenView } from '../operand/allocate.js';
import { both, computeIn, firstTrue, not, test } from '../operand/kernels.js';
import { firstMisfit, requireFit } from '../operand/misfit.js';
import { Operand } from '../operand/operand.js';
import { indexView } from '../operand/slicing.js';
import { copyOf, transfer } from '../operand/transfer.js';
import { fitTest } from '../scalar/fit.js';
import { LongDouble } from '../scalar/long-double.js';
import { locate, rangeError, show, typeError } from '../support/errors.js';
import type { Mode, Outcome, With } from '../support/modes.js';
import { named } from '../support/named.js';
import { checkOptions, type NoOptions } from '../support/options.js';
import { showShape, unravel } from '../support/shape.js';
import { comparand, compared } from './conditions.js';
import { toMasked } from './construction.js';

const { bool, float64 } = NUMERIC;

/** The options of `ma.encode`. Null stands for an attribute that a file does not have. */
export interface EncodeOptions {
  /** The factor from raw values to physical ones: a number, or an array that broadcasts. */
  readonly scale?: ArrayInput;
  /** The physical value of a raw 0: a number, or an array that broadcasts. */
  readonly offset?: ArrayInput;
  /** The raw value that marks a gap, or a list of them. It may be NaN. */
  readonly missing?: ArrayInput;
}

/** The options of `ma.decode`. */
export interface DecodeOptions extends EncodeOptions {
  /** The least and the greatest valid raw value. Null leaves an end open. */
  readonly validRange?: ArrayInput;
  /** The dtype of the result. The default is float64. */
  readonly dtype?: DTypeLike | null;
}

export type DecodeFunction<M extends Mode = 'now'> = <
  const O extends With<M, DecodeOptions> = NoOptions,
>(
  raw: ArrayInput,
  options?: Checked<O, With<M, DecodeOptions>>,
) => Outcome<M, ArrayOf<'masked', BaseOf<TagOption<O, 'float64'>>>>;

export type EncodeFunction<M extends Mode = 'now'> = <const S extends DTypeLike>(
  a: ArrayInput,
  dtype: Spelled<S>,
  options?: With<M, EncodeOptions>,
) => Outcome<M, ArrayOf<'plain', BaseOf<TagOf<S>>>>;

type Value = number | bigint | LongDouble;
type Step = readonly [kernel: 'add' | 'subtract' | 'multiply' | 'divide', by: Operand | null];

function checkReal(name: string, dtype: DType): DType {
  if ('iuf'.includes(dtype.kind)) return dtype;
  throw typeError('DTYPE', `${name} must be of real numbers, got dtype ${dtype.toString()}`);
}

/** A number, or those of a list or an array, each as it was given. Null stands for a gap. */
function valuesIn(name: string, given: unknown): (Value | null)[] {
  if (given === undefined || given === null) return [null];
  if (typeof given === 'number' || typeof given === 'bigint' || given instanceof LongDouble)
    return [given];
  if (Array.isArray(given)) return Array.from(given, (item) => valuesIn(name, item)).flat();
  const array = toMasked(given);
  checkReal(name, array.dtype);
  return array.ravel().tolist() as (Value | null)[];
}

/** The indices of the first flag that is set and not masked, or null. */
function firstOf(flags: View, mask: View | null): number[] | null {
  const position = firstTrue(mask ? both(flags, not(mask)) : flags);
  return position < 0 ? null : unravel(position, flags.shape);
}

function refusal({ data }: Operand, indices: number[], problem: string): unknown {
  const error = rangeError('VALUE', `${String(firstElement(indexView(data, indices)))} ${problem}`);
  return locate(error, indices.length === 0 ? '' : `at ${showShape(indices)}`);
}

/** `scale` or `offset`, which must be finite and broadcast to the shape of `input`. */
function checkTerm(name: string, given: unknown, input: Operand): Operand | null {
  if (given === undefined || given === null) return null;
  const term = toOperand(given).map((view) => trimmedTo(view, input.data.ndim));
  checkReal(name, term.dtype);
  try {
    broadcastView(term.data, input.shape);
    const stray = firstOf(test('notFinite', float64, term.data), term.liveMask);
    if (stray) throw refusal(term, stray, 'is not finite');
  } catch (error) {
    throw locate(error, name);
  }
  return term;
}

/** `value` as `dtype` stores it, or null if it cannot. A float may round, but not to 0 or infinity. */
function storedAs(dtype: DType, value: Value): View | null {
  if (!fitTest(dtype)(value)) return null;
  if (isInteger(dtype)) {
    const [least, most] = integerRange(dtype);
    const whole = value instanceof LongDouble ? Number(value) : value;
    return whole < least || whole > most ? null : scalarView(dtype, value);
  }
  const stored = scalarView(dtype, value);
  const [before, after] = [Number(value), Number(firstElement(stored))];
  const isLost = Number.isFinite(before) ? after === 0 && before !== 0 : !Object.is(before, after);
  return isLost ? null : stored;
}

function matching(raw: View, sentinel: View): View {
  const isNaN = Number.isNaN(Number(firstElement(sentinel)));
  const { native } = raw.dtype;
  return isNaN ? test('isnan', native, raw) : test('equal', native, raw, sentinel);
}

/** Where the raw values are below the range, and where they are above it. */
function beyond(raw: Operand, validRange: unknown): View[] {
  if (validRange === undefined || validRange === null) return [];
  const ends = valuesIn('validRange', validRange);
  const [low, high] = [Number(ends[0] ?? -Infinity), Number(ends[1] ?? Infinity)];
  if (ends.length !== 2 || !(low <= high))
    throw rangeError('ARGUMENT', `validRange must be [least, greatest], got ${show(ends)}`);
  return ends.flatMap((end, i) =>
    end === null ? [] : compared(i ? 'greater' : 'less', raw, comparand(end, raw.dtype)),
  );
}

/** Adds `flags` to `gaps`, in place. Without `gaps`, they take its place. */
function united(gaps: View | null, flags: View): View {
  return gaps ? computeIn(gaps, 'logicalOr', bool, gaps, flags) : flags;
}

/** New flags for the union of the masks, in the shape of `input`. Null if there are none. */
function gapsOf(input: Operand, terms: (Operand | null)[]): View | null {
  const [first = null, ...others] = [input, ...terms].flatMap((operand) => operand?.liveMask ?? []);
  return others.reduce(united, first && copyOf(broadcastView(first, input.shape)));
}

/**
 * Takes the steps that have a term, in at least float64 and `dtype`. With `rounds`, the last gives
 * `dtype`. With no step, the result is `data` itself.
 */
function stepped(data: View, steps: readonly Step[], dtype: DType, rounds = false): View {
  const exact = [data.dtype, dtype].reduce(promote, float64);
  const taken = steps.flatMap(([kernel, by]) => (by ? { kernel, term: by.data } : []));
  return taken.reduce((values, { kernel, term }, i) => {
    const wanted = rounds && i === taken.length - 1 ? dtype : exact;
    const isOwn = values !== data && values.dtype.equals(wanted);
    const out = isOwn ? values : unwrittenView(wanted, data.shape, axesInOrder(data, 'K'));
    return computeIn(out, kernel, exact, values, term);
  }, data);
}

/**
 * The physical values of a raster or a sensor: `raw * scale + offset`, masked where the raw value is
 * `missing` or outside `validRange`.
 *
 * @example
 * const raw = new Int16Array([2500, -9999, 1000]);
 * ma.decode(raw, { scale: 0.01, offset: -5, missing: -9999 }).tolist(); // => [ 20, null, 5 ]
 */
export const decode = named('decode', (given: unknown, settings?: DecodeOptions) => {
  const options = checkOptions('decode', settings, [
    'scale',
    'offset',
    'missing',
    'validRange',
    'dtype',
  ]);
  const raw = toOperand(given);
  checkReal('raw', raw.dtype);
  const dtype = checkReal('dtype', toDType(options.dtype ?? float64));
  const scale = checkTerm('scale', options.scale, raw);
  const offset = checkTerm('offset', options.offset, raw);
  let gaps = beyond(raw, options.validRange).reduce(united, gapsOf(raw, [scale, offset]));
  for (const value of valuesIn('missing', options.missing)) {
    const sentinel = value === null ? null : storedAs(raw.dtype, value);
    if (sentinel) gaps = united(gaps, matching(raw.data, sentinel));
  }
  const steps: Step[] = [
    ['multiply', scale],
    ['add', offset],
  ];
  const values = stepped(raw.data, steps, dtype, dtype.kind === 'f');
  if (isInteger(dtype)) requireFit(new Operand(values, gaps), dtype);
  const isReady = values !== raw.data && values.dtype.equals(dtype);
  return wrap(new Operand(isReady ? values : copyOf(values, dtype), gaps).withMask());
}) as DecodeFunction;

function checkSentinels(given: unknown, dtype: DType): View[] {
  return valuesIn('missing', given).flatMap((value) => {
    const stored = value === null ? [] : storedAs(dtype, value);
    if (stored) return stored;
    throw rangeError('ARGUMENT', `missing must fit ${dtype.name}, got ${String(value)}`);
  });
}

/**
 * Undoes `decode`: `(a - offset) / scale`, rounded to the nearest value of `dtype` with ties to even,
 * and `missing` where `a` is masked. It throws if a valid value does not fit or lands on `missing`.
 *
 * @example
 * ma.encode([20.26, null], 'int16', { scale: 0.1, missing: -9999 }).tolist(); // => [ 203, -9999 ]
 * ma.encode([4000], 'int16', { scale: 0.1 }); // throws ERR_NDMASK_VALUE
 */
export const encode = named('encode', (a: unknown, spec: unknown, settings?: EncodeOptions) => {
  const options = checkOptions('encode', settings, ['scale', 'offset', 'missing']);
  requireInputs('encode', [a, spec]);
  const input = toOperand(a);
  checkReal('a', input.dtype);
  const dtype = checkReal('dtype', toDType(spec));
  const scale = checkTerm('scale', options.scale, input);
  const offset = checkTerm('offset', options.offset, input);
  if (scale && firstOf(test('equal', float64, scale.data, flagView(false)), scale.liveMask))
    throw rangeError('VALUE', 'scale must not be 0, by which nothing can be divided');
  const sentinels = checkSentinels(options.missing, dtype);
  const gaps = gapsOf(input, [scale, offset]);
  const hidden = gaps && sentinels.length === 0 && firstOf(gaps, null);
  if (hidden)
    throw rangeError('MASKED', `encode needs missing to write for the gap at ${showShape(hidden)}`);

  const steps: Step[] = [
    ['subtract', offset],
    ['divide', scale],
  ];
  let values = stepped(input.data, steps, dtype);
  const { native } = values.dtype;
  if (isInteger(dtype) && native.kind === 'f')
    values = computeIn(values === input.data ? copyOf(values) : values, 'rint', native, values);
  let stray = firstMisfit(new Operand(values, gaps), dtype)?.indices ?? null;
  if (dtype.kind === 'f' && values !== input.data) {
    const wasFinite = test('isfinite', native, input.data);
    stray ??= firstOf(both(test('notFinite', native, values), wasFinite), gaps);
  }
  if (stray) throw refusal(input, stray, `does not fit ${dtype.name} once it is encoded`);
  const raw = copyOf(values, dtype);
  for (const sentinel of sentinels) {
    const clash = firstOf(matching(raw, sentinel), gaps);
    const shown = String(firstElement(sentinel));
    if (clash) throw refusal(input, clash, `is valid, but encodes as ${shown}, which is missing`);
  }
  if (gaps && sentinels.length > 0) transfer(raw, sentinels[0], gaps);
  return wrap(new Operand(raw));
}) as EncodeFunction;
