/** Powers of a variable, and the combination of them that fits data best. */
import { NUMERIC } from '../../dtype/dtype.js';
import { partsOf, pickAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, unwrittenView } from '../../operand/allocate.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { computeInto } from '../creation/progression.js';
import { scan } from '../reductions/scan.js';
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
  for (let start = 0; start < count; start += step) {
    const length = Math.min(step, count - start);
    const cut = (view: View): View => sliceAxis(view, 0, start, length);
    const { x, y, weights } = points;
    const some = { x: cut(x), y: cut(y), weights: weights && cut(weights) };
    equations.add(parts * length, (block) =>
      (isComplex ? writeAsReal : writeEquations)(block, some),
    );
  }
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
