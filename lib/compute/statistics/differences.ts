/** How neighbours differ, and whether two arrays do. */
import { maskedOperands, toOperand } from '../../array/convert.js';
import type { ArrayInput, Checked, Gap } from '../../array/inputs.js';
import type { AnyArray, ArrayOf } from '../../array/kinds.js';
import { resultOf } from '../../array/state.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { broadcastView, sliceAxis } from '../../memory/layout.js';
import { isWeak } from '../../operand/arguments.js';
import { anyTrue } from '../../operand/kernels.js';
import { hasMasked } from '../../operand/masks.js';
import type { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { masked } from '../../scalar/masked.js';
import { rangeError } from '../../support/errors.js';
import { checkBoolean, checkCount, checkOptions, type NoOptions } from '../../support/options.js';
import { checkAxis } from '../../support/shape.js';
import { concatenate } from '../arranging/join.js';
import type { JoinedArray } from '../arranging/types.js';
import { argumentsOf } from '../elementwise/calls.js';
import { applyUfunc } from '../elementwise/dispatch.js';

export interface DiffOptions {
  /** How many times to take differences. The default is 1. */
  readonly n?: number;
  /** The default is the last. */
  readonly axis?: number;
  /** What goes before the input along the axis. One value serves every line. */
  readonly prepend?: ArrayInput;
  /** What goes after it. */
  readonly append?: ArrayInput;
}

export interface Ediff1dOptions {
  /** What goes before the differences. */
  readonly toBegin?: ArrayInput;
  /** What goes after them. */
  readonly toEnd?: ArrayInput;
}

type End<O, Name> = Name extends keyof O ? ([O[Name]] extends [Gap] ? [] : [O[Name]]) : [];

type Extended<A, O, First, Last> = JoinedArray<
  [A, ...End<O, First>, ...End<O, Last>],
  NoOptions,
  'masked'
>;

type Differences<A> =
  A extends AnyArray<infer D>
    ? ArrayOf<'masked', D extends 'datetime64' ? 'timedelta64' : D>
    : never;

/** An end to join to an array of `dtype`. As in a join, an integral number acts as int64. */
function endsOf(value: unknown, dtype: DType): Operand[] {
  if (value === undefined || value === null) return [];
  if (value === masked) return [toOperand(value, dtype)];
  return [toOperand(value, Number.isSafeInteger(value) ? NUMERIC.int64 : null)];
}

function joined(parts: readonly Operand[], axis: number): Operand {
  return parts.length === 1 ? parts[0] : concatenate(parts, axis);
}

function differences(input: Operand, axis: number): Operand {
  const steps = Math.max(input.shape[axis] - 1, 0);
  const sides = [1, 0].map((start) => input.map((view) => sliceAxis(view, axis, start, steps)));
  return applyUfunc(input.dtype.kind === 'b' ? 'notEqual' : 'subtract', sides);
}

/** Each element less the one before it along an axis, masked if either is. Bools give `notEqual`. */
export function diff<A extends ArrayInput, const O extends DiffOptions = NoOptions>(
  a: A,
  options?: Checked<O, DiffOptions>,
): O extends { readonly n: 0 }
  ? Extended<A, NoOptions, 'prepend', 'append'>
  : Differences<Extended<A, O, 'prepend', 'append'>>;
export function diff(a: unknown, given?: DiffOptions): unknown {
  const options = checkOptions('diff', given, ['n', 'axis', 'prepend', 'append']);
  const order = checkCount('n', options.n ?? 1);
  const [input] = maskedOperands('diff', a);
  if (order === 0) return resultOf(input, [a]);
  if (input.data.ndim === 0) throw rangeError('SHAPE', 'diff needs an array of at least one axis');
  const axis = checkAxis(options.axis ?? -1, input.data.ndim);
  const [before, after] = [options.prepend, options.append].map((value) =>
    endsOf(value, input.dtype).map((end) =>
      end.data.ndim > 0 ? end : end.map((view) => broadcastView(view, input.shape.with(axis, 1))),
    ),
  );
  let result = differences(joined([...before, input, ...after], axis), axis);
  for (let done = 1; done < order && result.shape[axis] > 0; done++)
    result = differences(result, axis);
  return resultOf(result, [a]);
}

/** The differences of consecutive elements in C order, along one axis. */
export function ediff1d<A extends ArrayInput, const O extends Ediff1dOptions = NoOptions>(
  arr: A,
  options?: Checked<O, Ediff1dOptions>,
): Extended<Differences<Extended<A, NoOptions, 'toBegin', 'toEnd'>>, O, 'toBegin', 'toEnd'>;
export function ediff1d(arr: unknown, given?: Ediff1dOptions): unknown {
  const { toBegin, toEnd } = checkOptions('ediff1d', given, ['toBegin', 'toEnd']);
  const steps = differences(flattened(maskedOperands('ediff1d', arr)[0]), 0);
  const [before, after] = [toBegin, toEnd].map((value) =>
    endsOf(value, steps.dtype).map((end) => flattened(end)),
  );
  return resultOf(joined([...before, steps, ...after], 0), [arr]);
}

/** Whether all elements are equal, after broadcasting. Masked ones are, unless `fillValue` is false. */
export function allequal(
  a: ArrayInput,
  b: ArrayInput,
  options?: { readonly fillValue?: boolean },
): boolean {
  const { fillValue } = checkOptions('allequal', options, ['fillValue']);
  const masksMatch = checkBoolean('fillValue', fillValue, true);
  const args = argumentsOf('allequal', [a, b], null, 'masked');
  const { data, liveMask } = applyUfunc('notEqual', args);
  return !anyTrue(data, liveMask) && (masksMatch || !args.some((x) => !isWeak(x) && hasMasked(x)));
}
