/** One summary for each array, or for each innermost field of records. */
import type { View } from '../backend/view.js';
import type { DType } from '../dtype/dtype.js';
import { isTime } from '../dtype/families.js';
import { partsOf } from '../ops/float-audit.js';
import { test } from '../ops/kernels.js';
import { unionOf } from '../ops/masks.js';
import { isNaT } from '../ops/non-numeric/nat.js';
import { Operand } from '../ops/operand.js';
import type { Shape } from '../support/shape.js';
import { withoutMissing } from './missing.js';
import { countOf, NO_STATISTICS, type Statistics, statisticsOf } from './statistics.js';

export interface Summary extends Statistics {
  readonly name: string;
  readonly dtype: DType;
  readonly shape: Shape;
  readonly valid: number;
  readonly masked: number;
  /** Valid elements that the statistics leave out. NaT counts as NaN. */
  readonly nan: number;
  readonly inf: number;
}

function nonFiniteFlags(data: View): [nan: View | null, inf: View | null] {
  const { dtype } = data;
  if (dtype.kind === 'f')
    return [test('isnan', dtype.native, data), test('isinf', dtype.native, data)];
  return [isTime(dtype) ? isNaT(data) : null, null];
}

function summaryOf(name: string, dtype: DType, values: Operand): Summary {
  const { data, shape, liveMask } = values;
  const valid = countOf(values);
  const flags = nonFiniteFlags(data);
  const [nan, inf] = flags.map((found) => (found ? countOf(values, found) : 0));
  const finite = nan + inf > 0 ? new Operand(data, unionOf(liveMask, ...flags)) : values;
  const statistics = valid > nan + inf ? statisticsOf(finite) : NO_STATISTICS;
  return { name, dtype, shape, valid, masked: data.size - valid, nan, inf, ...statistics };
}

export function summariesOf(name: string, operand: Operand, missing: readonly string[]): Summary[] {
  const { dtype } = operand;
  const nameOf = (part: string): string => (name === '' ? part : `${name}.${part}`);
  if (dtype.names?.length)
    return dtype.names.flatMap((field) =>
      summariesOf(nameOf(field), operand.field(field), missing),
    );
  // Records without fields have no flags either.
  const values = dtype.names ? new Operand(operand.data) : withoutMissing(operand, missing);
  if (dtype.kind !== 'c') return [summaryOf(name, dtype, values)];
  return partsOf(values.data).map((part, i) =>
    summaryOf(nameOf(i === 0 ? 'real' : 'imag'), dtype, new Operand(part, values.mask)),
  );
}
