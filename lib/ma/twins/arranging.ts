/** Shapes, joins and splits, with a masked array as the result of any input. */
import type { ArrayInput, MaskSettings } from '../../array/inputs.js';
import type { ApplyAlongAxis, ApplyOverAxes } from '../../compute/arranging/applying.js';
import type { AtLeast, Axes, AxesOption } from '../../compute/arranging/axes.js';
import type { Diag } from '../../compute/arranging/diagonals.js';
import * as plain from '../../compute/arranging/index.js';
import type {
  Append,
  ConcatenateOptions,
  Join,
  JoinOptions,
  StackOptions,
} from '../../compute/arranging/joining.js';
import type { ReshapeOptions } from '../../compute/arranging/methods.js';
import type { Split } from '../../compute/arranging/splitting.js';
import type { Rearranged } from '../../compute/arranging/types.js';
import type { Order } from '../../memory/layout.js';
import type { ShapeLike } from '../../support/shape.js';
import { CREATING, lift, OF_ARRAY } from './lift.js';

export { ndim, shape, size } from '../../compute/arranging/index.js';

type Rearranging<Rest extends unknown[]> = <A extends ArrayInput>(
  a: A,
  ...rest: Rest
) => Rearranged<A, 'masked'>;

/** The same elements in another shape. A view if it can be. */
export const reshape = lift<Rearranging<[shape: ShapeLike, options?: ReshapeOptions]>>(
  plain.reshape,
  OF_ARRAY,
);
/** The elements along one axis. */
export const ravel = lift<Rearranging<[options?: { readonly order?: Order }]>>(
  plain.ravel,
  OF_ARRAY,
);
/** A view with the axes in the given order, or reversed. */
export const transpose = lift<Rearranging<[axes?: readonly number[] | null]>>(
  plain.transpose,
  OF_ARRAY,
);
/** A view with two axes exchanged. */
export const swapaxes = lift<Rearranging<[axis1: number, axis2: number]>>(plain.swapaxes, OF_ARRAY);
/** A view without axes of length 1. */
export const squeeze = lift<Rearranging<[options?: AxesOption & MaskSettings<'masked'>]>>(
  plain.squeeze,
  { ...OF_ARRAY, ...CREATING },
);
/** A view with new axes of length 1. */
export const expandDims = lift<Rearranging<[axis: Axes]>>(plain.expandDims, OF_ARRAY);
/** A new shape, filled by repeating the elements and their mask. */
export const resize = lift<Rearranging<[shape: ShapeLike]>>(plain.resize, OF_ARRAY);
/** A view with at least one axis. */
export const atleast1d = lift<AtLeast<'masked'>>(plain.atleast1d);
/** A view with at least two axes. */
export const atleast2d = lift<AtLeast<'masked'>>(plain.atleast2d);
/** A view with at least three axes. */
export const atleast3d = lift<AtLeast<'masked'>>(plain.atleast3d);
/** A diagonal of a matrix, or a matrix with a vector on a diagonal. */
export const diag = lift<Diag<'masked'>>(plain.diag, OF_ARRAY);
/** A matrix with the elements of `v` on a diagonal. */
export const diagflat = lift<Diag<'masked'>>(plain.diagflat, OF_ARRAY);

/** Joins arrays along an axis that they have. */
export const concatenate = lift<Join<ConcatenateOptions, 'masked'>>(plain.concatenate);
/** Joins arrays along a new axis. */
export const stack = lift<Join<StackOptions, 'masked'>>(plain.stack);
/** Joins arrays as rows. */
export const vstack = lift<Join<JoinOptions, 'masked'>>(plain.vstack);
export { vstack as rowStack };
/** Joins arrays side by side. */
export const hstack = lift<Join<JoinOptions, 'masked'>>(plain.hstack);
/** Joins arrays along the third axis. */
export const dstack = lift<Join<JoinOptions, 'masked'>>(plain.dstack);
/** Joins vectors as the columns of a matrix. */
export const columnStack = lift<Join<JoinOptions, 'masked'>>(plain.columnStack);
/** `values` after `arr`. */
export const append = lift<Append<'masked'>>(plain.append);
/** A list of views, side by side. */
export const hsplit = lift<Split<never, 'masked'>>(plain.hsplit, OF_ARRAY);

/** Calls `fn` with each line along `axis`, as a masked array. It may return `masked`. */
export const applyAlongAxis = lift<ApplyAlongAxis<'masked'>>(plain.applyAlongAxis, { inputs: [2] });

/** Calls `fn(result, axis)` for each axis in turn. */
export const applyOverAxes = lift<ApplyOverAxes<'masked'>>(plain.applyOverAxes, { inputs: [1] });
