/** Counts by interval and by value. They leave out masked elements, and those with a masked weight. */
import { isScalarInput, toIntegers, toOperand } from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import { wrap } from '../../array/state.js';
import { averaged, promote, summed } from '../../dtype/casting.js';
import { type DType, isInexact, isInteger, NUMERIC } from '../../dtype/dtype.js';
import {
  pickAlong,
  reshapedView,
  reversedAlong,
  sliceAxis,
  withNewAxes,
} from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView } from '../../operand/allocate.js';
import { isWeak } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { calculate } from '../../operand/integers.js';
import { compute, folded } from '../../operand/kernels.js';
import { elementMask, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { locate, rangeError, show, typeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { checkBoolean, checkCount, checkOptions } from '../../support/options.js';
import { sameShape, showShape, upTo } from '../../support/shape.js';
import { computeInto } from '../creation/progression.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { searchsorted } from '../ordering/search.js';
import { requireNumbers } from '../reductions/reduce.js';
import { binCodes, firstNot, sidesOf, toEdges } from './bins.js';
import { codeDType, extremesIn, integerIn } from './codes.js';
import { edgesFor, isCount, isReal } from './histogram-edges.js';
import type {
  BincountFunction,
  BincountOptions,
  BinEdgesFunction,
  BinEdgesOptions,
  DigitizeFunction,
  DigitizeOptions,
  Histogram2dFunction,
  Histogram2dOptions,
  HistogramFunction,
  HistogramOptions,
} from './histogram-types.js';
import { countsByCode } from './segments.js';
import { sumsByCode } from './totals.js';

const { float64, int64 } = NUMERIC;
const EDGE_OPTIONS = ['bins', 'range', 'weights'] as const;

const present = (view: View): unknown => wrap(new Operand(view));

function requireShapeOf(model: Operand, name: string, { shape }: Operand): void {
  if (sameShape(shape, model.shape)) return;
  const [expected, got] = [model.shape, shape].map(showShape);
  throw rangeError('SHAPE', `${name} must have shape ${expected}, got ${got}`);
}

function toWeights(given: unknown, values: Operand, takesComplex: boolean): Operand | null {
  if (given === undefined || given === null) return null;
  const weights = toOperand(given);
  requireNumbers('weights', weights.dtype);
  if (!takesComplex && !isReal(weights.dtype))
    throw typeError('DTYPE', `weights must be real, got dtype ${weights.dtype.toString()}`);
  requireShapeOf(values, 'weights', weights);
  return weights;
}

/** One flag for each element that is masked in any of the operands. */
function gapsAmong(...operands: (Operand | null)[]): View | null {
  return unionOf(
    ...operands.map((each) => (each?.liveMask ? elementMask(each.liveMask, 'any') : null)),
  );
}

function binned(a: unknown, options: BinEdgesOptions): [Operand, Operand | null, edges: View] {
  const [bins, range] = [options.bins ?? 10, options.range ?? null];
  const given = toOperand(a);
  const weights = toWeights(options.weights, given, true);
  if (weights && typeof bins === 'string')
    throw typeError('ARGUMENT', `with weights, bins must be a number or edges, got ${show(bins)}`);
  const values = new Operand(given.data, gapsAmong(given, weights));
  return [values, weights, edgesFor(values, { bins, range, dtype: averaged(values.dtype) })];
}

/** Counts, or the sums of the weights in `dtype`. */
function totalsOf(
  codes: View,
  count: number,
  weights: Operand | null,
  dtype: DType = float64,
): View {
  return weights ? sumsByCode(codes, count, weights, dtype) : countsByCode(codes, count);
}

function widthsOf(edges: View): View {
  const wide = isInteger(edges.dtype) ? copyOf(edges, summed(edges.dtype)) : edges;
  const [left, right] = sidesOf(wide).map((side) => new Operand(side));
  return copyOf(applyUfunc('subtract', [right, left]).data, float64);
}

/** `edges` has those of each axis of `totals`. */
function densityOf(totals: View, edges: readonly View[]): View {
  const fold = { kernel: 'sum', dtype: summed(totals.dtype), axes: upTo(totals.ndim) } as const;
  const divisors = edges.map((each, axis) =>
    withNewAxes(widthsOf(each), 1, upTo(totals.ndim - axis - 1).fill(1)),
  );
  const result = copyOf(totals, promote(totals.dtype, float64));
  for (const divisor of [...divisors, folded({ data: totals, mask: null }, fold)])
    computeInto(result, 'divide', result, divisor);
  return result;
}

/**
 * How many valid elements lie in each bin, and the edges of the bins. Each bin holds its left edge,
 * and the last holds both.
 *
 * @example
 * const [counts, edges] = histogram(ma.array([0, 1, null, 4]), { bins: 2 });
 * counts.tolist(); // => [ 2n, 1n ]
 * edges.tolist(); // => [ 0, 2, 4 ]
 */
export const histogram = named('histogram', (a: unknown, given?: HistogramOptions): unknown => {
  const options = checkOptions('histogram', given, [...EDGE_OPTIONS, 'density']);
  const density = checkBoolean('density', options.density, false);
  const [values, weights, edges] = binned(a, options);
  const count = sidesOf(edges)[0].size;
  const totals = totalsOf(binCodes(values, edges), count, weights, weights?.dtype.native);
  return [density ? densityOf(totals, [edges]) : totals, edges].map(present);
}) as HistogramFunction;

/**
 * The edges that `histogram` would use, so that several histograms can share them.
 *
 * @example
 * histogramBinEdges([1, 2, 3, 5], { bins: 'sqrt' }).tolist(); // => [ 1, 3, 5 ]
 */
export const histogramBinEdges = named('histogramBinEdges', (a: unknown, given?: BinEdgesOptions) =>
  present(binned(a, checkOptions('histogramBinEdges', given, EDGE_OPTIONS))[2]),
) as BinEdgesFunction;

/** The two items of a list or an array of that length, or null. */
function pairIn(given: unknown): unknown[] | null {
  if (Array.isArray(given)) return given.length === 2 ? given : null;
  if (isScalarInput(given) || isCount(given)) return null;
  const operand = toOperand(given);
  if (operand.shape[0] !== 2) return null;
  return [0, 1].map((i) => wrap(operand.map((view) => pickAlong(view, 0, i))));
}

/** The edges along `x` and along `y`. */
function gridEdges(points: readonly Operand[], options: Histogram2dOptions): View[] {
  const [bins, range] = [options.bins ?? 10, options.range ?? null];
  const ranges = range === null ? [null, null] : pairIn(range);
  if (ranges === null)
    throw typeError(
      'ARGUMENT',
      `range must have one range for x and one for y, got ${show(range)}`,
    );
  return (pairIn(bins) ?? [bins, bins]).map((each, axis) => {
    try {
      if (typeof each === 'string')
        throw typeError('ARGUMENT', `bins must be a number or edges, got ${show(each)}`);
      return edgesFor(points[axis], { bins: each, range: ranges[axis] ?? null, dtype: null });
    } catch (error) {
      throw locate(error, axis === 0 ? 'x' : 'y');
    }
  });
}

/**
 * How many valid points lie in each cell of a grid, with a row for each bin of `x`; then the edges
 * along `x` and along `y`.
 *
 * @example
 * const [counts] = histogram2d([0, 0, 1], [0, 5, 5], { bins: 2 });
 * counts.tolist(); // => [ [ 1, 1 ], [ 0, 1 ] ]
 */
export const histogram2d = named(
  'histogram2d',
  (x: unknown, y: unknown, given?: Histogram2dOptions): unknown => {
    const options = checkOptions('histogram2d', given, [...EDGE_OPTIONS, 'density']);
    const density = checkBoolean('density', options.density, false);
    const inputs = [toOperand(x), toOperand(y)];
    requireShapeOf(inputs[0], 'y', inputs[1]);
    const weights = toWeights(options.weights, inputs[0], false);
    const mask = gapsAmong(...inputs, weights);
    const dtypes = inputs.map(({ dtype }) => dtype);
    const common = dtypes.every(isReal) ? dtypes.reduce(promote) : null;
    const points = inputs.map(
      ({ data }) =>
        new Operand(common && common !== data.dtype ? copyOf(data, common) : data, mask),
    );
    const edges = gridEdges(points, options);

    // One more row and column take the points that lie outside.
    const [rows, columns] = edges.map((each) => sidesOf(each)[0].size);
    const cells = (rows + 1) * (columns + 1);
    const dtype = codeDType(cells);
    const [row, column] = points.map((values, axis) => binCodes(values, edges[axis]));
    const codes = compute('multiply', dtype, dtype, row, scalarView(dtype, columns + 1));
    computeInto(codes, 'add', codes, column);
    const all = reshapedView(totalsOf(codes, cells, weights), [rows + 1, columns + 1]) as View;
    const totals = copyOf(sliceAxis(sliceAxis(all, 0, 0, rows), 1, 0, columns), float64);
    return [density ? densityOf(totals, edges) : totals, ...edges].map(present);
  },
) as Histogram2dFunction;

/**
 * How often each of 0, 1, 2 and so on occurs among the valid elements, or the sum of its weights.
 *
 * @example
 * bincount(ma.array([2, null, 0, 2])).tolist(); // => [ 1n, 0n, 2n ]
 */
export const bincount = named('bincount', (x: unknown, given?: BincountOptions): unknown => {
  const options = checkOptions('bincount', given, ['weights', 'minlength']);
  const minlength = checkCount('minlength', options.minlength ?? 0);
  const input = toOperand(x);
  if (input.data.ndim !== 1)
    throw rangeError('SHAPE', `x must have one axis, got shape ${showShape(input.shape)}`);
  const weights = toWeights(options.weights, input, false);
  const valid = new Operand(input.data, gapsAmong(input, weights));
  const values =
    isReal(valid.dtype) && !isInexact(valid.dtype) ? valid : toIntegers('x', wrap(valid));
  const [least, most] = extremesIn(values)?.map(integerIn) ?? [0n, -1n];
  if (least < 0n) throw rangeError('VALUE', `x must not be negative, got ${least}`);
  const count = Math.max(Number(most) + 1, minlength);
  const codes = copyOf(values.data, codeDType(count));
  if (values.liveMask) transfer(codes, scalarView(codes.dtype, count), values.liveMask);
  return present(totalsOf(codes, count, weights));
}) as BincountFunction;

/**
 * For each element, the position `i` with `bins[i - 1] <= x < bins[i]`, or the reverse if the bins
 * descend. It is masked where the element is.
 *
 * @example
 * digitize([-1, 0.5, 1], [0, 1]).tolist(); // => [ 0n, 1n, 2n ]
 */
export const digitize = named(
  'digitize',
  (x: unknown, bins: unknown, given?: DigitizeOptions): unknown => {
    const right = checkBoolean('right', checkOptions('digitize', given, ['right']).right, false);
    const values = toOperand(x);
    const edges = toEdges(bins, values.dtype);
    const rises = firstNot('lessEqual', edges) < 0;
    if (!rises && firstNot('greaterEqual', edges) >= 0)
      throw rangeError('VALUE', `bins must ascend or descend throughout, got ${show(bins)}`);
    const found = searchsorted(
      new Operand(rises ? edges : reversedAlong(edges, 0)),
      values,
      !right,
    );
    const places = rises
      ? found
      : found.withData(
          calculate('subtract', scalarView(int64, edges.size), found.data),
          found.liveMask,
        );
    return isWeak(x) ? scalarAt(cast(places, float64)) : wrap(places);
  },
) as DigitizeFunction;
