/** The functions that walk through arrays, an element at a time. */
import { toArray } from '../../array/convert.js';
import { elementAt } from '../../array/elements.js';
import type { ArrayInput, Checked, KindOf, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf, Kind } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import type { DTypeTag } from '../../dtype/names.js';
import { type NoOptions, refuseOptions } from '../../support/options.js';
import { checkShape, type Shape } from '../../support/shape.js';
import { type NditerOptions, settingsFor } from './nditer-options.js';
import { NDIterator } from './nditer.js';
import { walk } from './walks.js';

/** Whether the options `O` have `Flag`: both answers, if that is not known statically. */
type HasFlag<O, Flag> = O extends { readonly flags: readonly (infer Given)[] }
  ? Flag extends Given
    ? number extends O['flags']['length']
      ? boolean
      : true
    : false
  : false;

type TagInWalk<A, O> = A extends null
  ? DTypeTag
  : [HasFlag<O, 'common_dtype'>, keyof O & 'opDtypes'] extends [false, never]
    ? TagOfInput<A>
    : DTypeTag;

type RunOrElement<IsRun, D extends DTypeTag, K extends Kind> = IsRun extends true
  ? ArrayOf<K, D>
  : ElementOf<D, K>;

/** What a step gives for the operand `A`. */
type ValueOf<A, O> = RunOrElement<
  HasFlag<O, 'external_loop'>,
  TagInWalk<A, O>,
  A extends null ? Kind : KindOf<A>
>;

type Step<A, O> = A extends readonly [infer Only]
  ? ValueOf<Only, O>
  : A extends readonly unknown[]
    ? { -readonly [I in keyof A]: ValueOf<A[I], O> }
    : ValueOf<A, O>;

/**
 * Walks through one array, or through a list of them that broadcast, in the order of memory. Null
 * in the list stands for a new array to write to.
 *
 * @example
 * const a = array([1, 2, 3]);
 * const walk = nditer([a, array(10)], { opFlags: [['readwrite'], ['readonly']] });
 * for (const [x, y] of walk) walk.set(0, x * y);
 * a.tolist(); // => [ 10, 20, 30 ]
 */
export function nditer<const A extends ArrayInput, const O extends NditerOptions = NoOptions>(
  operands: A,
  options?: Checked<O, NditerOptions>,
): NDIterator<Step<A, O>>;
export function nditer(operands: unknown, options?: NditerOptions): NDIterator {
  const inputs: unknown[] = Array.isArray(operands) ? Array.from(operands) : [operands];
  return new NDIterator(settingsFor(inputs, options));
}

/** The indices and the value of each element, in C order. A masked one is `ma.masked`. */
export function ndenumerate<A extends ArrayInput>(
  a: A,
): IterableIterator<[indices: number[], value: ElementOf<TagOfInput<A>, KindOf<A>>]>;
export function ndenumerate(a: unknown): IterableIterator<[number[], unknown]> {
  refuseOptions('ndenumerate', arguments[1]);
  const array = toArray(a);
  return walk(array.operand.shape, (indices) => [indices.slice(), elementAt(array, indices)]);
}

/** The indices of each element of a shape, in C order. It takes the shape, or its lengths. */
export function ndindex(...lengths: number[] | [Shape]): IterableIterator<number[]> {
  const shape = checkShape(lengths.length === 1 ? lengths[0] : lengths);
  return walk(shape, (indices) => indices.slice());
}
