/** Arrays whose elements follow from their indices. */
import type { Checked, MaskSettings } from '../../array/inputs.js';
import type { Kind } from '../../array/kinds.js';
import { wrap } from '../../array/state.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { checkOrder, pickAlong, withNewAxes } from '../../memory/layout.js';
import { assign, cast } from '../../operand/assign.js';
import { one, zeros } from '../../operand/fill.js';
import { Operand } from '../../operand/operand.js';
import {
  checkBoolean,
  checkFunction,
  checkInteger,
  checkOptions,
  type NoOptions,
} from '../../support/options.js';
import { checkShape, checkSize, type Shape, upTo } from '../../support/shape.js';
import type { DTypeOption } from './copies.js';
import type { Created, CreationOptions } from './filled.js';
import { positions } from './progression.js';

export interface EyeOptions extends CreationOptions {
  /** The number of columns. The default is that of rows. */
  readonly M?: number | null;
  /** The diagonal: 0 is the main one, and those above it are positive. */
  readonly k?: number;
}

function withDiagonal(rows: unknown, options: EyeOptions): unknown {
  const shape = checkShape([rows, options.M ?? rows]);
  const k = checkInteger('k', options.k ?? 0);
  const dtype = optionalDType(options.dtype) ?? NUMERIC.float64;
  const order = checkOrder(options.order, 'C', ['C', 'F']);
  const matrix = zeros({ dtype, shape, order });
  const [row, column] = [Math.max(-k, 0), Math.max(k, 0)];
  const length = Math.min(shape[0] - row, shape[1] - column);
  if (length > 0) {
    const [down, across] = matrix.data.strides;
    const first = pickAlong(pickAlong(matrix.data, 0, row), 0, column);
    const diagonal = first.withLayout([length, ...first.shape], [down + across, ...first.strides]);
    assign({ operand: new Operand(diagonal), hardMask: false }, one());
  }
  return wrap(matrix);
}

/** A matrix of `N` rows, with ones on a diagonal and zeros elsewhere. */
export function eye<const O extends EyeOptions = NoOptions>(
  N: number,
  options?: Checked<O, EyeOptions>,
): Created<'plain', O, 'float64'>;
export function eye(rows: unknown, options?: EyeOptions): unknown {
  return withDiagonal(rows, checkOptions('eye', options, ['M', 'k', 'dtype', 'order']));
}

export type Identity<Floor extends Kind = 'plain'> = <
  const O extends DTypeOption & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
>(
  n: number,
  options?: Checked<O, DTypeOption & MaskSettings<Floor>>,
) => Created<Floor, O, 'float64'>;

/** A square matrix with ones on its main diagonal. */
export const identity = function identity(n: unknown, options?: DTypeOption): unknown {
  return withDiagonal(n, checkOptions('identity', options, ['dtype']));
} as Identity;

/** The indices of one axis, with length 1 on all the others. */
function openGrid(shape: Shape, axis: number, dtype: DType): Operand {
  const ones = (count: number): number[] => upTo(count).fill(1);
  const column = withNewAxes(positions(shape[axis]), 1, ones(shape.length - 1 - axis));
  const grid = new Operand(withNewAxes(column, 0, ones(axis)));
  return dtype === grid.dtype ? grid : cast(grid, dtype);
}

function denseGrid(shape: Shape, dtype: DType): Operand {
  const grid = zeros({ dtype, shape: [shape.length, ...shape], order: 'C' });
  for (const axis of grid.data.size === 0 ? [] : upTo(shape.length)) {
    const operand = grid.map((view) => pickAlong(view, 0, axis));
    assign({ operand, hardMask: false }, openGrid(shape, axis, dtype));
  }
  return grid;
}

export interface IndicesOptions {
  /** The default is int64. */
  readonly dtype?: DTypeLike | null;
  /** True gives a list with an array for each axis, which has length 1 on all the others. */
  readonly sparse?: boolean;
}

export type Indices<Floor extends Kind = 'plain'> = <
  const O extends IndicesOptions & MaskSettings<Floor> = NoOptions & MaskSettings<Floor>,
>(
  dimensions: Shape,
  options?: Checked<O, IndicesOptions & MaskSettings<Floor>>,
) => O extends { readonly sparse: true }
  ? Created<Floor, O, 'int64'>[]
  : Created<Floor, O, 'int64'>;

/** The indices of each element of a shape: element `[k, ...at]` is `at[k]`. */
export const indices = function indices(dimensions: unknown, given?: IndicesOptions): unknown {
  const options = checkOptions('indices', given, ['dtype', 'sparse']);
  const [shape, dtype] = [checkShape(dimensions), optionalDType(options.dtype) ?? NUMERIC.int64];
  if (!checkBoolean('sparse', options.sparse, false)) return wrap(denseGrid(shape, dtype));
  for (const length of shape) checkSize([length], dtype.itemsize);
  return shape.map((_, axis) => wrap(openGrid(shape, axis, dtype)));
} as Indices;

/**
 * What `fn` returns when it is called once, with an array of the indices along each axis.
 *
 * @example
 * fromfunction((i, j) => i.add(j), [2, 2]).tolist(); // => [ [ 0, 1 ], [ 1, 2 ] ]
 */
export function fromfunction<Result, const O extends DTypeOption = NoOptions>(
  fn: (...indices: Created<'plain', NoInfer<O>, 'float64'>[]) => Result,
  shape: Shape,
  options?: Checked<O, DTypeOption>,
): Result;
export function fromfunction(
  fn: (...indices: never[]) => unknown,
  extents: unknown,
  given?: DTypeOption,
): unknown {
  checkFunction('fn', fn);
  const dtype = optionalDType(checkOptions('fromfunction', given, ['dtype']).dtype);
  const shape = checkShape(extents);
  const grid = wrap(denseGrid(shape, dtype ?? NUMERIC.float64));
  const along = (axis: number): never =>
    grid.derive(grid.operand.map((view) => pickAlong(view, 0, axis)));
  return fn(...upTo(shape.length).map(along));
}
