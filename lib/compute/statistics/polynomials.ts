/** Powers of a variable, and the combination of them that fits data best. */
import { maskedOperands } from '../../array/convert.js';
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import { wrap } from '../../array/state.js';
import { stepwise } from '../../backend/current.js';
import { promote } from '../../dtype/casting.js';
import { NUMERIC, partOf } from '../../dtype/dtype.js';
import type { ComplexName, DTypeTag } from '../../dtype/names.js';
import type { Promoted } from '../../dtype/promoted.js';
import { partsOf, pickAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, unwrittenView } from '../../operand/allocate.js';
import { filled } from '../../operand/assign.js';
import { compute, not } from '../../operand/kernels.js';
import { anyWithin, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { rangeError, typeError } from '../../support/errors.js';
import type { With } from '../../support/modes.js';
import {
  checkBoolean,
  checkCount,
  checkNumber,
  checkOptions,
  type NoOptions,
} from '../../support/options.js';
import { sameShape, showShape } from '../../support/shape.js';
import { computeInto } from '../creation/progression.js';
import { requireNumbers } from '../reductions/reduce.js';
import { scan } from '../reductions/scan.js';
import { filtered } from '../selection/filter.js';
import { fitColumns } from './column-fits.js';
import { Equations, newMatrix } from './least-squares.js';
import { apply } from './rows.js';

const { complex128 } = NUMERIC;

/** How many numbers a block of equations has, so that it stays in the cache. */
const BLOCK = 2 ** 17;
const LEAST_POINTS = 64;

/** Writes falling powers of `x` in the columns of `out`, each row times its factor. */
export function writePowers(out: View, x: View, factors: View | null): void {
  if (out.size === 0) return;
  const last = out.shape[1] - 1;
  transfer(pickAlong(out, 1, last), factors ?? scalarView(NUMERIC.int8, 1));
  if (last < x.size || out.dtype.kind === 'O') {
    for (let at = last; at > 0; at--)
      computeInto(pickAlong(out, 1, at - 1), 'multiply', pickAlong(out, 1, at), x);
    return;
  }
  // The columns are too short to be worth a call each.
  transfer(sliceAxis(out, 1, 0, last), withNewAxes(x, 1, [1]));
  const rising = sliceAxis(out, 1, last, last + 1, -1);
  transfer(rising, scan('cumprod', new Operand(rising), { axis: 1, dtype: null, out: null }).data);
}

export interface Points {
  readonly x: View;
  /** One column for each polynomial. */
  readonly y: View;
  readonly weights: View | null;
}

export interface Fit {
  /** From the highest power down, with one column for each polynomial. */
  readonly coefficients: View;
  /** For each polynomial, the sum of the squares of its weighted errors. */
  readonly residuals: View;
  readonly rank: number;
  readonly singularValues: View;
  /** The covariance of the coefficients, if each weighted error has a variance of 1. */
  readonly covariance: () => View;
}

/** The weighted powers of `x`, and then the weighted columns of `y`. */
function writeEquations(block: View, { x, y, weights }: Points): void {
  const terms = block.shape[1] - y.shape[1];
  writePowers(sliceAxis(block, 1, 0, terms), x, weights);
  const sides = sliceAxis(block, 1, terms, y.shape[1]);
  if (weights) computeInto(sides, 'multiply', y, withNewAxes(weights, 1, [1]));
  else transfer(sides, y);
}

function everyOther(view: View, axis: number, start: number): View {
  return sliceAxis(view, axis, start, view.shape[axis] / 2, 2);
}

/** Each complex equation is two real ones, and each unknown its real and its imaginary part. */
function writeAsReal(block: View, points: Points): void {
  const sides = points.y.shape[1];
  const terms = (block.shape[1] - sides) / 2;
  const equations = unwrittenView(complex128, [points.x.size, terms + sides], [1, 0]);
  writeEquations(equations, points);
  const [re, im] = partsOf(sliceAxis(equations, 1, 0, terms));
  [
    [re, apply('negative', im)],
    [im, re],
  ].forEach((factors, part) => {
    const rows = everyOther(block, 0, part);
    factors.forEach((factor, at) => transfer(sliceAxis(rows, 1, at, terms, 2), factor));
    const given = partsOf(sliceAxis(equations, 1, terms, sides))[part];
    transfer(sliceAxis(rows, 1, 2 * terms, sides), given);
  });
}

/** Rows of real and imaginary parts in turn, as complex rows. */
function asComplex(parts: View): View {
  const result = unwrittenView(complex128, everyOther(parts, 0, 0).shape);
  partsOf(result).forEach((part, at) => transfer(part, everyOther(parts, 0, at)));
  return result;
}

/**
 * Least squares in float64, with `terms` coefficients. Singular values up to `rcond` times the
 * greatest count as 0.
 */
export function fitPolynomials(points: Points, terms: number, rcond: number): Fit {
  const [count, sides] = points.y.shape;
  const isComplex = [points.x, points.y, points.weights].some((view) => view?.dtype.kind === 'c');
  const parts = isComplex ? 2 : 1;
  const step = Math.max(Math.floor(BLOCK / (terms + sides)), LEAST_POINTS, terms);
  const equations = new Equations(parts * terms, sides, parts * Math.min(terms + step, count));
  stepwise(Math.ceil(count / step), (index) => {
    const start = index * step;
    const length = Math.min(step, count - start);
    const cut = (view: View): View => sliceAxis(view, 0, start, length);
    const { x, y, weights } = points;
    const some = { x: cut(x), y: cut(y), weights: weights && cut(weights) };
    equations.add(parts * start, parts * length, (block) =>
      (isComplex ? writeAsReal : writeEquations)(block, some),
    );
  });
  const svd = equations.decompose();
  if (svd === null) throw rangeError('VALUE', 'x, its powers and w must be finite where valid');
  // The real form of a complex matrix has each of its singular values twice.
  const values = svd.singularValues.filter((_, i) => i % parts === 0);
  const rank = values.filter((value) => value > rcond * values[0]).length;
  const [singularValues, row] = newMatrix(1, values.length);
  row(0).set(values);
  const solution = svd.solution(parts * rank);
  return {
    coefficients: isComplex ? asComplex(solution) : solution,
    residuals: equations.residuals,
    rank,
    singularValues: pickAlong(singularValues, 0, 0),
    covariance: () =>
      isComplex ? asComplex(everyOther(svd.inverseGram(), 1, 0)) : svd.inverseGram(),
  };
}

export interface VanderOptions {
  /** The number of columns. The default is the length of `x`. */
  readonly n?: number | null;
}

/** The powers of `x` in columns, from the highest down. The row of a masked element is all 0. */
export function vander<X extends ArrayInput>(
  x: X,
  options?: VanderOptions,
): ArrayOf<'plain', Promoted<TagOfInput<X>, 'int64'>>;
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
  /** True fits each column of `y` on its own valid points, and masks one that has too few. */
  readonly independent?: boolean;
}

type Widened<D extends DTypeTag> = D extends ComplexName ? 'complex128' : 'float64';

type FitTag<X, Y, O> = Promoted<
  Promoted<Widened<TagOfInput<X>>, Widened<TagOfInput<Y>>>,
  O extends { readonly w: infer W } ? Widened<TagOfInput<W>> : 'float64'
>;

type Option<O, Name> = Name extends keyof O ? O[Name] : false;

type Fitted<D extends DTypeTag, Full, Cov> = Full extends true
  ? [
      coefficients: ArrayOf<'plain', D>,
      residuals: ArrayOf<'plain', 'float64'>,
      rank: number,
      singularValues: ArrayOf<'plain', 'float64'>,
      rcond: number,
    ]
  : Cov extends true | 'unscaled'
    ? [coefficients: ArrayOf<'plain', D>, covariance: ArrayOf<'plain', D>]
    : ArrayOf<'plain', D>;

type FittedBy<
  D extends DTypeTag,
  O,
  Independent = Option<O, 'independent'>,
> = Independent extends true
  ? ArrayOf<'masked', D>
  : Fitted<D, Option<O, 'full'>, Option<O, 'cov'>>;

export type PolyfitJob = <
  X extends ArrayInput,
  Y extends ArrayInput,
  const O extends With<'promised', PolyfitOptions> = NoOptions,
>(
  x: X,
  y: Y,
  deg: number,
  options?: Checked<O, With<'promised', PolyfitOptions>>,
) => Promise<FittedBy<FitTag<X, Y, O>, O>>;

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

function fitEach([x, y, w]: readonly Operand[], terms: number): Operand {
  if (y.data.ndim === 2) return fitColumns(x, y, w ?? null, terms);
  const column = y.map((view) => withNewAxes(view, 1, [1]));
  return fitColumns(x, column, w ?? null, terms).map((view) => pickAlong(view, 1, 0));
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
 * squared error. Each column of `y` has its own fit. A point is left out if any part of it is masked,
 * or with `independent`, only from the columns in which it is.
 *
 * @example
 * ma.polyfit([0, 1, 2, 3], [1, null, 5, 7], 1).round(9).tolist(); // => [ 2, 1 ]
 * const y = [[1, null], [3, 5], [5, null]];
 * ma.polyfit([0, 1, 2], y, 1, { independent: true }).tolist(); // => [ [ 2, null ], [ 1, null ] ]
 */
export function polyfit<
  X extends ArrayInput,
  Y extends ArrayInput,
  const O extends PolyfitOptions = NoOptions,
>(x: X, y: Y, deg: number, options?: Checked<O, PolyfitOptions>): FittedBy<FitTag<X, Y, O>, O>;
export function polyfit(x: unknown, y: unknown, deg: number, given?: PolyfitOptions): unknown {
  const options = checkOptions('polyfit', given, ['w', 'rcond', 'full', 'cov', 'independent']);
  const { w = null, cov } = options;
  const terms = checkCount('deg', deg) + 1;
  if (deg > MOST_DEGREE)
    throw rangeError('ARGUMENT', `deg must be at most ${MOST_DEGREE}, got ${deg}`);
  const isFull = checkBoolean('full', options.full, false);
  const wantsCovariance = cov === 'unscaled' || checkBoolean('cov', cov, false);
  const inputs = maskedOperands('polyfit', x, y, ...(w === null ? [] : [w]));
  checkPoints(inputs);
  if (checkBoolean('independent', options.independent, false)) {
    const extra = isFull
      ? 'full'
      : wantsCovariance
        ? 'cov'
        : (options.rcond ?? null) !== null && 'rcond';
    if (!extra) return wrap(fitEach(inputs, terms));
    throw typeError(
      'ARGUMENT',
      `${extra} is for fits that share their points, so not for independent`,
    );
  }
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
