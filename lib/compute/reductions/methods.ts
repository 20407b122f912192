import type { Checked } from '../../array/inputs.js';
import type { Kind } from '../../array/kinds.js';
import { ArrayState } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { NoOptions } from '../../support/options.js';
import { callReduction, type Method } from './calls.js';
import type {
  ArgOptions,
  ExtremeOptions,
  MeanOptions,
  PtpOptions,
  Reduced,
  ScanOptions,
  SumOptions,
  TruthOptions,
  VarOptions,
} from './types.js';

function reduced<Result>(array: ArrayState, name: Method, options?: object): Result {
  return callReduction(name, array, options) as Result;
}

/** The reductions. They skip masked elements, and give `masked` where too few are left. */
export abstract class ReductionMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends ArrayState<D, K> {
  /** The sum. Floats accumulate in float64, in an order that gives the same bits everywhere. */
  sum<const O extends SumOptions = NoOptions>(
    options?: Checked<O, SumOptions>,
  ): Reduced<'sum', D, K, O> {
    return reduced(this, 'sum', options);
  }

  /** The product. */
  prod<const O extends SumOptions = NoOptions>(
    options?: Checked<O, SumOptions>,
  ): Reduced<'prod', D, K, O> {
    return reduced(this, 'prod', options);
  }

  /** The arithmetic mean. */
  mean<const O extends MeanOptions = NoOptions>(
    options?: Checked<O, MeanOptions>,
  ): Reduced<'mean', D, K, O> {
    return reduced(this, 'mean', options);
  }

  /** The variance. It stays accurate when the mean is far larger than the spread. */
  var<const O extends VarOptions = NoOptions>(
    options?: Checked<O, VarOptions>,
  ): Reduced<'var', D, K, O> {
    return reduced(this, 'var', options);
  }

  /** The standard deviation. */
  std<const O extends VarOptions = NoOptions>(
    options?: Checked<O, VarOptions>,
  ): Reduced<'std', D, K, O> {
    return reduced(this, 'std', options);
  }

  /** The smallest element, or NaN if there is one. */
  min<const O extends ExtremeOptions = NoOptions>(
    options?: Checked<O, ExtremeOptions>,
  ): Reduced<'min', D, K, O> {
    return reduced(this, 'min', options);
  }

  /** The largest element, or NaN if there is one. */
  max<const O extends ExtremeOptions = NoOptions>(
    options?: Checked<O, ExtremeOptions>,
  ): Reduced<'max', D, K, O> {
    return reduced(this, 'max', options);
  }

  /** The largest element less the smallest. */
  ptp<const O extends PtpOptions = NoOptions>(
    options?: Checked<O, PtpOptions>,
  ): Reduced<'ptp', D, K, O> {
    return reduced(this, 'ptp', options);
  }

  /** The position of the first smallest element. */
  argmin<const O extends ArgOptions = NoOptions>(
    options?: Checked<O, ArgOptions>,
  ): Reduced<'argmin', D, K, O> {
    return reduced(this, 'argmin', options);
  }

  /** The position of the first largest element. */
  argmax<const O extends ArgOptions = NoOptions>(
    options?: Checked<O, ArgOptions>,
  ): Reduced<'argmax', D, K, O> {
    return reduced(this, 'argmax', options);
  }

  /** Whether every element is true. */
  all<const O extends TruthOptions = NoOptions>(
    options?: Checked<O, TruthOptions>,
  ): Reduced<'all', D, K, O> {
    return reduced(this, 'all', options);
  }

  /** Whether some element is true. */
  any<const O extends TruthOptions = NoOptions>(
    options?: Checked<O, TruthOptions>,
  ): Reduced<'any', D, K, O> {
    return reduced(this, 'any', options);
  }

  /** Running sums. Masked elements add nothing, and stay masked. */
  cumsum<const O extends ScanOptions = NoOptions>(
    options?: Checked<O, ScanOptions>,
  ): Reduced<'cumsum', D, K, O> {
    return reduced(this, 'cumsum', options);
  }

  /** Running products. Masked elements change nothing, and stay masked. */
  cumprod<const O extends ScanOptions = NoOptions>(
    options?: Checked<O, ScanOptions>,
  ): Reduced<'cumprod', D, K, O> {
    return reduced(this, 'cumprod', options);
  }
}
