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

/** Any array, for conditional types. A test for `AnyArray` stays undecided if the dtype is generic. */
export interface OfKind<K extends Kind = Kind> {
  readonly [KIND]: K;
}

/** An `NDArray` or a `MaskedArray`. */
export interface AnyArray<D extends DTypeTag = DTypeTag, K extends Kind = Kind> {
  readonly [KIND]: K;
  /** The type of the elements. */
  readonly dtype: DType<D>;
  /** The length of each axis. */
  readonly shape: Shape;
}

/** The methods whose result may have fewer axes. */
type Lowering = 'index' | 'reshape' | 'ravel' | 'flatten' | 'squeeze' | 'diagonal' | 'repeat';

/**
 * The array `A`, known to have two axes or more, so that iterating gives arrays. Any `A` can be
 * assigned to it. The picked methods come first, so that their results are a bare `A` again.
 */
export type WithRows<A> = Pick<A, Lowering & keyof A> & A & { readonly '~row'?: A };

/** One row of `A` if it is known to have rows, and else `Otherwise`. */
export type RowOr<A, Otherwise> = '~row' extends keyof A ? Extract<A['~row'], A> : Otherwise;

/**
 * Gives `Row`, or `Item` if there is none. The compiler compares the two parameters and not the
 * choice between them, which is what lets any array be assigned to one with rows.
 */
export interface Slabs<Item, Row> extends IterableIterator<[Row] extends [never] ? Item : Row> {}

/** Masked if either is. */
export type Joined<A extends Kind, B extends Kind> = A extends 'masked' ? A : B;
