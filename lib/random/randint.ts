import { toIntegers, toOperand } from '../array/convert.js';
import type { ArrayInput, Checked } from '../array/inputs.js';
import type { ElementOf } from '../array/record-view.js';
import { operandBehind } from '../array/values/nesting.js';
import { computeInto } from '../compute/creation/progression.js';
import { type DType, isInteger, NUMERIC } from '../dtype/dtype.js';
import { optionalDType } from '../dtype/parse.js';
import type { DTypeLike, TagOption } from '../dtype/spec.js';
import type { View } from '../memory/view.js';
import { scalarView, zeroedView } from '../operand/allocate.js';
import { anyTrue, compute, test } from '../operand/kernels.js';
import { requireUnmasked } from '../operand/masks.js';
import { firstMisfit } from '../operand/misfit.js';
import { Operand } from '../operand/operand.js';
import { copyOf } from '../operand/transfer.js';
import { locate, rangeError, show, typeError } from '../support/errors.js';
import { checkOptions, isPlainObject, type NoOptions } from '../support/options.js';
import { checkDimensions, sizeOf } from '../support/shape.js';
import { drawnIntegers } from './bounded.js';
import { type Sampled, sampleOf, sampleShape, type SizeOption } from './samples.js';
import { stream } from './stream.js';

export interface RandintOptions extends SizeOption {
  /** One above the largest value. Without it, the values go from 0 up to `low`. */
  readonly high?: ArrayInput;
  /** An integer dtype, or bool. The default is int64. */
  readonly dtype?: DTypeLike | null;
}

type Bounds = Exclude<ArrayInput, null | undefined>;

/** One value is a `number` if the bounds are numbers and no dtype is given. */
type Drawn<O, Low, High> = Sampled<
  O & { low: Low | High },
  O extends { readonly dtype: DTypeLike }
    ? ElementOf<TagOption<O, 'int64'>>
    : [Low | High | O['high' & keyof O]] extends [number]
      ? number
      : bigint,
  TagOption<O, 'int64'>
>;

const isWhole = (value: unknown): value is number | bigint =>
  typeof value === 'bigint' || Number.isInteger(value);

/** JavaScript values go as bigints, since an excluded bound of 2^64 fits no dtype. */
function lowered(value: unknown, by: bigint, depth = 0): unknown {
  checkDimensions(depth);
  if (Array.isArray(value)) return Array.from(value, (item) => lowered(item, by, depth + 1));
  if (isWhole(value) || typeof value === 'boolean') return BigInt(value) - by;
  throw typeError('ARGUMENT', `expected an integer, got ${show(value)}`);
}

/** `bound - by`, which must fit `dtype`. */
function boundIn(dtype: DType, name: string, bound: unknown, by: bigint): View {
  const given = operandBehind(bound);
  const wide = [dtype, given?.dtype.native].includes(NUMERIC.uint64)
    ? NUMERIC.uint64
    : NUMERIC.int64;
  const whole = given ? requireUnmasked(name, toIntegers(name, bound, wide)) : null;
  let values: View;
  try {
    values = whole
      ? compute('subtract', wide, wide, whole, scalarView(wide, by))
      : toOperand(lowered(bound, by), wide).data;
  } catch (error) {
    throw locate(error, name);
  }
  const wraps = whole !== null && anyTrue(test('less', wide, whole, values));
  if (wraps || firstMisfit(new Operand(values), dtype))
    throw rangeError('VALUE', `${name} is out of range for ${dtype.name}, got ${show(bound)}`);
  return copyOf(values, dtype);
}

function integersBetween(low: unknown, high: unknown, size: unknown, dtype: DType): unknown {
  const asked = sampleShape(size);
  if (asked && sizeOf(asked) === 0) return sampleOf(zeroedView(dtype, asked), asked);
  const [least, most] = [boundIn(dtype, 'low', low, 0n), boundIn(dtype, 'high', high, 1n)];
  const shape = sampleShape(size, [least, most]);
  if (anyTrue(test('less', dtype, most, least)))
    throw rangeError('ARGUMENT', `low must be below high, got ${show(low)} and ${show(high)}`);
  const span = compute(dtype.kind === 'b' ? 'logicalXor' : 'subtract', dtype, dtype, most, least);
  const values = drawnIntegers(shape ?? [], span);
  if (low !== 0) computeInto(values, 'add', values, least);
  return sampleOf(values, shape);
}

function numberBetween(low: number, high: number): number {
  if (Math.max(Math.abs(low), Math.abs(high)) > 2 ** 53)
    throw rangeError('VALUE', 'a number cannot hold every integer beyond 2^53; pass bigints');
  const isNarrow = isWhole(low) && isWhole(high) && low < high && high - low <= 2 ** 32;
  if (isNarrow) return low + stream().atMost(high - low - 1);
  return Number(integersBetween(low, high, null, NUMERIC.int64));
}

/**
 * Integers from `low` up to but without `high`; or, given one bound, from 0 up to it.
 *
 * @example
 * random.randint(1, 7, { size: 10, dtype: 'uint8' }).max() <= 6; // => true
 */
export function randint<Low extends Bounds, const O extends RandintOptions = NoOptions>(
  low: Low,
  options?: Checked<O, RandintOptions>,
): Drawn<O, Low, never>;
export function randint<
  Low extends Bounds,
  High extends Bounds,
  const O extends Omit<RandintOptions, 'high'> = NoOptions,
>(low: Low, high: High, options?: Checked<O, Omit<RandintOptions, 'high'>>): Drawn<O, Low, High>;
export function randint(first: unknown, second?: unknown, third?: RandintOptions): unknown {
  const options: RandintOptions =
    isPlainObject(second) && third === undefined
      ? checkOptions('randint', second, ['high', 'size', 'dtype'])
      : { ...checkOptions('randint', third, ['size', 'dtype']), high: second as ArrayInput };
  const { high: end = null, size = null } = options;
  const [low, high] = end === null ? [0, first] : [first, end];
  const dtype = optionalDType(options.dtype);
  if (dtype === null && size === null && typeof low === 'number' && typeof high === 'number')
    return numberBetween(low, high);
  if (dtype && !((isInteger(dtype) || dtype.kind === 'b') && dtype.isnative))
    throw typeError('DTYPE', `randint makes native integers or bools, not ${dtype.toString()}`);
  return integersBetween(low, high, size, dtype ? NUMERIC[dtype.name as 'int64'] : NUMERIC.int64);
}
