/** Quantiles and weighted averages. They skip masked elements, and those with a masked weight. */
import { isScalarInput, toArray, toOperand } from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import { resultOf } from '../../array/state.js';
import { averaged } from '../../dtype/casting.js';
import { type DType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, scalarView } from '../../operand/allocate.js';
import { both, compute, firstTrue, keptAxes, not, test } from '../../operand/kernels.js';
import { requireUnmasked } from '../../operand/masks.js';
import type { Operand } from '../../operand/operand.js';
import { indexView } from '../../operand/slicing.js';
import { rangeError, typeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { checkBoolean, checkChoice, checkOptions } from '../../support/options.js';
import { checkAxes, sameShape, type Shape, showShape, unravel } from '../../support/shape.js';
import { checkReducedAxes, givesElement } from '../reductions/calls.js';
import { requireNumbers } from '../reductions/reduce.js';
import type { MedianOptions, ReductionFunction } from '../reductions/types.js';
import { medianOf } from './median.js';
import { QUANTILE_METHODS, type QuantileMethodName } from './quantile-methods.js';
import { quantile as quantileOf } from './quantile.js';
import type {
  AverageFunction,
  AverageOptions,
  QuantileFunction,
  QuantileOptions,
  WeightOptions,
} from './types.js';
import { average as averageOf } from './weighted.js';

const METHOD_NAMES = Object.keys(QUANTILE_METHODS) as QuantileMethodName[];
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

function requireReals(name: string, dtype: DType): void {
  if (!isNumeric(dtype) || dtype.kind === 'c')
    throw typeError('DTYPE', `${name} must hold real numbers, got dtype ${dtype.toString()}`);
}

/** Numbers from 0 to `whole`, as fractions of it. */
function checkFractions(q: View, whole: number): View {
  const { float64 } = NUMERIC;
  requireReals('q', q.dtype);
  const [least, most] = [scalarView(float64, 0), scalarView(float64, whole)];
  const stray = firstTrue(
    not(both(test('lessEqual', float64, least, q), test('lessEqual', float64, q, most))),
  );
  if (stray < 0) return compute('divide', float64, float64, q, most);
  const got = String(firstElement(indexView(q, unravel(stray, q.shape))));
  throw rangeError('VALUE', `q must be from 0 to ${whole}, got ${got}`);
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
    const points = requireUnmasked('q', toOperand(q));
    const method = checkChoice('method', options.method, METHOD_NAMES, 'linear');
    const weights = toWeights(options, array.shape);
    if (weights && method !== 'inverted_cdf')
      throw rangeError('ARGUMENT', `weights need the method 'inverted_cdf', got '${method}'`);
    if (weights) requireReals('weights', weights.dtype);
    const isOne = isScalarInput(q);
    const result = quantileOf(name, array.operand, checkFractions(points, whole), {
      ...checkReducedAxes(options, array.ndim),
      method,
      weights,
      precision: isOne ? null : averaged(points.dtype),
    });
    if (isOne && givesElement(options)) return scalarAt(result);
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
