/** Shapes, joins and splits, with a masked array as the result of any input. */
import type { ArrayInput } from '../../array/inputs.js';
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
import type { MaskSettings } from '../../compute/creation/filled.js';
import type { Order } from '../../memory/layout.js';
import type { ShapeLike } from '../../support/shape.js';
import { toMasked } from '../construction.js';
import { creating, masking, onMasked } from './wrap.js';

export { ndim, shape, size } from '../../compute/arranging/index.js';

type Rearranging<Rest extends unknown[]> = <A extends ArrayInput>(
  a: A,
  ...rest: Rest
) => Rearranged<A, 'masked'>;

/** The same elements in another shape. A view if it can be. */
export const reshape = onMasked<Rearranging<[shape: ShapeLike, options?: ReshapeOptions]>>(
  plain.reshape,
);
/** The elements along one axis. */
export const ravel = onMasked<Rearranging<[options?: { readonly order?: Order }]>>(plain.ravel);
/** A view with the axes in the given order, or reversed. */
export const transpose = onMasked<Rearranging<[axes?: readonly number[] | null]>>(plain.transpose);
/** A view with two axes exchanged. */
export const swapaxes = onMasked<Rearranging<[axis1: number, axis2: number]>>(plain.swapaxes);
/** A view without axes of length 1. */
export const squeeze = creating<Rearranging<[options?: AxesOption & MaskSettings<'masked'>]>>(
  onMasked(plain.squeeze),
);
/** A view with new axes of length 1. */
export const expandDims = onMasked<Rearranging<[axis: Axes]>>(plain.expandDims);
/** A new shape, filled by repeating the elements and their mask. */
export const resize = onMasked<Rearranging<[shape: ShapeLike]>>(plain.resize);
/** A view with at least one axis. */
export const atleast1d = masking<AtLeast<'masked'>>(plain.atleast1d);
/** A view with at least two axes. */
export const atleast2d = masking<AtLeast<'masked'>>(plain.atleast2d);
/** A view with at least three axes. */
export const atleast3d = masking<AtLeast<'masked'>>(plain.atleast3d);
/** A diagonal of a matrix, or a matrix with a vector on a diagonal. */
export const diag = onMasked<Diag<'masked'>>(plain.diag, 'diag');
/** A matrix with the elements of `v` on a diagonal. */
export const diagflat = onMasked<Diag<'masked'>>(plain.diagflat, 'diagflat');

/** Joins arrays along an axis that they have. */
export const concatenate = masking<Join<ConcatenateOptions, 'masked'>>(plain.concatenate);
/** Joins arrays along a new axis. */
export const stack = masking<Join<StackOptions, 'masked'>>(plain.stack);
/** Joins arrays as rows. */
export const vstack = masking<Join<JoinOptions, 'masked'>>(plain.vstack);
export { vstack as rowStack };
/** Joins arrays side by side. */
export const hstack = masking<Join<JoinOptions, 'masked'>>(plain.hstack);
/** Joins arrays along the third axis. */
export const dstack = masking<Join<JoinOptions, 'masked'>>(plain.dstack);
/** Joins vectors as the columns of a matrix. */
export const columnStack = masking<Join<JoinOptions, 'masked'>>(plain.columnStack);
/** `values` after `arr`. */
export const append = masking<Append<'masked'>>(plain.append);
/** A list of views, side by side. */
export const hsplit = onMasked<Split<never, 'masked'>>(plain.hsplit);

/** Calls `fn` with each line along `axis`, as a masked array. It may return `masked`. */
export const applyAlongAxis = masking<ApplyAlongAxis<'masked'>>(
  (fn: () => ArrayInput, axis: number, a: unknown, ...rest: []) =>
    plain.applyAlongAxis(fn, axis, toMasked(a), ...rest),
  'applyAlongAxis',
);

/** Calls `fn(result, axis)` for each axis in turn. */
export const applyOverAxes = masking<ApplyOverAxes<'masked'>>(
  (fn: () => ArrayInput, a: unknown, axes: Axes, ...rest: []) =>
    plain.applyOverAxes(fn, toMasked(a), axes, ...rest),
  'applyOverAxes',
);
