/** For each rule that a row of the reductions may name: its options and its dtypes. */
import {
  type ReduceKernel,
  type ReductionName,
  type ReductionRule,
  REDUCTIONS,
} from '../../backend/fallback/reduce/reducers.js';
import { averaged, promote, summed } from '../../dtype/casting.js';
import { type DType, NUMERIC, partOf } from '../../dtype/dtype.js';
import { typeError } from '../../support/errors.js';
import type { AnyOptions } from './types.js';

export interface ReductionLoop {
  readonly kernel: ReduceKernel;
  /** What the input is cast to. */
  readonly dtype: DType;
  readonly result: DType;
  /** For a plain array, what a line starts from if the kernel knows no such value. */
  readonly identity?: boolean;
}

interface Rule {
  readonly options: readonly (keyof AnyOptions)[];
  /** `wanted` is the caller's `dtype`. */
  readonly dtypes: (input: DType, wanted: DType | null) => readonly [cast: DType, result: DType];
  /** Whether an empty line of a plain array is an error. */
  readonly needsElements?: boolean;
}

const BASIC = ['axis', 'keepdims', 'out'] as const;

const RULES: Readonly<Record<ReductionRule, Rule>> = {
  total: {
    options: [...BASIC, 'dtype', 'where', 'initial'],
    // Every narrower integer widens to int64, whose sums have the same bits as unsigned ones.
    dtypes: (input, wanted) => [wanted ?? input.native, wanted ?? summed(input)],
  },
  mean: {
    options: [...BASIC, 'dtype', 'where'],
    dtypes: (input, wanted) => [wanted ?? averaged(input), wanted ?? averaged(input)],
  },
  spread: {
    options: [...BASIC, 'dtype', 'where', 'ddof', 'correction', 'mean'],
    dtypes(input, wanted) {
      const dtype = wanted ?? averaged(input);
      const keepsParts = input.kind === 'c' && dtype.kind !== 'c';
      return [keepsParts ? promote(input, dtype) : dtype, wanted ?? partOf(dtype)];
    },
  },
  extreme: {
    options: [...BASIC, 'where', 'initial', 'fillValue'],
    dtypes: ({ native }) => [native, native],
    needsElements: true,
  },
  range: {
    options: [...BASIC, 'fillValue'],
    dtypes({ native }) {
      if (native.kind === 'b') throw typeError('DTYPE', 'ptp cannot subtract bools');
      return [native, native];
    },
    needsElements: true,
  },
  position: {
    options: [...BASIC, 'fillValue'],
    dtypes: ({ native }) => [native, NUMERIC.int64],
    needsElements: true,
  },
  truth: { options: [...BASIC, 'where'], dtypes: () => [NUMERIC.bool, NUMERIC.bool] },
};

export const ruleOf = (name: ReductionName): Rule => RULES[REDUCTIONS[name].rule];

export function loopOf(name: ReductionName, input: DType, wanted: DType | null): ReductionLoop {
  const { kernel, ofBools } = REDUCTIONS[name];
  const dtypes = ruleOf(name).dtypes(input, wanted);
  const result = dtypes[1];
  const logical = typeof kernel === 'string' ? kernel : result.kind === 'b' && ofBools;
  if (logical) return { kernel: logical, dtype: result, result, identity: logical === 'min' };
  return { kernel: name as ReduceKernel, dtype: dtypes[0], result };
}
