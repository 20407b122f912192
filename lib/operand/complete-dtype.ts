/** Gives a dtype such as 'U' or 'datetime64' the length or unit that some values need. */
import { forEachElement } from '../backend/values/elements.js';
import type { DType } from '../dtype/dtype.js';
import { completedBy, isOpen, isText, isTime } from '../dtype/families.js';
import { checkItemsize } from '../dtype/structured.js';
import { commonStep, type TimeStep } from '../dtype/time-steps.js';
import { textOf } from '../scalar/text-elements.js';
import { codePointCount } from '../scalar/text.js';
import { stepOfValue } from '../scalar/time.js';
import type { Operand } from './operand.js';

/** Calls its argument with each of some values. */
type Values = (visit: (value: unknown) => void) => void;

export function completedForValues(dtype: DType, values: Values): DType {
  if (isTime(dtype)) {
    let step: TimeStep | null = null;
    values((value) => (step = commonStep(step, stepOfValue(dtype.kind, value))));
    return dtype.with({ step });
  }
  let longest = 1;
  values((value) => {
    const length =
      value instanceof Uint8Array ? value.length : codePointCount(textOf(value, dtype));
    longest = Math.max(longest, length);
  });
  return dtype.with({ itemsize: checkItemsize(longest * dtype.alignment) });
}

/** Masked values play no part. */
export function completedFor({ data, liveMask, dtype: from }: Operand, dtype: DType): DType {
  if (!isOpen(dtype) || from.members) return completedBy(from, dtype);
  const dependsOnValues = from.hasobject || (isText(from) && dtype.kind === 'M');
  if (!dependsOnValues) return completedBy(from, dtype);
  return completedForValues(dtype, (visit) => forEachElement(data, { masks: [liveMask] }, visit));
}
