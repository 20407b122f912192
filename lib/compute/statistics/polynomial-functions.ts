/** Polynomials of masked data. As in NumPy, the results are plain arrays. */
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import { wrap } from '../../array/state.js';
import { promote } from '../../dtype/casting.js';
import { NUMERIC, partOf } from '../../dtype/dtype.js';
import type { ComplexName, DTypeTag } from '../../dtype/names.js';
import type { Promoted } from '../../dtype/promoted.js';
import { maskedOperands } from '../../ma/statistics/inputs.js';
import { pickAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { scalarView, unwrittenView } from '../../operand/allocate.js';
import { filled } from '../../operand/assign.js';
import { compute, not } from '../../operand/kernels.js';
import { anyWithin, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { rangeError, typeError } from '../../support/errors.js';
import {
  checkBoolean,
  checkCount,
  checkNumber,
  checkOptions,
  type NoOptions,
} from '../../support/options.js';
import { sameShape, showShape } from '../../support/shape.js';
import { requireNumbers } from '../reductions/reduce.js';
import { filtered } from '../selection/filter.js';
import { type Fit, fitPolynomials, type Points, writePowers } from './polynomials.js';

export interface VanderOptions {
  /** The number of columns. The default is the length of `x`. */
  readonly n?: number | null;
}

/** The powers of `x` in columns, from the highest down. The row of a masked element is all 0. */
export function vander<X extends ArrayInput>(
  x: X,
  options?: VanderOptions,
): NDArray<Promoted<TagOfInput<X>, 'int64'>>;
export function vander(x: unknown, options?: VanderOptions): unknown {
  const { n } = checkOptions('vander', options, ['n']);
  const [input] = maskedOperands('vander', x);
  const { dtype, shape, liveMask } = input;
  if (dtype.kind !== 'O') requireNumbers('vander', dtype);
  if (shape.length !== 1)
    throw rangeError('SHAPE', `x must have one axis, got shape ${showShape(shape)}`);
  const columns = checkCount('n', n ?? shape[0]);
  const powers = unwrittenView(promote(dtype, NUMERIC.int64), [shape[0], columns]);
  const factors = liveMask ? copyOf(not(liveMask), NUMERIC.int8) : null;
  writePowers(powers, filled(input, scalarView(NUMERIC.int8, 0)), factors);
  return wrap(new Operand(powers));
}

export interface PolyfitOptions {
  /** A factor for the error of each point: the reciprocal of its standard deviation. */
  readonly w?: ArrayInput;
  /** Singular values up to this share of the greatest count as 0. */
  readonly rcond?: number | null;
  /** True also gives the residuals, the rank, the singular values and `rcond`. */
  readonly full?: boolean;
  /** Also gives the covariance of the coefficients: scaled by the residuals, or as `w` implies. */
  readonly cov?: boolean | 'unscaled';
}

type Widened<D extends DTypeTag> = D extends ComplexName ? 'complex128' : 'float64';

type FitTag<X, Y, O> = Promoted<
  Promoted<Widened<TagOfInput<X>>, Widened<TagOfInput<Y>>>,
  O extends { readonly w: infer W } ? Widened<TagOfInput<W>> : 'float64'
>;

type Option<O, Name> = Name extends keyof O ? O[Name] : false;

type Fitted<D extends DTypeTag, Full, Cov> = Full extends true
  ? [
      coefficients: NDArray<D>,
      residuals: NDArray<'float64'>,
      rank: number,
      singularValues: NDArray<'float64'>,
      rcond: number,
    ]
  : Cov extends true | 'unscaled'
    ? [coefficients: NDArray<D>, covariance: NDArray<D>]
    : NDArray<D>;

/** Far more than float64 can determine. The work grows with the cube of the degree. */
const MOST_DEGREE = 1000;

function checkPoints(inputs: readonly Operand[]): void {
  for (const { dtype } of inputs) {
    requireNumbers('polyfit', dtype);
    if (partOf(dtype).type.id === 'longdouble')
      throw typeError('DTYPE', `polyfit works in float64, got dtype ${dtype.toString()}`);
  }
  const [x, y, w = null] = inputs;
  const insist = (holds: boolean, expected: string, { shape }: Operand): void => {
    if (!holds) throw typeError('SHAPE', `${expected}, got shape ${showShape(shape)}`);
  };
  insist(x.data.ndim === 1, 'x must have one axis', x);
  const [count] = x.shape;
  insist(y.data.ndim <= 2 && y.shape[0] === count, `y must have ${count} elements or rows`, y);
  if (w) insist(sameShape(w.shape, x.shape), `w must have shape [${count}]`, w);
}

/** The points at which nothing is masked: not `x`, not the weight, and no column of `y`. */
function validPoints(inputs: readonly Operand[]): Points {
  const gaps = unionOf(...inputs.map(({ liveMask }) => liveMask && anyWithin(liveMask, [0])));
  const kept = gaps && not(gaps);
  const [x, y, weights = null] = inputs.map(({ data }) =>
    kept ? filtered(new Operand(data), kept).data : data,
  );
  if (x.size === 0) throw typeError('SHAPE', 'polyfit needs at least one point that is not masked');
  return { x, y: y.ndim === 1 ? withNewAxes(y, 1, [1]) : y, weights };
}

/** The covariance of each polynomial, along a last axis, if its residuals give the variance. */
function scaledCovariance(fit: Fit, freedom: number): View {
  if (freedom <= 0)
    throw rangeError('VALUE', "cov needs more points than coefficients, unless it is 'unscaled'");
  const { float64 } = NUMERIC;
  const variances = compute(
    'divide',
    float64,
    float64,
    fit.residuals,
    scalarView(float64, freedom),
  );
  const unscaled = withNewAxes(fit.covariance(), 2, [1]);
  return compute('multiply', unscaled.dtype, unscaled.dtype, unscaled, variances);
}

/**
 * The coefficients, from the highest power down, of the polynomial of degree `deg` with the least
 * squared error. A point is left out if any part of it is masked. Each column of `y` has its own
 * fit.
 *
 * @example
 * ma.polyfit([0, 1, 2, 3], [1, null, 5, 7], 1).round(9).tolist(); // => [ 2, 1 ]
 */
export function polyfit<
  X extends ArrayInput,
  Y extends ArrayInput,
  const O extends PolyfitOptions = NoOptions,
>(
  x: X,
  y: Y,
  deg: number,
  options?: Checked<O, PolyfitOptions>,
): Fitted<FitTag<X, Y, O>, Option<O, 'full'>, Option<O, 'cov'>>;
export function polyfit(x: unknown, y: unknown, deg: number, given?: PolyfitOptions): unknown {
  const options = checkOptions('polyfit', given, ['w', 'rcond', 'full', 'cov']);
  const { w = null, cov } = options;
  const terms = checkCount('deg', deg) + 1;
  if (deg > MOST_DEGREE)
    throw rangeError('ARGUMENT', `deg must be at most ${MOST_DEGREE}, got ${deg}`);
  const isFull = checkBoolean('full', options.full, false);
  const wantsCovariance = cov === 'unscaled' || checkBoolean('cov', cov, false);
  const inputs = maskedOperands('polyfit', x, y, ...(w === null ? [] : [w]));
  checkPoints(inputs);
  const points = validPoints(inputs);
  const count = points.x.size;
  const rcond = checkNumber('rcond', options.rcond ?? count * Number.EPSILON);
  const fit = fitPolynomials(points, terms, rcond < 0 ? Number.EPSILON / 2 : rcond);

  const owned = (view: View): unknown => wrap(new Operand(copyOf(view)));
  const asY = (view: View): View =>
    inputs[1].data.ndim === 1 ? pickAlong(view, view.ndim - 1, 0) : view;
  const coefficients = owned(asY(fit.coefficients));
  const { rank, residuals, singularValues } = fit;
  if (isFull) {
    const known = sliceAxis(residuals, 0, 0, rank === terms && count > terms ? residuals.size : 0);
    return [coefficients, owned(known), rank, owned(singularValues), rcond];
  }
  if (rank < terms) {
    const problem = `the points determine only ${rank} of the ${terms} coefficients`;
    if (wantsCovariance) throw rangeError('VALUE', `there is no covariance: ${problem}`);
    const message = `polyfit: ${problem}. Lower deg, or subtract its mean from x.`;
    process.emitWarning(message, { type: 'RankWarning', code: 'NDMASK_RANK' });
  }
  if (!wantsCovariance) return coefficients;
  const matrix = cov === true ? asY(scaledCovariance(fit, count - terms)) : fit.covariance();
  const hasSides = cov === 'unscaled' && inputs[1].data.ndim === 2;
  return [coefficients, owned(hasSides ? withNewAxes(matrix, 2, [1]) : matrix)];
}
