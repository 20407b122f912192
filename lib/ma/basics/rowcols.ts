/** Masks or drops whole rows, columns and slabs. A record with any masked field counts as masked. */
import type { ArrayInput, TagOfInput } from '../../array/inputs.js';
import { filteredAlong } from '../../compute/selection/filter.js';
import { withNewAxes } from '../../memory/layout.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { either, not } from '../../operand/kernels.js';
import { anyWithin, gapsIn, requireUnmasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { checkOptions, refuseOptions } from '../../support/options.js';
import { checkAxes, checkAxis, showShape, upTo } from '../../support/shape.js';
import { toMasked } from '../construction.js';
import { maskOf } from '../mask-input.js';
import type { MaskedArray } from '../masked-array.js';

/** The options of `maskRowcols` and `compressRowcols`. */
export interface RowcolsOptions {
  /** 0 for rows and 1 for columns. The default is both. */
  readonly axis?: number | null;
}

/** The options of `compressNd`. */
export interface CompressNdOptions {
  /** The axis or axes to drop slabs from. The default is all of them. */
  readonly axis?: number | readonly number[] | null;
}

function maskSlabs(matrix: MaskedArray, axes: readonly number[]): MaskedArray {
  const { operand } = matrix;
  if (operand.liveMask === null) return matrix.derive(operand.withData(operand.data));
  const gaps = gapsIn(operand);
  const lines = axes.map((axis) => withNewAxes(anyWithin(gaps, [axis]), 1 - axis, [1]));
  return matrix.derive(new Operand(operand.data, maskOf(operand.data, lines.reduce(either))));
}

function dropSlabs({ operand, data }: MaskedArray, axes: readonly number[]): NDArray {
  const gaps = gapsIn(operand);
  const kept = axes.reduce(
    (rest, axis) => filteredAlong(rest, not(anyWithin(gaps, [axis])), axis),
    data.operand,
  );
  if (axes.length > 0) return data.derive(kept);
  return data.derive(new Operand(copyOf(requireUnmasked('the result of compressNd', operand))));
}

/** `apply` as a function of a matrix: along `fixedAxis`, or else along the axis of its options. */
function ofMatrix(
  name: string,
  apply: (matrix: MaskedArray, axes: readonly number[]) => unknown,
  fixedAxis?: number,
): unknown {
  return named(name, (a: unknown, given?: RowcolsOptions) => {
    if (fixedAxis !== undefined) refuseOptions(name, given);
    const axis = fixedAxis ?? checkOptions(name, given, ['axis']).axis ?? null;
    const matrix = toMasked(a);
    if (matrix.ndim === 2) return apply(matrix, axis === null ? [0, 1] : [checkAxis(axis, 2)]);
    throw rangeError('SHAPE', `${name} needs two axes, got shape ${showShape(matrix.shape)}`);
  });
}

type Masks<Rest extends unknown[] = []> = <A extends ArrayInput>(
  a: A,
  ...rest: Rest
) => MaskedArray<TagOfInput<A>>;

type Drops<Rest extends unknown[] = []> = <A extends ArrayInput>(
  a: A,
  ...rest: Rest
) => NDArray<TagOfInput<A>>;

/** The data of a matrix, with a new mask over each row and column that has a masked element. */
export const maskRowcols = ofMatrix('maskRowcols', maskSlabs) as Masks<[options?: RowcolsOptions]>;
/** As `maskRowcols`, for rows alone. */
export const maskRows = ofMatrix('maskRows', maskSlabs, 0) as Masks;
/** As `maskRowcols`, for columns alone. */
export const maskCols = ofMatrix('maskCols', maskSlabs, 1) as Masks;

/** A plain copy of a matrix, without the rows and columns that have a masked element. */
export const compressRowcols = ofMatrix('compressRowcols', dropSlabs) as Drops<
  [options?: RowcolsOptions]
>;
/** As `compressRowcols`, for rows alone. */
export const compressRows = ofMatrix('compressRows', dropSlabs, 0) as Drops;
/** As `compressRowcols`, for columns alone. */
export const compressCols = ofMatrix('compressCols', dropSlabs, 1) as Drops;

/** A plain copy without the slabs that have a masked element. */
export function compressNd<A extends ArrayInput>(
  x: A,
  options?: CompressNdOptions,
): NDArray<TagOfInput<A>>;
export function compressNd(x: unknown, given?: CompressNdOptions): NDArray {
  const [{ axis = null }, array] = [checkOptions('compressNd', given, ['axis']), toMasked(x)];
  return dropSlabs(array, axis === null ? upTo(array.ndim) : checkAxes(axis, array.ndim));
}
