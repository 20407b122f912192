/** Matrices from their diagonals. */
import type { ArrayInput } from '../../array/inputs.js';
import type { Kind } from '../../array/kinds.js';
import { zeroedView } from '../../operand/allocate.js';
import { assign } from '../../operand/assign.js';
import type { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { rangeError } from '../../support/errors.js';
import { checkInteger, checkOptions } from '../../support/options.js';
import { checkShape } from '../../support/shape.js';
import { shapeable } from './arguments.js';
import type { Rearranged } from './types.js';

export interface DiagOptions {
  /** Which diagonal: above the main one if positive, and below it if negative. */
  readonly k?: number;
}

export type Diag<Floor extends Kind = 'plain'> = <A extends ArrayInput>(
  v: A,
  options?: DiagOptions,
) => Rearranged<A, Floor>;

function checkDiagonal(name: string, options: DiagOptions | undefined): number {
  return checkInteger('k', checkOptions(name, options, ['k']).k ?? 0);
}

function onDiagonal(values: Operand, k: number): Operand {
  const side = values.data.size + Math.abs(k);
  const matrix = values.withData(zeroedView(values.dtype, checkShape([side, side])));
  const diagonal = matrix.map((view) => {
    const [down, right] = view.strides;
    return view.withLayout(values.shape, [down + right], k < 0 ? -k * down : k * right);
  });
  assign({ operand: diagonal, hardMask: false }, values);
  return matrix;
}

/** A matrix of zeros with the elements of `v`, in C order, on a diagonal. */
export const diagflat = ((v: unknown, options?: DiagOptions): unknown => {
  const array = shapeable(v);
  return array.derive(onDiagonal(flattened(array.operand), checkDiagonal('diagflat', options)));
}) as Diag;

/** A diagonal of a matrix, or a matrix of zeros with a vector on a diagonal. */
export const diag = ((v: unknown, options?: DiagOptions): unknown => {
  const [array, k] = [shapeable(v), checkDiagonal('diag', options)];
  if (array.ndim === 1) return array.derive(onDiagonal(array.operand, k));
  if (array.ndim === 2) return array.diagonal({ offset: k });
  throw rangeError('SHAPE', `diag needs 1 or 2 dimensions, got ${array.ndim}`);
}) as Diag;
