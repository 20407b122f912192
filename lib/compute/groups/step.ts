/** The width of an interval or a window, as a caller gives it. */
import type { DType } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import type { TimeUnit } from '../../dtype/time-steps.js';
import { Timedelta64 } from '../../scalar/time.js';
import { locate, rangeError, show, typeError } from '../../support/errors.js';

export type Step = number | bigint | string | Timedelta64;

function timeStep(name: string, given: unknown): Timedelta64 {
  if (given instanceof Timedelta64 && given.dtype.step) return given;
  const [, count, unit] = (typeof given === 'string' && /^(\d*) ?([A-Za-zµμ]+)$/.exec(given)) || [];
  if (unit === undefined || unit === 'generic') {
    const expected = "a Timedelta64 with a unit, or text such as '5m'";
    throw typeError('ARGUMENT', `for times, ${name} must be ${expected}, got ${show(given)}`);
  }
  try {
    return new Timedelta64(BigInt(count || 1), unit as TimeUnit);
  } catch (error) {
    throw locate(error, name);
  }
}

/** A step above 0 along an axis of `dtype`: a timedelta for times, and otherwise a finite number. */
export function checkStep(
  name: string,
  given: unknown,
  dtype: DType,
): number | bigint | Timedelta64 {
  if (!'iufmM'.includes(dtype.kind))
    throw typeError('DTYPE', `${name} needs real numbers or times, got dtype ${dtype.toString()}`);
  const step = isTime(dtype) ? timeStep(name, given) : given;
  if (
    typeof step !== 'number' &&
    typeof step !== 'bigint' &&
    !(isTime(dtype) && step instanceof Timedelta64)
  )
    throw typeError(
      'ARGUMENT',
      `for dtype ${dtype.toString()}, ${name} must be a number, got ${show(given)}`,
    );
  const size = step instanceof Timedelta64 ? step.value : step;
  if (size > 0 && size < Infinity) return step;
  throw rangeError('ARGUMENT', `${name} must be finite and above 0, got ${String(step)}`);
}
