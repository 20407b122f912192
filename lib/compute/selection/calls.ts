/** What the functions that pick elements share with the methods of the same names. */
import { sideBySide } from '../../array/beside.js';
import { requireInputs, toArgument, toAssigned, toOperand, toTarget } from '../../array/convert.js';
import { type ArrayState, resultOf, wrap } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import { requireCast } from '../../dtype/casting.js';
import { optionalDType } from '../../dtype/parse.js';
import type { View } from '../../memory/view.js';
import type { Argument } from '../../operand/arguments.js';
import { requireUnmasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { deliver } from '../../operand/result.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkChoice, checkInteger, checkOptions } from '../../support/options.js';
import { checkAxis, showShape } from '../../support/shape.js';
import { reduceAny } from '../reductions/dispatch.js';
import { choose, stackChoices } from './choose.js';
import { diagonalView } from './diagonal.js';
import { filteredAlong } from './filter.js';
import { gather } from './gather.js';
import { toPositions } from './indexing.js';
import { flagsOf, trueCoordinates } from './nonzero.js';
import { flatPicks } from './picks.js';
import { confined, type Mode } from './positions.js';
import { put } from './put.js';
import { repeat } from './repeat.js';
import { take } from './take.js';
import type {
  AxisOptions,
  ChooseOptions,
  CompressOptions,
  DiagonalOptions,
  Positions,
  PutOptions,
  TakeOptions,
  TraceOptions,
} from './types.js';

function checkMode(mode: unknown): Mode {
  return checkChoice('mode', mode, ['raise', 'wrap', 'clip'], 'raise');
}

/** An operand and the axis to work along. With no axis given, or none to give, it is flattened. */
export function alongAxis(operand: Operand, axis: unknown): [Operand, number] {
  if (axis === undefined || axis === null) return [flattened(operand), 0];
  const line = operand.data.ndim === 0 ? flattened(operand) : operand;
  return [line, checkAxis(axis, line.data.ndim)];
}

/** The option `out` with the result in it, or else a new array that derives from `inputs`. */
function delivered(result: Operand, out: unknown, inputs: readonly unknown[]): unknown {
  const target = toTarget(out);
  if (target === null) return resultOf(result, inputs);
  requireCast('the result', result.dtype, target.operand.dtype, 'same_kind');
  deliver(result, target);
  return out;
}

export function callTake(array: ArrayState, indices: unknown, given?: TakeOptions): unknown {
  const { axis = null, out, mode } = checkOptions('take', given, ['axis', 'out', 'mode']);
  const positions = (extent: number): Operand =>
    confined(toPositions('indices', indices), extent, checkMode(mode));
  if (axis === null)
    return delivered(gather(flatPicks(array.operand, positions(array.size))), out, [array]);
  const [operand, along] = alongAxis(array.operand, axis);
  return delivered(take(operand, positions(operand.shape[along]), along), out, [array]);
}

/** The values that `name` is to write to `array`. Lists below `mostAxes` are objects. */
export function toValues(
  name: string,
  values: unknown,
  array: ArrayState,
  mostAxes = Infinity,
): Operand {
  requireInputs(name, [values]);
  return toAssigned(values, array.dtype, () => mostAxes);
}

export function callPut(
  array: ArrayState,
  indices: unknown,
  values: unknown,
  given?: PutOptions,
): void {
  const mode = checkMode(checkOptions('put', given, ['mode']).mode);
  const positions = confined(toPositions('indices', indices), array.size, mode);
  put(array.target(), positions, toValues('put', values, array));
}

export function callRepeat(array: ArrayState, repeats: unknown, given?: AxisOptions): unknown {
  const [operand, axis] = alongAxis(array.operand, checkOptions('repeat', given, ['axis']).axis);
  const counts = requireUnmasked('repeats', toPositions('repeats', repeats));
  return array.derive(repeat(operand, counts, axis));
}

/** A callback would count as one object, and so as true for every element. */
export function toCondition(condition: unknown): Operand {
  if (typeof condition === 'function')
    throw typeError('ARGUMENT', `the condition must hold flags, got ${show(condition)}`);
  return toOperand(condition);
}

export function callCompress(
  array: ArrayState,
  condition: unknown,
  given?: CompressOptions,
): unknown {
  const options = checkOptions('compress', given, ['axis', 'out']);
  const flags = flagsOf(toOperand(condition));
  if (flags.ndim !== 1) {
    throw rangeError('SHAPE', `condition must have one axis, got shape ${showShape(flags.shape)}`);
  }
  const [operand, axis] = alongAxis(array.operand, options.axis);
  return delivered(filteredAlong(operand, flags, axis), options.out, [array]);
}

export function toChoices(inputs: readonly unknown[]): Argument[] {
  return sideBySide(
    Array.from(inputs, (input) => input ?? null),
    toArgument,
  );
}

export function callChoose(array: ArrayState, choices: unknown, given?: ChooseOptions): unknown {
  const { out, mode } = checkOptions('choose', given, ['out', 'mode']);
  const stacked = Array.isArray(choices)
    ? stackChoices(toChoices(choices))
    : operandBehind(choices);
  if (stacked === null || stacked.data.ndim === 0) {
    const expected = 'a list, or an array with a choice for each index of its first axis';
    throw typeError('ARGUMENT', `choices must be ${expected}, got ${show(choices)}`);
  }
  const result = choose(toPositions('the array', array), stacked, checkMode(mode));
  return delivered(result, out, [array, choices].flat());
}

export function callNonzero(operand: Operand): unknown {
  if (operand.data.ndim === 0)
    throw rangeError('SHAPE', 'an array of no axes has no indices; use flatnonzero');
  return trueCoordinates(flagsOf(operand)).map((indices) => wrap(new Operand(indices)));
}

const DIAGONAL = ['offset', 'axis1', 'axis2'] as const;

function diagonalOf(operand: Operand, options: DiagonalOptions): Operand {
  const { ndim } = operand.data;
  if (ndim < 2) throw rangeError('SHAPE', `a diagonal needs at least 2 dimensions, got ${ndim}`);
  const offset = checkInteger('offset', options.offset ?? 0);
  const rows = checkAxis(options.axis1 ?? 0, ndim, 'axis1');
  const columns = checkAxis(options.axis2 ?? 1, ndim, 'axis2');
  if (rows === columns) throw rangeError('AXIS', `axis1 and axis2 must differ, got ${rows} twice`);
  return operand.map((view) => diagonalView(view, offset, rows, columns));
}

export function callDiagonal(array: ArrayState, given?: DiagonalOptions): unknown {
  const view = array.derive(diagonalOf(array.operand, checkOptions('diagonal', given, DIAGONAL)));
  view.setflags({ write: false });
  return view;
}

export function callTrace(array: ArrayState, given?: TraceOptions): unknown {
  const options = checkOptions('trace', given, [...DIAGONAL, 'dtype', 'out']);
  const sums = reduceAny('sum', diagonalOf(array.operand, options), {
    axes: [array.ndim - 2],
    keepdims: false,
    dtype: optionalDType(options.dtype),
    out: toTarget(options.out),
  });
  return options.out ?? array.derive(sums);
}

export function asPositions(order: View): Positions;
export function asPositions(order: View): ArrayState {
  return wrap(new Operand(order));
}
