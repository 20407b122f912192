/** Covariance and correlation matrices. */
import { maskedOperands } from '../../array/convert.js';
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import { resultOf } from '../../array/state.js';
import { promote } from '../../dtype/casting.js';
import { NUMERIC } from '../../dtype/dtype.js';
import type { Promoted } from '../../dtype/promoted.js';
import { broadcastView } from '../../memory/layout.js';
import { test } from '../../operand/kernels.js';
import { hasMasked, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { reshaped, reversedAxes, withAtLeast } from '../../operand/reshape.js';
import { rangeError } from '../../support/errors.js';
import { checkBoolean, checkInteger, checkOptions, type NoOptions } from '../../support/options.js';
import { sameShape, showShape } from '../../support/shape.js';
import { concatenate } from '../arranging/join.js';
import { requireNumbers } from '../reductions/reduce.js';
import { correlation } from './correlation.js';
import { apply, centre, constant, crossed, divide, validity } from './rows.js';

/**
 * Each row is centred on its own mean, and each pair is summed over the observations that both
 * have. It overwrites the data of `rows`.
 */
export function covariance(rows: Operand, ddof: number): Operand {
  const [count, length] = rows.shape;
  const deviations = centre(rows.live);
  const valid = rows.liveMask && validity(rows.liveMask);
  const shared = valid ? crossed(valid, valid) : broadcastView(constant(length), [count, count]);
  return new Operand(
    divide(crossed(deviations, deviations), apply('subtract', shared, constant(ddof))),
    test('lessEqual', NUMERIC.float64, shared, constant(Math.max(ddof, 0))),
  );
}

export interface CorrcoefOptions {
  /** More variables, with as many observations as those of `x`. */
  readonly y?: ArrayInput;
  /** False takes each column as a variable. The default takes each row. */
  readonly rowvar?: boolean;
  /** False throws if an element is masked. */
  readonly allowMasked?: boolean;
}

export interface CovOptions extends CorrcoefOptions {
  /** True divides by the number of observations. The default divides by one less. */
  readonly bias?: boolean;
  /** What is taken from the number of observations, whatever `bias` is. */
  readonly ddof?: number | null;
}

type Matrix<X, O> = ArrayOf<
  'masked',
  Promoted<
    Promoted<TagOfInput<X>, 'float64'>,
    O extends { readonly y: infer Y } ? TagOfInput<Y> : 'float64'
  >
>;

const SHARED = ['y', 'rowvar', 'allowMasked'] as const;

/** `x`, and `y` if there is one, each with a variable in each row. */
function variablesOf(name: string, x: unknown, options: CorrcoefOptions): Operand[] {
  const { y = null } = options;
  const byRows = checkBoolean('rowvar', options.rowvar, true);
  const allowsMasked = checkBoolean('allowMasked', options.allowMasked, true);
  const groups = maskedOperands(name, ...(y === null ? [x] : [x, y])).map((input) => {
    requireNumbers(name, input.dtype);
    if (input.data.ndim > 2)
      throw rangeError('SHAPE', `${name} takes one or two axes, got ${showShape(input.shape)}`);
    if (!allowsMasked && hasMasked(input))
      throw rangeError('MASKED', `${name} got masked elements, and allowMasked is false`);
    const matrix = withAtLeast(input, 2);
    return byRows || matrix.shape[0] === 1 ? matrix : matrix.map(reversedAxes);
  });
  const lengths = groups.map(({ shape }) => shape[1]);
  if (lengths.every((length) => length === lengths[0])) return groups;
  const got = lengths.join(' and ');
  throw rangeError('SHAPE', `x and y must have the same number of observations, got ${got}`);
}

/** A copy of all the rows, in at least float64. */
function stacked(groups: readonly Operand[]): Operand {
  const dtype = groups.map((group) => group.dtype).reduce(promote, NUMERIC.float64);
  return concatenate(groups, 0, { dtype });
}

/** As in NumPy, the matrix of one variable has no axes. */
function finish(matrix: Operand, inputs: readonly unknown[]): unknown {
  return resultOf(matrix.data.size === 1 ? reshaped(matrix, []) : matrix, inputs);
}

/**
 * The covariance of each pair of variables, over the observations that both have, about the mean
 * of all that each has. If `x` and `y` have one shape, what is masked in one is masked in both.
 */
export function cov<X extends ArrayInput, const O extends CovOptions = NoOptions>(
  x: X,
  options?: Checked<O, CovOptions>,
): Matrix<X, O>;
export function cov(x: unknown, given?: CovOptions): unknown {
  const options = checkOptions('cov', given, [...SHARED, 'bias', 'ddof']);
  const isBiased = checkBoolean('bias', options.bias, false);
  const ddof = checkInteger('ddof', options.ddof ?? (isBiased ? 0 : 1));
  let groups = variablesOf('cov', x, options);
  if (groups.length === 2 && sameShape(groups[0].shape, groups[1].shape)) {
    const mask = unionOf(...groups.map((group) => group.liveMask));
    groups = groups.map((group) => new Operand(group.data, mask));
  }
  return finish(covariance(stacked(groups), ddof), [x, options.y]);
}

/**
 * Pearson's correlation of each pair of variables, from only the observations that both have. It
 * is masked if either variable is constant over those.
 */
export function corrcoef<X extends ArrayInput, const O extends CorrcoefOptions = NoOptions>(
  x: X,
  options?: Checked<O, CorrcoefOptions>,
): Matrix<X, O>;
export function corrcoef(x: unknown, given?: CorrcoefOptions): unknown {
  const options = checkOptions('corrcoef', given, SHARED);
  return finish(correlation(stacked(variablesOf('corrcoef', x, options))), [x, options.y]);
}
