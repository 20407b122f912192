/** New masked arrays, in which nothing is masked yet. */
import type { BufferLike } from '../../array/buffers.js';
import { frombuffer as plainFrombuffer, type FrombufferOptions } from '../../array/conversion.js';
import type { ArrayInput, Checked, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf } from '../../array/kinds.js';
import type { Arange } from '../../compute/creation/arange.js';
import type { Convert, CopyOptions, DTypeOption } from '../../compute/creation/copies.js';
import type { Created, FromShape, Like } from '../../compute/creation/filled.js';
import type { Identity, Indices } from '../../compute/creation/grids.js';
import * as plain from '../../compute/creation/index.js';
import type { NoOptions } from '../../support/options.js';
import type { Shape } from '../../support/shape.js';
import { toMasked } from '../construction.js';
import { CREATING, lift, OF_ARRAY } from './lift.js';

/** A new masked array of zeros, with nothing masked. */
export const zeros = lift<FromShape<'masked'>>(plain.zeros, CREATING);
/** A new masked array of ones, with nothing masked. */
export const ones = lift<FromShape<'masked'>>(plain.ones, CREATING);
/** An array that is still to be filled. It holds zeros. */
export const empty = lift<FromShape<'masked'>>(plain.empty, CREATING);
/** Zeros with the shape, dtype and mask of `a`. */
export const zerosLike = lift<Like<'masked'>>(plain.zerosLike, CREATING);
/** Ones with the shape, dtype and mask of `a`. */
export const onesLike = lift<Like<'masked'>>(plain.onesLike, CREATING);
/** As `zerosLike`. */
export const emptyLike = lift<Like<'masked'>>(plain.emptyLike, CREATING);
/** Evenly spaced values, from `start` up to but not including `stop`. */
export const arange = lift<Arange<'masked'>>(plain.arange, CREATING);
/** The identity matrix. */
export const identity = lift<Identity<'masked'>>(plain.identity, CREATING);
/** For each axis of a grid, the index of each element. */
export const indices = lift<Indices<'masked'>>(plain.indices, CREATING);
/** A copy of the data and the mask. */
export const copy = lift<Convert<CopyOptions, 'masked'>>(plain.copy, OF_ARRAY);

/** A view of the bytes of a buffer, without a copy. */
export const frombuffer =
  lift<
    <const O extends FrombufferOptions = NoOptions>(
      buffer: BufferLike,
      options?: Checked<O, FrombufferOptions>,
    ) => Created<'masked', O, 'float64'>
  >(plainFrombuffer);

/** What `fn` returns for arrays of the indices along each axis. */
export function fromfunction<Result extends ArrayInput, const O extends DTypeOption = NoOptions>(
  fn: (...indices: Created<'plain', NoInfer<O>, 'float64'>[]) => Result,
  shape: Shape,
  options?: Checked<O, DTypeOption>,
): ArrayOf<'masked', TagOfInput<Result>> {
  return toMasked(plain.fromfunction(fn, shape, options)) as ArrayOf<'masked', TagOfInput<Result>>;
}
