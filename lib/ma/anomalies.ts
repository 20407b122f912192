/** Deviations from the mean. */
import { applyUfunc } from '../compute/elementwise/dispatch.js';
import { checkReducedAxes } from '../compute/reductions/calls.js';
import { reduceAny } from '../compute/reductions/dispatch.js';
import type { MeanOptions } from '../compute/reductions/types.js';
import type { DTypeTag } from '../dtype/names.js';
import { optionalDType } from '../dtype/parse.js';
import type { Averaged } from '../dtype/promoted.js';
import type { DTypeLike } from '../dtype/spec.js';
import type { Operand } from '../operand/operand.js';
import { checkOptions } from '../support/options.js';

/** `dtype` is that of the mean. */
export type AnomOptions = Pick<MeanOptions, 'axis' | 'dtype'>;

/** The dtype of the anomalies of an array of `D`, under the options `O`. */
export type Anomalies<D extends DTypeTag, O> = O extends { readonly dtype: DTypeLike }
  ? DTypeTag
  : Averaged<D>;

export function anomalies(operand: Operand, given: AnomOptions | undefined): Operand {
  const { axis, dtype } = checkOptions('anom', given, ['axis', 'dtype']);
  const axes = checkReducedAxes({ axis, keepdims: true }, operand.data.ndim);
  const mean = reduceAny('mean', operand, { ...axes, dtype: optionalDType(dtype) });
  return applyUfunc('subtract', [operand, mean]);
}
