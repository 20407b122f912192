/** From the options of a public reduction to its operation, and from its result to what users get. */
import { optionalDType } from '../dtype/parse.js';
import { scalarView } from '../ops/allocate.js';
import { filled } from '../ops/assign.js';
import { broadcastView } from '../ops/layout.js';
import { requireUnmasked } from '../ops/masks.js';
import { median } from '../ops/median.js';
import { Operand } from '../ops/operand.js';
import { reduceAny, scanAny } from '../ops/reduce-any.js';
import { reduceWhole } from '../ops/reduce-whole.js';
import { type Axes, count } from '../ops/reduce.js';
import type { ReductionName } from '../ops/reductions.js';
import { rangeError } from '../support/errors.js';
import { named } from '../support/named.js';
import { checkBoolean, checkNumber, checkOptions } from '../support/options.js';
import { checkAxes, checkAxis, upTo } from '../support/shape.js';
import { toOperand, toTarget, toWhere } from './convert.js';
import { scalarAt } from './elements.js';
import type { Kind } from './kinds.js';
import type {
  CountOptions,
  ExtremeOptions,
  MedianOptions,
  ReduceOptions,
  ReducerName,
  ReductionFunction,
  SumOptions,
  VarOptions,
} from './reduction-types.js';
import { type ArrayState, wrap } from './state.js';

type Options = SumOptions & VarOptions & ExtremeOptions & MedianOptions;

const BASIC = ['axis', 'keepdims', 'out'] as const;
const SUM = [...BASIC, 'dtype', 'where', 'initial'] as const;
const VAR = [...BASIC, 'dtype', 'where', 'ddof', 'correction', 'mean'] as const;
const EXTREME = [...BASIC, 'where', 'initial', 'fillValue'] as const;

const KNOWN: Readonly<Record<ReducerName, readonly (keyof Options)[]>> = {
  sum: SUM,
  prod: SUM,
  mean: [...BASIC, 'dtype', 'where'],
  var: VAR,
  std: VAR,
  min: EXTREME,
  max: EXTREME,
  ptp: [...BASIC, 'fillValue'],
  argmin: [...BASIC, 'fillValue'],
  argmax: [...BASIC, 'fillValue'],
  all: [...BASIC, 'where'],
  any: [...BASIC, 'where'],
  median: [...BASIC, 'overwriteInput'],
  cumsum: ['axis', 'dtype', 'out'],
  cumprod: ['axis', 'dtype', 'out'],
};

/** As in NumPy, an array of no axes takes axis 0 or -1 to mean its one element. */
function isWhole(axis: unknown, ndim: number): boolean {
  return axis === undefined || axis === null || (ndim === 0 && (axis === 0 || axis === -1));
}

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

function checkDdof({ ddof, correction }: VarOptions): number {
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

function runReduction(name: ReductionName, input: Operand, options: Options, axes: Axes): Operand {
  const { fillValue = null, mean = null, initial } = options;
  return reduceAny(name, fillValue === null ? input : filledInLines(input, fillValue, axes), {
    // Spreading `axes` here would take a third of the time of a small reduction.
    axes: axes.axes,
    keepdims: axes.keepdims,
    out: axes.out,
    dtype: optionalDType(options.dtype),
    ddof: checkDdof(options),
    where: toWhere(options.where),
    initial: initial ?? undefined,
    // A mean that is masked belongs to a line with nothing valid, whose result is masked anyway.
    mean:
      mean === null
        ? null
        : input.mask
          ? toOperand(mean).data
          : requireUnmasked('mean', toOperand(mean)),
  });
}

export function callReduction(
  name: ReducerName,
  array: ArrayState,
  given: object | undefined,
): unknown {
  const { operand, ndim } = array;
  const givesPositions = name === 'argmin' || name === 'argmax';
  const isScan = name === 'cumsum' || name === 'cumprod';
  const whole = given === undefined && !isScan && name !== 'median' && reduceWhole(name, operand);
  if (whole) return scalarAt(whole);

  const options = checkOptions<Options>(name, given, KNOWN[name]);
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
  const result =
    name === 'median' ? median(operand, axes) : runReduction(name, operand, options, axes);
  if (givesElement(options)) return givesPositions ? asCount(scalarAt(result)) : scalarAt(result);
  return options.out ?? (givesPositions ? wrap(result) : array.derive(result));
}

/** Every reduction as a function whose first argument goes through `convert`. */
export function reductionFunctions<Floor extends Kind>(
  convert: (input: unknown) => ArrayState,
): { readonly [Name in ReducerName]: ReductionFunction<Name, Floor> } {
  const entries = (Object.keys(KNOWN) as ReducerName[]).map((name) => [
    name,
    named(name, (a: unknown, options?: object) => callReduction(name, convert(a), options)),
  ]);
  return Object.fromEntries(entries) as ReturnType<typeof reductionFunctions<Floor>>;
}

export function callCount(operand: Operand, given: CountOptions | undefined): unknown {
  const options = checkOptions('count', given, ['axis', 'keepdims']);
  const counts = count(operand, checkReducedAxes(options, operand.data.ndim));
  return givesElement(options) ? asCount(scalarAt(counts)) : wrap(counts);
}
