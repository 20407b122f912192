/** The options of the functions that sort and search, and the static types of their results. */
import type { ArrayInput, Checked, KindOf, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf, Kind, OfKind } from '../../array/kinds.js';
import type { TypedArray } from '../../dtype/spec.js';
import type { Masked } from '../../scalar/masked.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import type { NoOptions } from '../../support/options.js';
import type { Positions } from '../selection/types.js';

interface OrderOptions {
  /** The default is the last axis. Null orders all elements, along one axis. */
  readonly axis?: number | null;
  /** For records, the fields to compare first. The others break ties, in the dtype's order. */
  readonly order?: string | readonly string[] | null;
  /** False puts masked elements first. The default puts them last. */
  readonly endwith?: boolean;
  /** Orders masked elements as if they had this value, whatever `endwith` is. */
  readonly fillValue?: ArrayInput;
}

export interface SortOptions extends OrderOptions {
  /** Accepted for NumPy's sake, as `stable` is. Every sort is stable. */
  readonly kind?: 'quicksort' | 'mergesort' | 'heapsort' | 'stable' | null;
  readonly stable?: boolean | null;
}

export interface PartitionOptions extends OrderOptions {
  readonly kind?: 'introselect' | null;
}

/** The options `O` for a method that keeps the array's shape. */
export type InPlace<O> = O & { readonly axis?: number };

export interface SearchOptions {
  /** Whether a value goes before those that equal it ('left', the default) or after them. */
  readonly side?: 'left' | 'right';
  /** The positions that put the array in order, as `argsort` gives them. */
  readonly sorter?: ArrayInput;
}

export interface UniqueOptions {
  /** Also gives the position at which each value first occurs. */
  readonly returnIndex?: boolean;
  /** Also gives, for each element, the position of its value in the result. */
  readonly returnInverse?: boolean;
  /** Also gives how often each value occurs. */
  readonly returnCounts?: boolean;
  /** Compares whole slices along this axis. The default compares all elements. */
  readonly axis?: number | null;
  /** False counts each NaN as a value of its own. */
  readonly equalNan?: boolean;
  /** Accepted for NumPy's sake. The values are always in order. */
  readonly sorted?: boolean;
}

/** A `number` for one value, which a Uint8Array is among bytes, and otherwise an array. */
export type Places<V> = [Extract<V, OfKind | TypedArray | readonly unknown[]>] extends [never]
  ? number | (KindOf<V> extends 'plain' ? never : Masked)
  : ArrayOf<KindOf<V>, 'int64'> | (V extends Uint8Array ? number : never);

type SameAs<A, Floor extends Kind> = ArrayOf<KindOf<A, Floor>, TagOfInput<A>>;

type Extra<Flag> = [Flag] extends [undefined] ? [] : Flag extends true ? [Positions] : [];
type ExtraOf<O, Name> = Extra<Name extends keyof O ? O[Name] : undefined>;
type Unwrapped<List> = List extends [infer Only] ? Only : List;

export type SortFunction<Floor extends Kind = 'plain', M extends Mode = 'now'> = <
  A extends ArrayInput,
>(
  a: A,
  options?: With<M, SortOptions>,
) => Outcome<M, SameAs<A, Floor>>;

export type ArgsortFunction<M extends Mode = 'now'> = (
  a: ArrayInput,
  options?: With<M, SortOptions>,
) => Outcome<M, Positions>;

export type PartitionFunction<Floor extends Kind = 'plain'> = <A extends ArrayInput>(
  a: A,
  kth: ArrayInput,
  options?: PartitionOptions,
) => SameAs<A, Floor>;

export type UniqueFunction<Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  const O extends UniqueOptions = NoOptions,
>(
  a: A,
  options?: Checked<O, UniqueOptions>,
) => Unwrapped<
  [
    SameAs<A, Floor>,
    ...ExtraOf<O, 'returnIndex'>,
    ...ExtraOf<O, 'returnInverse'>,
    ...ExtraOf<O, 'returnCounts'>,
  ]
>;
