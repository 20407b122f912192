/** The dtype of an array that is made from JavaScript values. */
import { commonDTypeOf } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isOpen, isTime, OBJECT_DTYPE, textDType } from '../../dtype/families.js';
import { commonStep } from '../../dtype/time-steps.js';
import { completedFor, completedForValues } from '../../operand/complete-dtype.js';
import { Operand } from '../../operand/operand.js';
import { dtypeOfScalar } from '../../scalar/element.js';
import { codePointCount } from '../../scalar/text.js';
import { isGap, type Segment } from './nesting.js';

const { float64 } = NUMERIC;

/** Values that have nothing else in common are objects. */
function joined(a: DType | null, b: DType): DType {
  return a === null || a === b ? b : (commonDTypeOf(a, b) ?? OBJECT_DTYPE);
}

function dtypeOfValues(values: readonly unknown[]): DType | null {
  let common: DType | null = null;
  let longest = -1;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'number' && common === float64) continue;
    // Strings are measured first, since making a dtype for each would be slow.
    if (typeof value === 'string')
      longest = value.length > longest ? Math.max(longest, codePointCount(value)) : longest;
    else if (!isGap(value)) common = joined(common, dtypeOfScalar(value) ?? OBJECT_DTYPE);
  }
  return longest < 0 ? common : joined(common, textDType('U', longest || 1));
}

function completed(wanted: DType, { items }: Segment): DType {
  if (items instanceof Operand) return completedFor(items, wanted);
  return completedForValues(wanted, (visit) =>
    items.forEach((value) => isGap(value) || visit(value)),
  );
}

/** `wanted`, with any length or unit that it lacks; or if it is null, a dtype for the values. */
export function dtypeFor(segments: readonly Segment[], wanted: DType | null): DType {
  if (wanted === null) {
    const dtypes = segments.flatMap(({ items }) =>
      items instanceof Operand ? items.dtype : (dtypeOfValues(items) ?? []),
    );
    return dtypes.reduce<DType | null>(joined, null) ?? float64;
  }
  if (!isOpen(wanted)) return wanted;
  const wider = (a: DType, b: DType): DType =>
    isTime(a) ? a.with({ step: commonStep(a.step, b.step) }) : b.itemsize > a.itemsize ? b : a;
  return segments.map((segment) => completed(wanted, segment)).reduce(wider, wanted);
}
