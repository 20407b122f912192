/** The static types of what is rearranged and joined. With `Floor` 'masked', as in `ma`, all is masked. */
import type { ArrayInput, KindOf, OutOr, TagOfInput } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Kind, OfKind, RowOr } from '../../array/kinds.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { Promoted } from '../../dtype/promoted.js';
import type { TagOption } from '../../dtype/spec.js';

/** An NDArray or a MaskedArray with the dtype and kind of the input `A`. */
export type ArrayFrom<A, Floor extends Kind = 'plain'> = ArrayOf<KindOf<A, Floor>, TagOfInput<A>>;

/** As ArrayFrom, but an array keeps its class. */
export type Rearranged<A, Floor extends Kind = 'plain'> =
  A extends OfKind<Floor | 'masked'> ? RowOr<A, A> : ArrayFrom<A, Floor>;

/** A list of arrays, or an array whose first axis lists them. The empty tuple asks for tuples. */
export type Parts = readonly [] | readonly ArrayInput[] | AnyArray;

/** Beside an array, an integral number counts as int64. */
type TagOfPart<A, All> = [A] extends [number]
  ? [Extract<All, OfKind>] extends [never]
    ? 'float64'
    : number extends A
      ? 'int64' | 'float64'
      : `${A}` extends `${bigint}`
        ? 'int64'
        : 'float64'
  : TagOfInput<A>;

/** Objects and not tuples, which the compiler does not compare while they hold a type parameter. */
type Common<A extends DTypeTag, B extends DTypeTag> = { a: A; b: B } extends { a: B; b: A }
  ? A
  : Promoted<A, B>;

type TagOfParts<List, All> = List extends readonly [infer Only]
  ? TagOfPart<Only, All>
  : List extends readonly [infer Head, ...infer Rest]
    ? Common<TagOfPart<Head, All>, TagOfParts<Rest, All>>
    : TagOfInput<List>;

/** What joining the `List` gives under the options `O`. */
export type JoinedArray<List, O, Floor extends Kind> = OutOr<
  O,
  ArrayOf<
    KindOf<List, Floor>,
    TagOption<O, TagOfParts<List, List extends readonly (infer Item)[] ? Item : never>>
  >
>;
