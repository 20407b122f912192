/** Quantiles and weighted averages. They skip masked elements, and those with a masked weight. */
import { isScalarInput, toArray, toOperand } from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import { resultOf } from '../../array/state.js';
import { withNewAxes } from '../../memory/layout.js';
import { keptAxes } from '../../operand/kernels.js';
import type { Operand } from '../../operand/operand.js';
import { rangeError, typeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { checkBoolean, checkOptions } from '../../support/options.js';
import { checkAxes, sameShape, type Shape, showShape } from '../../support/shape.js';
import { checkReducedAxes, givesElement } from '../reductions/calls.js';
import { requireNumbers } from '../reductions/reduce.js';
import type { MedianOptions, ReductionFunction } from '../reductions/types.js';
import { checkFractions, requireReals } from './fractions.js';
import { medianOf } from './median.js';
import { quantile as quantileOf } from './quantile.js';
import type {
  AverageFunction,
  AverageOptions,
  QuantileFunction,
  QuantileOptions,
  WeightOptions,
} from './types.js';
import { average as averageOf } from './weighted.js';

const WEIGHT_OPTIONS = ['axis', 'weights', 'keepdims'] as const;

/** The option `weights`, broadcast to `shape`. */
function toWeights({ weights = null, axis = null }: WeightOptions, shape: Shape): Operand | null {
  if (weights === null) return null;
  const given = toOperand(weights);
  requireNumbers('weights', given.dtype);
  if (sameShape(given.shape, shape)) return given;
  const got = `got ${showShape(given.shape)}`;
  if (axis === null)
    throw typeError('SHAPE', `without axis, weights must have shape ${showShape(shape)}, ${got}`);
  const axes = checkAxes(axis, shape.length);
  const extents = axes.map((at) => shape[at]);
  if (!sameShape(given.shape, extents))
    throw rangeError(
      'SHAPE',
      `weights must have shape ${showShape(extents)} or ${showShape(shape)}, ${got}`,
    );
  const kept = keptAxes(shape.length, axes);
  const [others, layout] = [kept.map((at) => shape[at]), [...kept, ...axes]];
  const order = shape.map((_, at) => layout.indexOf(at));
  return given.map((view) => withNewAxes(view, 0, others).withAxes(order));
}

function quantileFunction(name: string, whole: number): QuantileFunction {
  const call = (a: unknown, q: unknown, given?: QuantileOptions): unknown => {
    const options = checkOptions(name, given, [
      ...WEIGHT_OPTIONS,
      'method',
      'out',
      'overwriteInput',
    ]);
    const array = toArray(a);
    const fractions = checkFractions(q, whole, options.method);
    const { method } = fractions;
    const weights = toWeights(options, array.shape);
    if (weights && method !== 'inverted_cdf')
      throw rangeError('ARGUMENT', `weights need the method 'inverted_cdf', got '${method}'`);
    if (weights) requireReals('weights', weights.dtype);
    const axes = checkReducedAxes(options, array.ndim);
    const result = quantileOf(name, array.operand, fractions, { ...axes, weights });
    if (isScalarInput(q) && givesElement(options)) return scalarAt(result);
    return options.out ?? resultOf(result, [array, options.weights]);
  };
  return named(name, call) as QuantileFunction;
}

/**
 * The values below which the fractions `q` of the elements lie. The axes of `q` lead in the result.
 *
 * @example
 * quantile(ma.array([1, null, 2, 4]), [0.5, 0.75]).tolist(); // => [ 2, 3 ]
 */
export const quantile = quantileFunction('quantile', 1);

/** As `quantile`, with `q` from 0 to 100. */
export const percentile = quantileFunction('percentile', 100);

/** The mean, in which each element counts as much as its weight. */
export const average = ((a: unknown, given?: AverageOptions): unknown => {
  const options = checkOptions('average', given, [...WEIGHT_OPTIONS, 'returned']);
  const array = toArray(a);
  const returned = checkBoolean('returned', options.returned, false);
  const axes = checkReducedAxes(options, array.ndim);
  const [mean, totals] = averageOf(array.operand, toWeights(options, array.shape), axes);
  const finish = (result: Operand): unknown =>
    givesElement(options) ? scalarAt(result) : resultOf(result, [array, options.weights]);
  return returned ? [finish(mean), finish(totals())] : finish(mean);
}) as AverageFunction;

/** The middle element, or the mean of the two in the middle. */
export const median = named('median', (a: unknown, given?: MedianOptions): unknown => {
  const array = toArray(a);
  const options = checkOptions('median', given, ['axis', 'keepdims', 'out', 'overwriteInput']);
  const result = medianOf(array.operand, checkReducedAxes(options, array.ndim));
  return givesElement(options) ? scalarAt(result) : (options.out ?? array.derive(result));
}) as ReductionFunction<'median'>;
