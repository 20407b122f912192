/** From the options of a public reduction to its operation, and from its result to what users get. */
import { toOperand, toTarget, toWhere } from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import { type ArrayState, wrap } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import { type ReductionName, REDUCTIONS } from '../../backend/fallback/reduce/reducers.js';
import { forEachElement } from '../../backend/values/elements.js';
import { optionalDType } from '../../dtype/parse.js';
import { broadcastView } from '../../memory/layout.js';
import { firstElement, scalarView } from '../../operand/allocate.js';
import { filled } from '../../operand/assign.js';
import { elementMask, requireUnmasked, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { Complex } from '../../scalar/complex.js';
import { rangeError, typeError } from '../../support/errors.js';
import { checkBoolean, checkNumber, checkOptions } from '../../support/options.js';
import { checkAxes, checkAxis, isWhole, upTo } from '../../support/shape.js';
import { reduceAny, scanAny } from './dispatch.js';
import { type Axes, count } from './reduce.js';
import { ruleOf } from './rules.js';
import type { AnyOptions, CountOptions, ReduceOptions, ReducerName, VarOptions } from './types.js';
import { reduceWhole } from './whole.js';

/** The reductions and scans that are also methods. */
export type Method = Exclude<ReducerName, 'median'>;

export function checkReducedAxes({ axis, keepdims, out }: ReduceOptions, ndim: number): Axes {
  return {
    axes: isWhole(axis, ndim) ? upTo(ndim) : checkAxes(axis, ndim).sort((a, b) => a - b),
    keepdims: checkBoolean('keepdims', keepdims, false),
    out: toTarget(out),
  };
}

export function givesElement({ axis, keepdims, out }: ReduceOptions): boolean {
  return (axis === undefined || axis === null) && !keepdims && !out;
}

/** A position or a count is a `number` when it stands alone. */
function asCount(element: unknown): unknown {
  return typeof element === 'bigint' ? Number(element) : element;
}

export function checkDdof({ ddof, correction }: VarOptions): number {
  if (ddof !== undefined && correction !== undefined) {
    throw rangeError('ARGUMENT', 'ddof and correction mean the same; pass only one');
  }
  return checkNumber('ddof', ddof ?? correction ?? 0);
}

/** The input with `fill` for its masked values, except in lines that are all masked. */
function filledInLines(input: Operand, fill: unknown, { axes }: Axes): Operand {
  const { liveMask, dtype, shape } = input;
  const value = scalarView(dtype, fill);
  if (liveMask === null) return input;
  const empty = reduceAny('all', new Operand(liveMask), { axes, keepdims: true, out: null });
  return new Operand(filled(input, value), broadcastView(empty.data, shape));
}

/** An option that is one element, which may come in an array of no axes. */
function elementIn(name: string, value: unknown): unknown {
  const operand = operandBehind(value);
  return operand?.data.ndim === 0 ? firstElement(requireUnmasked(name, operand)) : value;
}

/** The input with every line masked whose mean is. A plain input takes no masked mean. */
function maskedBy(mean: Operand, input: Operand): Operand {
  if (input.mask === null) requireUnmasked('mean', mean);
  if (input.mask === null || mean.liveMask === null) return input;
  const lines = broadcastView(elementMask(mean.liveMask, 'any'), input.shape);
  return new Operand(input.data, unionOf(input.liveMask, lines));
}

/** The spread of objects is a sum of their squares, which for complex ones is no variance. */
function refuseComplexObjects(name: string, { data, liveMask }: Operand): void {
  forEachElement(data, { masks: [liveMask] }, (value) => {
    if (value instanceof Complex && !('multiply' in value))
      throw typeError('VALUE', `${name} does not take complex objects; use a complex dtype`);
  });
}

export function runReduction(
  name: ReductionName,
  given: Operand,
  options: AnyOptions,
  axes: Axes,
): Operand {
  const { fillValue = null, mean: center = null, initial } = options;
  const mean = center === null ? null : toOperand(center);
  let input = mean ? maskedBy(mean, given) : given;
  if (fillValue !== null) input = filledInLines(input, elementIn('fillValue', fillValue), axes);
  if (input.dtype.kind === 'O' && (name === 'var' || name === 'std') && !options.dtype)
    refuseComplexObjects(name, input);
  return reduceAny(name, input, {
    // Spreading `axes` here would take a third of the time of a small reduction.
    axes: axes.axes,
    keepdims: axes.keepdims,
    out: axes.out,
    dtype: optionalDType(options.dtype),
    ddof: checkDdof(options),
    where: toWhere(options.where),
    initial: elementIn('initial', initial ?? undefined),
    mean: mean && mean.data,
  });
}

export function callReduction(name: Method, array: ArrayState, given: object | undefined): unknown {
  const { operand, ndim } = array;
  const isScan = name === 'cumsum' || name === 'cumprod';
  const givesPositions = !isScan && REDUCTIONS[name].rule === 'position';
  const whole = given === undefined && !isScan && reduceWhole(name, operand);
  if (whole) return scalarAt(whole);

  const options = checkOptions<AnyOptions>(
    name,
    given,
    isScan ? ['axis', 'dtype', 'out'] : ruleOf(name).options,
  );
  const axis =
    (givesPositions || isScan) && !isWhole(options.axis, ndim)
      ? checkAxis(options.axis, ndim)
      : null;
  const axes = checkReducedAxes(options, ndim);
  if (isScan) {
    const totals = scanAny(name, operand, {
      axis,
      dtype: optionalDType(options.dtype),
      out: axes.out,
    });
    return options.out ?? array.derive(totals);
  }
  const result = runReduction(name, operand, options, axes);
  if (givesElement(options)) return givesPositions ? asCount(scalarAt(result)) : scalarAt(result);
  return options.out ?? (givesPositions ? wrap(result) : array.derive(result));
}

export function callCount(operand: Operand, given: CountOptions | undefined): unknown {
  const options = checkOptions('count', given, ['axis', 'keepdims']);
  const counts = count(operand, checkReducedAxes(options, operand.data.ndim));
  return givesElement(options) ? asCount(scalarAt(counts)) : wrap(counts);
}
