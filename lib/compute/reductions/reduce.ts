import type { ReductionName } from '../../backend/fallback/reduce/reducers.js';
import type { MaskedView } from '../../backend/types.js';
import { type DType, isInexact, isNumeric } from '../../dtype/dtype.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView } from '../../operand/allocate.js';
import { isWatched } from '../../operand/float-status.js';
import { type Fold, foldInto, keptAxes } from '../../operand/kernels.js';
import { elementMask } from '../../operand/masks.js';
import { Operand, type Target } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { maskingFor, produce } from '../../operand/result.js';
import { transfer } from '../../operand/transfer.js';
import { countValid } from '../../operand/valid.js';
import { rangeError, typeError } from '../../support/errors.js';
import type { Shape } from '../../support/shape.js';
import { auditFold } from './audit.js';
import { loopOf, ruleOf } from './rules.js';

/** What every reduction is told. */
export interface Axes {
  /** The axes to reduce, in rising order. */
  readonly axes: readonly number[];
  readonly keepdims: boolean;
  readonly out: Target | null;
}

export interface ReduceSettings extends Axes {
  readonly dtype?: DType | null;
  readonly ddof?: number;
  readonly where?: View | null;
  /** One more element for each line, as a JavaScript scalar. */
  readonly initial?: unknown;
  /** For var and std: the mean of each line, shaped as `keepdims` would give it. */
  readonly mean?: View | null;
  readonly consume?: Fold['consume'];
}

export function reducedShape(shape: Shape, { axes, keepdims }: Omit<Axes, 'out'>): Shape {
  if (keepdims) return shape.map((extent, axis) => (axes.includes(axis) ? 1 : extent));
  return keptAxes(shape.length, axes).map((axis) => shape[axis]);
}

/** A result as a kernel should write it: without the axes that `keepdims` kept. */
export function withoutReduced(result: Operand, { axes, keepdims }: Axes): MaskedView {
  if (!keepdims) return result.live;
  return result.map((view) => view.withAxes(keptAxes(view.ndim, axes))).live;
}

export function requireNumbers(name: string, dtype: DType): void {
  if (!isNumeric(dtype))
    throw typeError('DTYPE', `${name} needs numbers, got dtype ${dtype.toString()}`);
}

/** A plain array has no answer for a line with nothing in it, unless there is an `initial`. */
export function requireElements(
  name: string,
  { mask, shape }: Operand,
  { axes, where, initial }: ReduceSettings,
): void {
  if (mask !== null || initial !== undefined || !(where || axes.some((axis) => shape[axis] === 0)))
    return;
  const remedy = name === 'min' || name === 'max' ? '; pass initial' : '';
  throw rangeError(
    'SHAPE',
    `${name} has no answer for ${where ? 'where' : 'an empty axis'}${remedy}`,
  );
}

export function reduce(name: ReductionName, input: Operand, settings: ReduceSettings): Operand {
  const { axes, out, ddof = 0, initial, mean = null } = settings;
  const { shape } = input;
  const wanted = settings.dtype?.native ?? null;
  const loop = loopOf(name, input.dtype, wanted);
  const where = settings.where ? broadcastView(settings.where, shape) : null;
  const length = axes.reduce((count, axis) => count * shape[axis], 1);
  const isPlain = input.mask === null;

  if (mean) requireNumbers('mean', mean.dtype);
  let seeds: View | null = null;
  if (mean)
    seeds = broadcastView(mean, reducedShape(shape, { axes, keepdims: true })).withAxes(
      keptAxes(shape.length, axes),
    );
  else if (initial !== undefined) seeds = scalarView(loop.result, initial);
  else if (isPlain && loop.identity !== undefined) seeds = flagView(loop.identity);
  if (ruleOf(name).needsElements) requireElements(name, input, settings);

  const fold = {
    kernel: loop.kernel,
    dtype: loop.dtype,
    axes,
    ddof,
    where,
    seeds,
    consume: settings.consume,
  };
  const masking = maskingFor([input], where !== null || length <= Math.max(ddof, 0));
  // A float `out` gets the float64 accumulator rounded once, to its own precision.
  const keepsPrecision =
    out && !wanted && isInexact(loop.result) && out.operand.dtype.kind === loop.result.kind;
  const dtype = keepsPrecision ? out.operand.dtype.native : loop.result;
  const { live } = input;
  const plan = { dtype, shape: reducedShape(shape, settings), masking };
  return produce(plan, out, [live.data, live.mask, where, seeds], (result) => {
    const into = withoutReduced(result, settings);
    foldInto(into, live, fold);
    // The kernel flags empty lines, but a plain array has an answer for them.
    if (isPlain && into.mask) transfer(into.mask, flagView(false));
    if (isWatched()) auditFold(name, live, fold, into);
  });
}

/** How many elements of each line are not masked. */
export function count({ shape, liveMask }: Operand, settings: Omit<Axes, 'out'>): Operand {
  const counts = countValid(shape, liveMask && elementMask(liveMask, 'all'), null, settings.axes);
  return reshaped(new Operand(counts), reducedShape(shape, settings));
}
