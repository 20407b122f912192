/** Taking floats apart and putting them together. */
import {
  isScalarInput,
  requireInputs,
  toArgument,
  toIntegers,
  toOperand,
} from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import type { ArrayInput, Checked, KindOf, OutOr, TagOfInput } from '../../array/inputs.js';
import type { Joined } from '../../array/kinds.js';
import { operandBehind } from '../../array/values/nesting.js';
import { REAL } from '../../backend/fallback/maps/rows.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { LONG_DOUBLE } from '../../dtype/formats.js';
import type { DTypeTag, Float8Name } from '../../dtype/names.js';
import { optionalDType, toDType } from '../../dtype/parse.js';
import type { Floated } from '../../dtype/promoted.js';
import type { DTypeLike, Spelled, TagOf, TagOption } from '../../dtype/spec.js';
import { type Argument, isWeak, operandIn, weakKindOf } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { decode, encode } from '../../scalar/exact.js';
import { LongDouble } from '../../scalar/long-double.js';
import { canonicalBits, storedBits } from '../../scalar/numeric-codec.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import {
  checkOptions,
  isPlainObject,
  type NoOptions,
  refuseOptions,
} from '../../support/options.js';
import { chooseLoop, type UfuncSettings } from './apply.js';
import {
  argumentsOf,
  callPair,
  checkUfuncOptions,
  elementwiseResult,
  settingsFrom,
} from './calls.js';
import { loopRule } from './loops.js';
import * as pairs from './pairs.js';
import { runLoop } from './run.js';
import type { Elementwise, PairOptions, UfuncOptions } from './types.js';

export function scaled(x: Argument, exponent: Argument, settings: UfuncSettings): Operand {
  const isWhole = isWeak(exponent)
    ? weakKindOf(exponent) === 'i'
    : 'biu'.includes(exponent.dtype.kind);
  if (!isWhole)
    throw typeError(
      'DTYPE',
      'the exponent of ldexp must be an integer, or an array of an integer dtype',
    );
  const { kernel, result } = chooseLoop('ldexp', loopRule('ldexp', 'floated', REAL), [x], settings);
  // A narrow float cannot hold every exponent. The wide result is exact, so it still rounds once.
  const dtype = result.type.id === 'longdouble' ? result : NUMERIC.float64;
  const given = operandIn(result, x);
  const inputs = [settings.dtype ? cast(given, result) : given, operandIn(dtype, exponent)];
  return runLoop(
    'ldexp',
    { rounds: true, underflows: 'unlessExact' },
    { kernel, dtype, result },
    inputs,
    settings,
  );
}

const WORDS: Readonly<Partial<Record<number, DType>>> = {
  1: NUMERIC.uint8,
  2: NUMERIC.uint16,
  4: NUMERIC.uint32,
  8: NUMERIC.uint64,
};

/** The unsigned integer dtype that has the size of a real float dtype. */
export function wordFor(name: string, dtype: DType): DType {
  const word = dtype.kind === 'f' ? WORDS[dtype.itemsize] : undefined;
  if (word) return word;
  const remedy =
    dtype.kind === 'f' ? '; no integer dtype is that wide, so pass one element at a time' : '';
  throw typeError(
    'DTYPE',
    `${name} needs a real float of up to 64 bits, got ${dtype.toString()}${remedy}`,
  );
}

/** A copy of `operand` as elements of `as`, whose bits are then read as elements of `to`. */
export function reinterpreted(operand: Operand, as: DType, to: DType): Operand {
  const { data, mask } = cast(operand, as);
  return new Operand(data.withDType(to), mask);
}

type FloatOf<A, O> = Floated<TagOption<O, TagOfInput<A>>>;

/** Splits x into a mantissa whose magnitude is in [0.5, 1) and a power of two. */
export function frexp<A extends ArrayInput, const O extends PairOptions = NoOptions>(
  x: A,
  options?: Checked<O, PairOptions>,
): [
  mantissa: Elementwise<A, KindOf<A>, FloatOf<A, O>>,
  exponent: Elementwise<A, KindOf<A>, 'int32'>,
];
export function frexp(x: unknown, options?: PairOptions): unknown[] {
  return callPair(pairs.frexp, [x], options);
}

/** x * 2^exponent, rounded once. */
export function ldexp<
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends UfuncOptions = NoOptions,
>(
  x: A,
  exponent: B,
  options?: Checked<O, UfuncOptions>,
): OutOr<O, Elementwise<A | B, Joined<KindOf<A>, KindOf<B>>, FloatOf<A, O>>>;
export function ldexp(x: unknown, exponent: unknown, given?: UfuncOptions): unknown {
  requireInputs('ldexp', [exponent]);
  const options = checkUfuncOptions('ldexp', given);
  const settings = settingsFrom(options);
  const [mantissas] = argumentsOf('ldexp', [x], settings.dtype);
  const powers = Array.isArray(exponent) ? toIntegers('exponent', exponent) : toArgument(exponent);
  return elementwiseResult(scaled(mantissas, powers, settings), [x, exponent], options);
}

type WordOf<D> = D extends Float8Name
  ? 'uint8'
  : D extends 'float16' | 'bfloat16'
    ? 'uint16'
    : D extends 'float32'
      ? 'uint32'
      : 'uint64';

interface FormatOption {
  /** The format, to which x is rounded first. The default is that of x. */
  readonly dtype?: DTypeLike | null;
}

/**
 * The bit pattern of each float, as an unsigned integer. A long double must be a scalar.
 *
 * @example
 * toBits(1, { dtype: 'float16' }).toString(16); // => 3c00
 */
export function toBits<A extends ArrayInput, const O extends FormatOption = NoOptions>(
  x: A,
  options?: Checked<O, FormatOption>,
): Elementwise<A, KindOf<A>, WordOf<TagOption<O, TagOfInput<A>>>>;
export function toBits(x: unknown, options?: FormatOption): unknown {
  requireInputs('toBits', [x]);
  const wanted = optionalDType(checkOptions('toBits', options, ['dtype']).dtype);
  const floats = toOperand(x, ArrayBuffer.isView(x) ? null : wanted);
  const dtype = (wanted ?? floats.dtype).native;
  const element = isScalarInput(x) ? scalarAt(floats) : null;
  if (element instanceof LongDouble)
    return storedBits(LONG_DOUBLE.format, encode(LONG_DOUBLE.format, element.ratio));
  return elementwiseResult(reinterpreted(floats, dtype, wordFor('toBits', dtype)), [x]);
}

function longDoubleFromBits(bits: number | bigint): LongDouble {
  const { format } = LONG_DOUBLE;
  const width = 1 + format.exponentBits + format.mantissaBits + (format.storesLeadingBit ? 1 : 0);
  if (
    bits < 0 ||
    bits >= 1n << BigInt(width) ||
    (typeof bits === 'number' && !Number.isInteger(bits))
  ) {
    throw rangeError(
      'VALUE',
      `bits must be an integer from 0 to 2^${width} - 1, got ${show(bits)}`,
    );
  }
  return LongDouble.nearestTo(decode(format, canonicalBits(format, BigInt(bits))));
}

/** The floats of `dtype` that have these bit patterns. A long double must be a scalar. */
export function fromBits<A extends ArrayInput, const S extends DTypeLike>(
  bits: A,
  dtype: Spelled<S>,
): Elementwise<A, KindOf<A>, Extract<TagOf<S>, DTypeTag>>;
export function fromBits<A extends ArrayInput, const O extends FormatOption = NoOptions>(
  bits: A,
  options?: Checked<O, FormatOption>,
): Elementwise<A, KindOf<A>, TagOption<O, 'float64'>>;
export function fromBits(bits: unknown, format?: unknown): unknown {
  refuseOptions('fromBits', arguments[2]);
  requireInputs('fromBits', [bits]);
  const isOptions = format === undefined || isPlainObject(format);
  const spec = isOptions ? checkOptions<FormatOption>('fromBits', format, ['dtype']).dtype : format;
  const dtype = toDType(spec ?? 'float64').native;
  const isNumber = typeof bits === 'number' || typeof bits === 'bigint';
  if (isNumber && dtype.type.id === 'longdouble') return longDoubleFromBits(bits);
  const word = wordFor('fromBits', dtype);
  // A signed array of the same width holds the same patterns, as int16 does for PyTorch's views.
  const given = operandBehind(bits);
  const isSameWidth = given?.dtype.kind === 'i' && given.dtype.itemsize === word.itemsize;
  const patterns = isSameWidth ? given : toIntegers('bits', bits, word);
  return elementwiseResult(reinterpreted(patterns, word, dtype), [bits]);
}
