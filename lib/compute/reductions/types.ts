/** The options of the reductions, and the static types of their results. */
import type { ArrayInput, Checked, KindOf, OutOr, TagOfInput } from '../../array/inputs.js';
import type { AnyArray, ArrayOf, Kind } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import type { ReductionName, REDUCTIONS } from '../../backend/fallback/reduce/reducers.js';
import type { ScanKernel } from '../../backend/types.js';
import type { DTypeTag, PartOf } from '../../dtype/names.js';
import type { Averaged, Summed } from '../../dtype/promoted.js';
import type { DTypeLike, TagOption } from '../../dtype/spec.js';
import type { Scalar } from '../../scalar/element.js';
import type { Masked } from '../../scalar/masked.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import type { NoOptions } from '../../support/options.js';

export interface CountOptions {
  /** The axis or axes to reduce. The default is all of them. */
  readonly axis?: number | readonly number[] | null;
  /** Keeps the reduced axes, with length 1. */
  readonly keepdims?: boolean;
}

export interface ReduceOptions extends CountOptions {
  /** An array of the result's shape to write to, which is then returned. */
  readonly out?: AnyArray | null;
}

export interface TruthOptions extends ReduceOptions {
  /** Bools that broadcast to the array. Only the elements where they are true count. */
  readonly where?: ArrayInput;
}

export interface MeanOptions extends TruthOptions {
  /** The dtype that the elements are cast to, and that of the result. */
  readonly dtype?: DTypeLike | null;
}

export interface SumOptions extends MeanOptions {
  /** One more element for each result. */
  readonly initial?: Scalar | AnyArray;
}

export interface VarOptions extends MeanOptions {
  /** The divisor is the number of valid elements less this. */
  readonly ddof?: number;
  /** Another name for `ddof`. */
  readonly correction?: number;
  /** The mean, if it is known already, shaped as `keepdims` gives it. */
  readonly mean?: ArrayInput;
}

export interface PtpOptions extends ReduceOptions {
  /** Counts each masked element as this value, in lines that have a valid one. */
  readonly fillValue?: Scalar | AnyArray | null;
}

export interface ExtremeOptions extends PtpOptions, TruthOptions {
  /** One more element for each result. */
  readonly initial?: Scalar | AnyArray;
}

export interface ArgOptions extends PtpOptions {
  /** The default searches all elements, and gives a position in C order. */
  readonly axis?: number | null;
}

export interface MedianOptions extends ReduceOptions {
  /** Accepted for NumPy's sake. The input is never changed. */
  readonly overwriteInput?: boolean;
}

export interface ScanOptions {
  /** The default runs through all elements in C order, and gives one axis. */
  readonly axis?: number | null;
  readonly dtype?: DTypeLike | null;
  readonly out?: AnyArray | null;
}

export type AnyOptions = SumOptions & VarOptions & ExtremeOptions;

/** For each rule, and an array of `D`: the options, and the dtype of the result. */
interface Rules<D extends DTypeTag> {
  total: [SumOptions, Summed<D>];
  mean: [MeanOptions, Averaged<D>];
  spread: [VarOptions, PartOf<Averaged<D>>];
  extreme: [ExtremeOptions, D];
  range: [PtpOptions, D extends 'datetime64' ? 'timedelta64' : D];
  position: [ArgOptions, 'int64'];
  truth: [TruthOptions, 'bool'];
  median: [MedianOptions, Averaged<D>];
  running: [ScanOptions, Summed<D>];
}

type RuleOf = { [Name in ReductionName]: (typeof REDUCTIONS)[Name]['rule'] } & Record<
  ScanKernel,
  'running'
> & { median: 'median' };

export type ReducerName = keyof RuleOf;
export type OptionsOf<Name extends ReducerName> = Rules<DTypeTag>[RuleOf[Name]][0];

/** An array if the options `O` have `axis` or `keepdims`, and otherwise an element. */
export type ByAxis<O, AsArray, AsElement> = O extends
  { readonly axis: number | readonly number[] } | { readonly keepdims: true }
  ? AsArray
  : [O[keyof O & ('axis' | 'keepdims' | 'out')]] extends [null | undefined | false]
    ? AsElement
    : AsArray | AsElement;

type ResultOf<Rule, R extends DTypeTag, K extends Kind, O> = Rule extends 'running'
  ? ArrayOf<K, R>
  : Rule extends 'position'
    ? ByAxis<O, ArrayOf<K, R>, number | (K extends 'masked' ? Masked : never)>
    : ByAxis<O, ArrayOf<K, R>, ElementOf<R, K>>;

export type Reduced<Name extends ReducerName, D extends DTypeTag, K extends Kind, O> = OutOr<
  O,
  ResultOf<RuleOf[Name], TagOption<O, Rules<D>[RuleOf[Name]][1]>, K, O>
>;

export type ReductionFunction<
  Name extends ReducerName,
  Floor extends Kind = 'plain',
  M extends Mode = 'now',
> = <A extends ArrayInput, const O extends With<M, OptionsOf<Name>> = NoOptions>(
  a: A,
  options?: Checked<O, With<M, OptionsOf<Name>>>,
) => Outcome<M, Reduced<Name, TagOfInput<A>, KindOf<A, Floor>, O>>;
