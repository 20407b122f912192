/** Static types that code for plain and masked arrays alike is written against. */
import type { DType } from '../dtype/dtype.js';
import type { DTypeTag } from '../dtype/names.js';
import type { Shape } from '../support/shape.js';

export type Kind = 'plain' | 'masked';

/** Each array class adds itself here, so that the layers below it can name it in their results. */
// oxlint-disable-next-line no-unused-vars
export interface ArrayKinds<D extends DTypeTag> {}

/** `NDArray<D>` or `MaskedArray<D>`. */
export type ArrayOf<K extends Kind, D extends DTypeTag> = K extends 'masked'
  ? ArrayKinds<D>['masked']
  : ArrayKinds<D>['plain'];

/** Exists only in static types, where it keeps a masked array from passing as a plain one. */
export declare const KIND: unique symbol;

/** An `NDArray` or a `MaskedArray`. */
export interface AnyArray<D extends DTypeTag = DTypeTag, K extends Kind = Kind> {
  readonly [KIND]: K;
  /** The type of the elements. */
  readonly dtype: DType<D>;
  /** The length of each axis. */
  readonly shape: Shape;
}

/** Masked if either is. */
export type Joined<A extends Kind, B extends Kind> = A extends 'masked' ? A : B;
