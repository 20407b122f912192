/** Where the elements of series lie, on a scale of numbers or times. */
import { toOperand } from '../../array/convert.js';
import { currentBackend } from '../../backend/current.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import { pickAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, unwrittenView } from '../../operand/allocate.js';
import { computeIn, firstTrue, test } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { asCounts } from '../../operand/routing.js';
import { isNaT } from '../../operand/times/nat.js';
import { copyOf } from '../../operand/transfer.js';
import { rangeError, typeError } from '../../support/errors.js';
import { take } from '../selection/take.js';
import { checkAlong, type Series } from './series.js';

const { bool, float64, int64 } = NUMERIC;

const elementAt = (line: View, place: number): unknown => firstElement(pickAlong(line, 0, place));

/** The first place at which `line` falls, other than at one of `bounds` or after the last, or -1. */
export function firstFall(line: View, bounds: View | null = null): number {
  const steps = line.size - 1;
  if (steps < 1) return -1;
  const [numbers, flags] = [asCounts(line), unwrittenView(bool, [line.size + 1])];
  const [later, earlier] = [sliceAxis(numbers, 0, 1, steps), sliceAxis(numbers, 0, 0, steps)];
  computeIn(sliceAxis(flags, 0, 1, steps), 'less', numbers.dtype.native, later, earlier);
  if (bounds) {
    const [array, items] = [withNewAxes(flags, 0, bounds.shape), flagView(false, bounds.shape)];
    currentBackend().scatter({ array, indices: [bounds], items });
  }
  const found = firstTrue(sliceAxis(flags, 0, 1, steps));
  const isInGroup = !bounds || found + 1 < Number(elementAt(bounds, bounds.size - 1));
  return found >= 0 && isInGroup ? found + 1 : -1;
}

/** Throws if the option `name` is masked anywhere, or if any of `strays` says that it is not `expected`. */
export function requirePresent(
  name: string,
  given: Operand,
  strays: View | null,
  expected: string,
): void {
  const hidden = given.liveMask ? firstTrue(given.liveMask) : -1;
  if (hidden >= 0) throw rangeError('MASKED', `${name} must not be masked, but is at [${hidden}]`);
  const stray = strays ? firstTrue(strays) : -1;
  if (stray < 0) return;
  const got = `${String(elementAt(given.data, stray))} at [${stray}]`;
  throw rangeError('VALUE', `${name} must be ${expected}, got ${got}`);
}

/** The option `name` in the order of the segments. Throws unless it ascends in each series. */
export function checkAscending(name: string, data: View, series: Series): View {
  const { order = null, bounds = null } = series.segments ?? {};
  const line = order ? take(new Operand(data), new Operand(order), 0).data : data;
  const fall = firstFall(line, bounds);
  if (fall < 0) return line;
  const [before, value] = [fall - 1, fall].map((place) => String(elementAt(line, place)));
  const got = `${value} after ${before} at [${String(order ? elementAt(order, fall) : fall)}]`;
  throw rangeError('VALUE', `${name} must ascend${order ? ' in each group' : ''}, got ${got}`);
}

/**
 * The option `name`, checked to ascend in each series, in the order of the segments. Floats come as
 * float64, and the rest as int64 whose differences are to be taken as unsigned.
 */
export function coordinatesOf(name: string, given: unknown, series: Series): View {
  const operand = toOperand(given);
  const { data, dtype, shape } = operand;
  if (!'iufmM'.includes(dtype.kind))
    throw typeError('DTYPE', `${name} needs real numbers or times, got dtype ${dtype.toString()}`);
  checkAlong(name, shape, series.axis, series.length);
  const strays = isTime(dtype) ? isNaT(data) : test('notFinite', float64, data);
  requirePresent(name, operand, strays, 'finite');
  const line = checkAscending(name, data, series);
  const [numbers, wanted] = [asCounts(line), dtype.kind === 'f' ? float64 : int64];
  return numbers.dtype.equals(wanted) ? numbers : copyOf(numbers, wanted);
}
