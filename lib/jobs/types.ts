/** The signatures of `ndmask/promises`. Each result is that of the synchronous function. */
import type {
  ArrayInput,
  Checked,
  Gap,
  KindOf,
  KindOfRows,
  OutOr,
  TagOfInput,
} from '../array/inputs.js';
import type { AnyArray, ArrayOf, Kind } from '../array/kinds.js';
import type { Positions, SortOptions } from '../compute/ordering/types.js';
import type { DotOptions, MatmulOptions } from '../compute/products/calls.js';
import type { dot, matmul } from '../compute/products/functions.js';
import type { OptionsOf, Reduced, ReducerName } from '../compute/reductions/types.js';
import type { quantile } from '../compute/statistics/functions.js';
import type { QuantileOptions } from '../compute/statistics/types.js';
import type { BaseOf, DTypeTag, FieldName } from '../dtype/names.js';
import type { DTypeLike, Spelled, TagOf } from '../dtype/spec.js';
import type { AstypeOptions } from '../ndarray/casts.js';
import type { Fitting, pack, PackOptions } from '../records/pack.js';
import type { Columns, UnpackOptions } from '../records/unpack.js';
import type { summarize, SummarizeOptions } from '../summary/summary.js';
import type { NoOptions } from '../support/options.js';
import type { JobOptions } from './promised.js';

export type ReductionJob<Name extends ReducerName> = <
  A extends ArrayInput,
  const O extends OptionsOf<Name> & JobOptions = NoOptions,
>(
  a: A,
  options?: Checked<O, OptionsOf<Name> & JobOptions>,
) => Promise<Reduced<Name, TagOfInput<A>, KindOf<A>, O>>;

export type QuantileJob = <
  A extends ArrayInput,
  Q extends ArrayInput,
  const O extends QuantileOptions & JobOptions = NoOptions,
>(
  a: A,
  q: Q,
  options?: Checked<O, QuantileOptions & JobOptions>,
) => Promise<ReturnType<typeof quantile<A, Q, O>>>;

export type SortJob = <A extends ArrayInput>(
  a: A,
  options?: SortOptions & JobOptions,
) => Promise<ArrayOf<KindOf<A>, TagOfInput<A>>>;

export type ArgsortJob = (a: ArrayInput, options?: SortOptions & JobOptions) => Promise<Positions>;

export type AstypeJob = <A extends ArrayInput, const S extends DTypeLike>(
  a: A,
  dtype: Spelled<S>,
  options?: AstypeOptions & JobOptions,
) => Promise<ArrayOf<KindOf<A>, BaseOf<TagOf<S>>>>;

export type DotJob = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends DotOptions & JobOptions = NoOptions,
>(
  a: A,
  b: B,
  options?: Checked<O, DotOptions & JobOptions>,
) => Promise<ReturnType<typeof dot<A, B, O>>>;

export type MatmulJob = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends MatmulOptions & JobOptions = NoOptions,
>(
  x1: A,
  x2: B,
  options?: Checked<O, MatmulOptions & JobOptions>,
) => Promise<ReturnType<typeof matmul<A, B, O>>>;

export interface PackJob {
  /** `pack` of a list of records, which does all its work at the call. */
  <
    Row extends object | Gap,
    const S extends DTypeLike,
    const O extends PackOptions & JobOptions = NoOptions,
  >(
    rows: Fitting<readonly Row[], S>,
    dtype: Spelled<S>,
    options?: Checked<O, PackOptions & JobOptions>,
  ): Promise<OutOr<O, ArrayOf<KindOfRows<Row>, Extract<TagOf<S>, DTypeTag>>>>;
  /** `pack` off the event loop: records from one column for each field. */
  <
    Given extends Readonly<Record<keyof Given, ArrayInput>>,
    const S extends DTypeLike,
    const O extends PackOptions & JobOptions = NoOptions,
  >(
    columns: Fitting<Given, S>,
    dtype: Spelled<S>,
    options?: Checked<O, PackOptions & JobOptions>,
  ): Promise<ReturnType<typeof pack<Given, S, O>>>;
}

export type UnpackJob = <
  D extends DTypeTag,
  K extends Kind,
  const O extends UnpackOptions<FieldName<D>> & JobOptions = NoOptions,
>(
  records: AnyArray<D, K>,
  options?: Checked<O, UnpackOptions & JobOptions>,
) => Promise<Columns<D, K, O>>;

export type SummarizeJob = <
  A extends ArrayInput,
  const O extends SummarizeOptions & JobOptions = NoOptions,
>(
  a: A,
  options?: Checked<O, SummarizeOptions & JobOptions>,
) => Promise<ReturnType<typeof summarize<A, O>>>;
