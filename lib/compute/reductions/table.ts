/** The reductions: for each, its kernel, its dtypes and what it does with an empty line. */
import type { ReduceKernel } from '../../backend/types.js';
import { averaged, promote, summed } from '../../dtype/casting.js';
import { type DType, NUMERIC, partOf } from '../../dtype/dtype.js';
import { typeError } from '../../support/errors.js';

export interface ReductionLoop {
  readonly kernel: ReduceKernel;
  /** What the input is cast to. */
  readonly dtype: DType;
  readonly result: DType;
  /** For a plain array, what a line starts from if the kernel knows no such value. */
  readonly identity?: boolean;
}

export interface Reduction {
  /** `wanted` is the caller's `dtype`. */
  readonly loop: (input: DType, wanted: DType | null) => ReductionLoop;
  /** Whether an empty line of a plain array is an error. */
  readonly needsElements?: boolean;
}

const ALL: ReductionLoop = {
  kernel: 'min',
  dtype: NUMERIC.bool,
  result: NUMERIC.bool,
  identity: true,
};
const ANY: ReductionLoop = { ...ALL, kernel: 'max', identity: false };

function total(kernel: 'sum' | 'prod', ofBools: ReductionLoop): Reduction {
  return {
    loop(input, wanted) {
      const result = wanted ?? summed(input);
      // Every narrower integer widens to int64, whose sums have the same bits as unsigned ones.
      const dtype = wanted === null ? input.native : result;
      return result.kind === 'b' ? ofBools : { kernel, dtype, result };
    },
  };
}

function spread(kernel: 'var' | 'std'): Reduction {
  return {
    loop(input, wanted) {
      const dtype = wanted ?? averaged(input);
      const keepsParts = input.kind === 'c' && dtype.kind !== 'c';
      return {
        kernel,
        dtype: keepsParts ? promote(input, dtype) : dtype,
        result: wanted ?? partOf(dtype),
      };
    },
  };
}

function ordering(kernel: ReduceKernel, result?: DType): Reduction {
  return {
    needsElements: true,
    loop({ native: dtype }) {
      if (kernel === 'ptp' && dtype.kind === 'b')
        throw typeError('DTYPE', 'ptp cannot subtract bools');
      return { kernel, dtype, result: result ?? dtype };
    },
  };
}

export const REDUCTIONS = {
  sum: total('sum', ANY),
  prod: total('prod', ALL),
  mean: {
    loop(input, wanted) {
      const dtype = wanted ?? averaged(input);
      return { kernel: 'mean', dtype, result: dtype };
    },
  },
  var: spread('var'),
  std: spread('std'),
  min: ordering('min'),
  max: ordering('max'),
  ptp: ordering('ptp'),
  argmin: ordering('argmin', NUMERIC.int64),
  argmax: ordering('argmax', NUMERIC.int64),
  all: { loop: () => ALL },
  any: { loop: () => ANY },
} satisfies Record<string, Reduction>;

export type ReductionName = keyof typeof REDUCTIONS;
