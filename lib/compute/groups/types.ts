/** The options of the statistics of groups, and the static types of keys and results. */
import type { ArrayInput, TagOfInput } from '../../array/inputs.js';
import type { AnyArray, ArrayOf } from '../../array/kinds.js';
import type { DTypeTag, PartOf, Struct } from '../../dtype/names.js';
import type { Averaged, Summed } from '../../dtype/promoted.js';
import type { DTypeLike, TagOption, TypedArray } from '../../dtype/spec.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import type { QuantileMethodName } from '../statistics/quantile-methods.js';
import type { AverageTag, QuantileTag } from '../statistics/types.js';

export interface GroupAxisOptions {
  /** The first of the axes that the keys match. The default is 0. */
  readonly axis?: number;
}

export interface GroupTotalOptions extends GroupAxisOptions {
  /** The dtype that the elements are cast to, and that of the result. */
  readonly dtype?: DTypeLike | null;
}

export interface GroupSpreadOptions extends GroupTotalOptions {
  /** The divisor is the number of valid elements less this. */
  readonly ddof?: number;
}

export interface GroupQuantileOptions extends GroupAxisOptions {
  /** How to estimate a quantile between two values. The default is 'linear'. */
  readonly method?: QuantileMethodName;
}

export interface GroupAverageOptions extends GroupAxisOptions {
  /** One weight for each element, or for each key. */
  readonly weights?: ArrayInput;
}

/** For each rule, an array of `D` and the options `O`: the known options, and the result's dtype. */
interface Rules<D extends DTypeTag, O> {
  count: [GroupAxisOptions, 'int64'];
  total: [GroupTotalOptions, TagOption<O, Summed<D>>];
  mean: [GroupTotalOptions, TagOption<O, Averaged<D>>];
  spread: [GroupSpreadOptions, TagOption<O, PartOf<Averaged<D>>>];
  element: [GroupAxisOptions, D];
  position: [GroupAxisOptions, 'int64'];
  truth: [GroupAxisOptions, 'bool'];
  median: [GroupAxisOptions, Averaged<D>];
  average: [GroupAverageOptions, AverageTag<D, O>];
}

type Rule = keyof Rules<DTypeTag, unknown>;

/** The options that a method of the rule `R` knows. */
export type Known<M extends Mode, R extends Rule> = With<M, Rules<DTypeTag, unknown>[R][0]>;

export type Result<M extends Mode, R extends Rule, A, O> = Outcome<
  M,
  ArrayOf<R extends 'count' ? 'plain' : 'masked', Rules<TagOfInput<A>, O>[R][1]>
>;

export type Quantiles<M extends Mode, A, Q, O> = Outcome<
  M,
  ArrayOf<'masked', QuantileTag<TagOfInput<A>, Q, O>>
>;

/** The dtype of the keys of groups that are made from `Keys`: an array, an object of them, or groups. */
export type KeyTag<Keys> = Keys extends
  AnyArray | readonly unknown[] | TypedArray | string | number | bigint | boolean
  ? TagOfInput<Keys>
  : Keys extends { readonly keys: AnyArray<infer D>; readonly expand: (...args: never) => unknown }
    ? D
    : keyof Keys extends never
      ? DTypeTag
      : Struct<{ -readonly [Name in keyof Keys]: TagOfInput<Keys[Name]> }>;

/** With `bins`, keys are edges. Text beside dates is read as dates, and lists beside bytes as bytes. */
export type IntervalTag<Key extends DTypeTag, O> = O extends {
  readonly bins: infer Edges extends object;
}
  ? Key extends 'datetime64' | 'timedelta64' | 'bytes'
    ? Key
    : TagOfInput<Edges>
  : Key;
