/** Arrays made of several others. The result is masked if any of them is. */
import { sideBySide } from '../../array/beside.js';
import { requireInputs, toOperand, toTarget } from '../../array/convert.js';
import type { ArrayInput, Checked } from '../../array/inputs.js';
import type { AnyArray, Kind } from '../../array/kinds.js';
import { isArray, resultOf } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import { type Casting, checkCasting } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { pickAlong, withNewAxes } from '../../memory/layout.js';
import { type Argument, commonDType, isWeak, operandIn } from '../../operand/arguments.js';
import type { Operand } from '../../operand/operand.js';
import { flattened, withAtLeast } from '../../operand/reshape.js';
import { locate, rangeError, show, typeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { checkOptions, type NoOptions } from '../../support/options.js';
import { checkAxis, sameShape, showShape, upTo } from '../../support/shape.js';
import { checkPieces } from './arguments.js';
import { concatenate as join } from './join.js';
import type { JoinedArray, Parts } from './types.js';

export interface JoinOptions {
  /** The default is the dtype that the arrays promote to. */
  readonly dtype?: DTypeLike | null;
  /** Which casts to allow. The default is 'same_kind'. */
  readonly casting?: Casting;
}

export interface StackOptions extends JoinOptions {
  /** The default is 0. */
  readonly axis?: number;
  readonly out?: AnyArray | null;
}

export interface ConcatenateOptions extends Omit<StackOptions, 'axis'> {
  /** The default is 0. Null flattens the arrays first. */
  readonly axis?: number | null;
}

export type Join<Options extends object, Floor extends Kind = 'plain'> = <
  List extends Parts,
  const O extends Options = NoOptions & Options,
>(
  arrays: List,
  options?: Checked<O, Options>,
) => JoinedArray<List, O, Floor>;

/** With `keepsWeak`, JavaScript scalars take their dtype from the arrays beside them. */
function operandsOf(
  name: string,
  arrays: unknown,
  options: StackOptions,
  keepsWeak = false,
): Operand[] {
  if (isArray(arrays) && arrays.ndim > 0) {
    checkPieces(arrays.shape[0]);
    return upTo(arrays.shape[0]).map((i) => arrays.operand.map((view) => pickAlong(view, 0, i)));
  }
  if (!Array.isArray(arrays))
    throw typeError('ARGUMENT', `${name} takes a list of arrays, got ${show(arrays)}`);
  requireInputs(name, arrays);
  const hasArray = arrays.some((input) => operandBehind(input));
  const read = (input: unknown, dtype: DType | null, i: number): Argument => {
    if (keepsWeak && isWeak(input)) return input;
    try {
      // Beside an array, an integral number acts as a Python int.
      const isInt = hasArray && Number.isSafeInteger(input);
      return toOperand(input, isInt ? NUMERIC.int64 : dtype);
    } catch (error) {
      throw locate(error, `array ${i}`);
    }
  };
  const args = sideBySide(arrays, read, optionalDType(options.dtype) ?? options.out?.dtype);
  if (!args.some(isWeak)) return args as Operand[];
  const dtype = commonDType(args);
  return args.map((arg) => operandIn(dtype, arg));
}

/** Readies the parts, and says along which axis they are joined. */
type Arrange = (parts: Operand[], axis: unknown) => [parts: Operand[], axis: unknown];

function joined(
  arrays: unknown,
  [parts, axis]: ReturnType<Arrange>,
  options: StackOptions,
): unknown {
  const result = join(parts, axis, {
    dtype: optionalDType(options.dtype),
    casting: checkCasting(options.casting, 'same_kind'),
    out: toTarget(options.out),
  });
  return options.out ?? resultOf(result, Array.isArray(arrays) ? arrays : [arrays]);
}

function joining<Options extends object>(
  name: string,
  known: readonly (keyof StackOptions)[],
  arrange: Arrange,
): Join<Options> {
  return named(name, (arrays: unknown, given?: StackOptions) => {
    const options = checkOptions(name, given, known);
    return joined(arrays, arrange(operandsOf(name, arrays, options), options.axis), options);
  }) as Join<Options>;
}

const CASTS = ['dtype', 'casting'] as const;
const ALL = ['axis', 'out', ...CASTS] as const;

const endToEnd: Arrange = (parts, axis = 0) =>
  axis === null ? [parts.map((part) => flattened(part)), 0] : [parts, axis];

/**
 * Joins arrays along an axis that they have.
 *
 * @example
 * concatenate([[1, 2], ma.array([3, null])]).tolist(); // => [ 1, 2, 3, null ]
 */
export const concatenate = function concatenate(arrays: unknown, given?: StackOptions): unknown {
  const options = checkOptions('concatenate', given, ALL);
  const parts = operandsOf('concatenate', arrays, options, true);
  return joined(arrays, endToEnd(parts, options.axis), options);
} as Join<ConcatenateOptions>;

/** Joins arrays of one shape along a new axis. */
export const stack = joining<StackOptions>('stack', ALL, (parts, along = 0) => {
  if (parts.length === 0) return [parts, 0];
  const [{ shape }] = parts;
  const odd = parts.findIndex((part) => !sameShape(part.shape, shape));
  if (odd >= 0) {
    const shapes = `array 0 has ${showShape(shape)} and array ${odd} ${showShape(parts[odd].shape)}`;
    throw rangeError('SHAPE', `arrays to stack must have one shape; ${shapes}`);
  }
  const axis = checkAxis(along, shape.length + 1);
  return [parts.map((part) => part.map((view) => withNewAxes(view, axis, [1]))), axis];
});

/** Joins along axis 0, with arrays of one axis as rows. */
export const vstack = joining<JoinOptions>('vstack', CASTS, (parts) => [
  parts.map((part) => withAtLeast(part, 2)),
  0,
]);

/** Joins along axis 1, or arrays of one axis end to end. */
export const hstack = joining<JoinOptions>('hstack', CASTS, (parts) => [
  parts.map((part) => withAtLeast(part, 1)),
  parts[0]?.data.ndim > 1 ? 1 : 0,
]);

/** Joins along axis 2, with the arrays shaped as by `atleast3d`. */
export const dstack = joining<JoinOptions>('dstack', CASTS, (parts) => [
  parts.map((part) => withAtLeast(part, 3)),
  2,
]);

/** Joins along axis 1, with arrays of one axis as columns. */
export const columnStack = joining<JoinOptions>('columnStack', CASTS, (parts) => [
  parts.map((part) =>
    part.data.ndim < 2 ? withAtLeast(part, 1).map((view) => withNewAxes(view, 1, [1])) : part,
  ),
  1,
]);

export type Append<Floor extends Kind = 'plain'> = <A extends ArrayInput, B extends ArrayInput>(
  arr: A,
  values: B,
  options?: { readonly axis?: number | null },
) => JoinedArray<[A, B], NoOptions, Floor>;

/** A copy of `arr` with `values` at the end of `axis`. Without an axis, both are flattened. */
export const append = function append(
  arr: unknown,
  values: unknown,
  given?: StackOptions,
): unknown {
  const { axis = null } = checkOptions('append', given, ['axis']);
  const arrays = [arr, values];
  return joined(arrays, endToEnd(operandsOf('append', arrays, {}), axis), {});
} as Append;
