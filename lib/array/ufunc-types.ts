/** The options of the elementwise functions, and the static types of their results. */
import type { Casting } from '../dtype/casting.js';
import type { DTypeTag, PartOf } from '../dtype/names.js';
import type { Averaged, Floated } from '../dtype/promoted.js';
import type { DTypeLike, TagOption, TypedArray } from '../dtype/spec.js';
import type { Order } from '../ops/layout.js';
import type { NoOptions } from '../support/options.js';
import type { ArrayInput, Checked, CommonTag, KindOf, OutOr, TagOfInput } from './inputs.js';
import type { AnyArray, ArrayOf, Joined, Kind } from './kinds.js';
import type { ElementOf } from './record-view.js';

export interface UfuncOptions {
  /** An array to write to, which is then returned. It may be one of the inputs. */
  readonly out?: AnyArray | null;
  /** Bools that broadcast to the result. Elsewhere `out` stays as it was, and a new array is 0. */
  readonly where?: ArrayInput;
  /** The dtype to compute in. For scalars, their format. */
  readonly dtype?: DTypeLike | null;
  /** Which casts of the inputs, and to `out`, to allow. The default is 'same_kind'. */
  readonly casting?: Casting;
  /** The layout of a new result. The default, 'K', follows the inputs. */
  readonly order?: Order;
  /** False gives an NDArray or MaskedArray, not an instance of a subclass. */
  readonly subok?: boolean;
}

/** The dtype of a result, by each rule, when the inputs have the common dtype `D`. */
interface Rules<D extends DTypeTag> {
  same: D;
  bool: 'bool';
  averaged: Averaged<D>;
  floated: Floated<D>;
  numeric: D extends 'bool' ? 'int8' : D;
  part: Extract<PartOf<D>, DTypeTag>;
}

export type Rule = keyof Rules<DTypeTag>;

/** An element if the inputs `A` are all scalars, and otherwise an array. */
export type Elementwise<A, K extends Kind, D extends DTypeTag> = [
  Extract<A, AnyArray | TypedArray | readonly unknown[]>,
] extends [never]
  ? ElementOf<D, K>
  : ArrayOf<K, D>;

export type UnaryResult<R extends Rule, A, O, Floor extends Kind = 'plain'> = OutOr<
  O,
  Elementwise<A, KindOf<A, Floor>, Rules<TagOption<O, TagOfInput<A>>>[R]>
>;

export type BinaryResult<R extends Rule, A, B, O, Floor extends Kind = 'plain'> = OutOr<
  O,
  Elementwise<A | B, Joined<KindOf<A, Floor>, KindOf<B>>, Rules<TagOption<O, CommonTag<A, B>>>[R]>
>;

export type UnaryFunction<R extends Rule, Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  const O extends UfuncOptions = NoOptions,
>(
  x: A,
  options?: Checked<O, UfuncOptions>,
) => UnaryResult<R, A, O, Floor>;

export type BinaryFunction<R extends Rule, Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends UfuncOptions = NoOptions,
>(
  x1: A,
  x2: B,
  options?: Checked<O, UfuncOptions>,
) => BinaryResult<R, A, B, O, Floor>;

/** A binary function as a method of an array of `D` and kind `K`. */
export type BinaryMethod<R extends Rule, D extends DTypeTag, K extends Kind> = <
  B extends ArrayInput,
  const O extends UfuncOptions = NoOptions,
>(
  other: B,
  options?: Checked<O, UfuncOptions>,
) => OutOr<O, ArrayOf<Joined<K, KindOf<B>>, Rules<TagOption<O, CommonTag<AnyArray<D>, B>>>[R]>>;
