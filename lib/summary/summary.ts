import { comparable, CONTENTS } from '../array/comparable.js';
import { toOperand } from '../array/convert.js';
import { scalarAt } from '../array/elements.js';
import type { ArrayInput, Checked, TagOfInput } from '../array/inputs.js';
import type { ArrayOf } from '../array/kinds.js';
import { wrap } from '../array/state.js';
import { grouped, groupsShape } from '../compute/groups/grouped.js';
import { labelsOf } from '../compute/groups/labels.js';
import type { KeyTag } from '../compute/groups/types.js';
import { checkReducedAxes } from '../compute/reductions/calls.js';
import { reducedShape } from '../compute/reductions/reduce.js';
import type { ByAxis } from '../compute/reductions/types.js';
import type { BaseOf, DTypeTag, FieldName, FieldTag } from '../dtype/names.js';
import { Operand } from '../operand/operand.js';
import { copyOf } from '../operand/transfer.js';
import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import type { Mode, Outcome, With } from '../support/modes.js';
import {
  checkNumber,
  checkOptions,
  nearest,
  type NoOptions,
  refuseOptions,
} from '../support/options.js';
import type { Shape } from '../support/shape.js';
import { measureGroups, mergedByKey, ownKeys } from './groups.js';
import { type Contents, fromJSON, type SummaryJSON, toJSON } from './json.js';
import { measure } from './measure.js';
import { merged } from './merge.js';
import { exactSum, type StatisticName, STATISTICS } from './statistics.js';
import { isTally, type Tallies } from './tally.js';
import type { Statistic } from './types.js';

export interface SummarizeOptions {
  /**
   * The axis or axes to reduce. The default is all of them, and those of subarray fields. With `by`,
   * it is the first axis that the keys match, and the default is 0.
   */
  readonly axis?: number | readonly number[] | null;
  /** Keys as `groupBy` takes them, or a `Groups`. Each group gets its own entry. */
  readonly by?: ArrayInput;
}

export interface SpreadOptions {
  /** The divisor is the number of valid elements less this. */
  readonly ddof?: number;
}

type Keys<Key> = ArrayOf<'plain', Extract<Key, DTypeTag>> | Extract<Key, null>;

/** Undefined if the dtype has no such statistic. */
function statisticOf(name: StatisticName, contents: Contents, ddof: number): unknown {
  const { shape, tallies } = contents;
  if (!isTally(tallies)) {
    const entries = Array.from(tallies, ([field, own]) => {
      try {
        return [field, statisticOf(name, { ...contents, tallies: own }, ddof)] as const;
      } catch (error) {
        throw locate(error, `field ${quote(field)}`);
      }
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  const exact = name === 'sum' && shape === null ? exactSum(tallies) : null;
  if (exact !== null) return exact;
  const values = STATISTICS[name](tallies, ddof);
  if (values === null) return undefined;
  if (shape !== null) return wrap(values);
  return name === 'count' ? Number(scalarAt(values)) : scalarAt(values);
}

/**
 * The count, sum, mean, spread and extremes of the valid elements of an array, from `summarize`.
 * It is immutable. A statistic of too few elements is masked; one of records is an object of fields.
 */
export class Summary<
  D extends DTypeTag = DTypeTag,
  HasAxis extends boolean = boolean,
  Key extends DTypeTag | null = DTypeTag | null,
> {
  readonly #contents: Contents;

  /** @internal */
  readonly [CONTENTS]: object;

  /** @internal */
  constructor(contents: Contents) {
    if ((contents as Partial<Contents> | undefined)?.tallies === undefined)
      throw typeError('ARGUMENT', 'Summary cannot be constructed directly; call summarize(a)');
    this.#contents = contents;
    this[CONTENTS] = comparable(contents, toJSON);
  }

  /** The summary that `toJSON` or `JSON.stringify` gave this for. Anything else throws. */
  static fromJSON<
    D extends DTypeTag = DTypeTag,
    HasAxis extends boolean = boolean,
    Key extends DTypeTag | null = DTypeTag | null,
  >(json: unknown): Summary<D, HasAxis, Key> {
    refuseOptions('fromJSON', arguments[1]);
    return new Summary(fromJSON(json));
  }

  /** The lengths of the axes that were not reduced, and of the axis of any groups. */
  get shape(): Shape {
    return [...(this.#contents.shape ?? [])];
  }

  /** The key of each entry in ascending order, or null if the summary was made without `by`. */
  get keys(): Keys<Key> {
    const { by } = this.#contents;
    return (by && wrap(new Operand(copyOf(by.keys)))) as unknown as Keys<Key>;
  }

  /** The names of the fields, or null if the elements are not records. */
  get names(): readonly string[] | null {
    const { tallies } = this.#contents;
    return isTally(tallies) ? null : [...tallies.keys()];
  }

  /** The summary of one field of records. */
  field<Name extends FieldName<D>>(name: Name): Summary<BaseOf<FieldTag<D, Name>>, HasAxis, Key> {
    refuseOptions('field', arguments[1]);
    const { shape, tallies, by } = this.#contents;
    const field = isTally(tallies) ? undefined : tallies.get(name);
    if (field) return new Summary({ shape: shape && shapeOf(field, shape), tallies: field, by });
    const { names } = this;
    const hint = names?.length
      ? `did you mean ${quote(nearest(show(name), names))}?`
      : 'it has none';
    throw rangeError('FIELD', `the summary has no field ${show(name)}; ${hint}`);
  }

  /** How many elements are not masked. */
  count(): Statistic<'count', D, HasAxis> {
    refuseOptions('count', arguments[0]);
    return this.#statistic('count');
  }

  /** The sum, which is exact for integers. Along an axis, one that does not fit 64 bits throws. */
  sum(): Statistic<'sum', D, HasAxis> {
    refuseOptions('sum', arguments[0]);
    return this.#statistic('sum');
  }

  /** The arithmetic mean, in at least float64. */
  mean(): Statistic<'mean', D, HasAxis> {
    refuseOptions('mean', arguments[0]);
    return this.#statistic('mean');
  }

  /** The variance. It keeps its digits when the mean is far larger than the spread. */
  var(options?: SpreadOptions): Statistic<'var', D, HasAxis> {
    return this.#statistic('var', options);
  }

  /** The standard deviation, which is the root of `var`. */
  std(options?: SpreadOptions): Statistic<'std', D, HasAxis> {
    return this.#statistic('std', options);
  }

  /** The least element, or NaN if there is one. */
  min(): Statistic<'min', D, HasAxis> {
    refuseOptions('min', arguments[0]);
    return this.#statistic('min');
  }

  /** The greatest element, or NaN if there is one. */
  max(): Statistic<'max', D, HasAxis> {
    refuseOptions('max', arguments[0]);
    return this.#statistic('max');
  }

  /** The summary of the elements of both. They must agree in dtype and shape, but not in their keys. */
  merge(other: Summary<D, HasAxis>): Summary<D, HasAxis, Key> {
    refuseOptions('merge', arguments[1]);
    if (!(other instanceof Summary))
      throw typeError('ARGUMENT', `merge takes a Summary, got ${show(other)}`);
    const [ours, theirs] = [this.#contents, other.#contents];
    if (ours.by || theirs.by) return new Summary(mergedByKey(ours, theirs));
    if ((ours.shape === null) !== (theirs.shape === null))
      throw rangeError('SHAPE', 'cannot merge a summary along an axis with one of a whole array');
    return new Summary({ ...ours, tallies: merged([ours.tallies, theirs.tallies]) });
  }

  /** All that the summary holds, to the last bit, for `Summary.fromJSON`. */
  toJSON(): SummaryJSON {
    return toJSON(this.#contents);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    const names = ['count', 'mean', 'std', 'min', 'max'] as const;
    const entries = names.map((name) => [name, statisticOf(name, this.#contents, 0)] as const);
    const statistics = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    return this.#contents.by ? { keys: this.keys, ...statistics } : statistics;
  }

  #statistic<Name extends StatisticName>(
    name: Name,
    options?: SpreadOptions,
  ): Statistic<Name, D, HasAxis> {
    const ddof = checkNumber('ddof', checkOptions(name, options, ['ddof']).ddof ?? 0);
    const value = statisticOf(name, this.#contents, ddof);
    const { tallies } = this.#contents;
    if (value === undefined && isTally(tallies))
      throw typeError('DTYPE', `a summary of dtype ${tallies.dtype.toString()} has no ${name}`);
    return value as Statistic<Name, D, HasAxis>;
  }
}

/** A subarray field adds its own axes to `outer`. */
function shapeOf(tallies: Tallies, outer: Shape): Shape {
  return isTally(tallies) ? tallies.count.shape : outer;
}

type Summarized<D extends DTypeTag, O> = O extends { readonly by: infer Keys extends object }
  ? Summary<D, true, KeyTag<Keys>>
  : Summary<D, [O[keyof O & 'by']] extends [null | undefined] ? ByAxis<O, true, false> : boolean>;

export type SummarizeFunction<M extends Mode = 'now'> = <
  A extends ArrayInput,
  const O extends With<M, SummarizeOptions> = NoOptions,
>(
  a: A,
  options?: Checked<O, With<M, SummarizeOptions>>,
) => Outcome<M, Summarized<TagOfInput<A>, O>>;

/**
 * Summarises an array in one pass over its memory. Summaries of its parts `merge` to that of the
 * whole.
 *
 * @example
 * summarize([1, 2]).merge(summarize([3])).std({ ddof: 1 }); // => 1
 * summarize([1, 2, 6], { by: ['a', 'b', 'a'] }).mean().tolist(); // => [ 3.5, 2 ]
 */
export const summarize = function summarize(a: unknown, options?: SummarizeOptions): unknown {
  const { axis = null, by = null } = checkOptions('summarize', options, ['axis', 'by']);
  const input = toOperand(a);
  if (by !== null) {
    const groups = grouped(input, labelsOf(by), axis);
    const keyed = { keys: ownKeys(groups.labels.keys), axis: groups.axis };
    return new Summary({ shape: groupsShape(groups), tallies: measureGroups(groups), by: keyed });
  }
  if (axis === null) return new Summary({ shape: null, tallies: measure(input, null), by });
  const settings = checkReducedAxes({ axis }, input.data.ndim);
  const shape = reducedShape(input.shape, settings);
  return new Summary({ shape, tallies: measure(input, settings.axes), by });
} as SummarizeFunction;
