/**
 * Finds floating-point flags by comparing results with their inputs. The CPU's own flags would
 * differ between instruction sets, count masked lanes, and be out of the fallback's reach.
 */
import { currentBackend } from '../backend/current.js';
import type { Underflow } from '../backend/fallback/maps/rows.js';
import type { Transfer } from '../backend/types.js';
import { integerRange, promote } from '../dtype/casting.js';
import { type DType, isInexact, isInteger, isNumeric, NUMERIC, partOf } from '../dtype/dtype.js';
import { partsOf } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { flagView, scalarView } from './allocate.js';
import { type FlagTests, report } from './float-status.js';
import { anyTrue, both, compute, either, not, test } from './kernels.js';
import { copyOf } from './transfer.js';

/** A dtype in which these values compare exactly. */
function exactFor(...dtypes: DType[]): DType {
  const isLong = dtypes.some((dtype) => partOf(dtype).type.id === 'longdouble');
  return isLong ? NUMERIC.longdouble : NUMERIC.float64;
}

function inAnyPart(kernel: 'isnan' | 'isinf' | 'notFinite', views: readonly View[]): View {
  const parts = views.filter(({ dtype }) => isInexact(dtype)).flatMap(partsOf);
  return parts
    .map((part) => test(kernel, exactFor(part.dtype), part))
    .reduce(either, flagView(false));
}

/** Where |x| is below the smallest normal number of `dtype`. */
function isTiny(x: View, dtype: DType): View {
  const exact = exactFor(x.dtype, dtype);
  const smallest = scalarView(exact, currentBackend().limits(partOf(dtype).native).min);
  const size = (part: View): View => test('less', exact, magnitudeOf(part, exact), smallest);
  return partsOf(x).map(size).reduce(both);
}

function magnitudeOf(x: View, dtype: DType): View {
  return compute('copysign', dtype, dtype, x, flagView(true));
}

/** One operation's values, element for element after broadcasting. */
export interface Evidence {
  readonly inputs: readonly View[];
  readonly result: View;
  /** The elements that were masked or left out. */
  readonly ignored: View | null;
  /** Where the true result is infinite, as for a divisor of 0. */
  readonly poles?: () => View;
  /** The result once more, computed in a wider dtype. */
  readonly recomputed: (wide: DType) => View;
  /** For an operation that can underflow: where its true result is known not to be 0. */
  readonly nonzero?: () => View;
  /** The default is 'unlessExact'. */
  readonly underflows?: Underflow;
}

export function auditResult(operation: string, evidence: Evidence): void {
  const { inputs, result, ignored, poles, recomputed, nonzero } = evidence;
  const { dtype } = result;
  if (!isInexact(dtype)) return;
  const wide = promote(dtype, partOf(dtype).itemsize < 8 ? NUMERIC.float64 : NUMERIC.longdouble);
  // A format without infinities hides an overflow behind NaN or its largest number.
  const shown = dtype.type.format?.hasInfinity ? result : recomputed(wide);
  const isInfinite = (): View => {
    const infinite = inAnyPart('isinf', [shown]);
    return shown === result ? infinite : either(infinite, overflowsIn(shown, dtype));
  };
  const fromFinite = (): View => not(inAnyPart('notFinite', inputs));
  const found = (...conditions: View[]): boolean => anyTrue(conditions.reduce(both), ignored);
  const underflows = (isNonzero: () => View): boolean => {
    if (!found(isTiny(result, dtype), fromFinite())) return false;
    if (evidence.underflows === 'always')
      return found(isTiny(result, dtype), fromFinite(), isNonzero());
    const truer = recomputed(wide);
    const lost = either(test('notEqual', wide, truer, result), both(not(result), isNonzero()));
    return found(isTiny(truer, dtype), fromFinite(), lost);
  };
  report(operation, {
    divide: poles && (() => found(isInfinite(), fromFinite(), poles())),
    over: () => found(isInfinite(), fromFinite(), not(poles?.() ?? flagView(false))),
    under: nonzero && (() => underflows(nonzero)),
    invalid: () => found(inAnyPart('isnan', [shown]), not(inAnyPart('isnan', inputs))),
  });
}

function toIntegerTests(from: View, to: DType, ignored: View | null): FlagTests {
  return { invalid: () => anyTrue(outsideRange(from, to), ignored) };
}

/** Where a real float, once truncated, is no value of the integer dtype `to`. */
export function outsideRange(from: View, to: DType): View {
  const exact = exactFor(from.dtype);
  const [min, max] = integerRange(to);
  const [low, below, beyond] = [min, min - 1n, max + 1n].map((bound) => scalarView(exact, bound));
  // min - 1 may round to min, which is in range.
  const isAbove = either(test('less', exact, below, from), test('equal', exact, low, from));
  return not(both(isAbove, test('less', exact, from, beyond)));
}

/** Where a finite real number is too large for the real float dtype `to`. */
export function overflowsIn(from: View, to: DType): View {
  const spilled = copyOf(from, to, 'K', 'spill');
  return both(inAnyPart('notFinite', [spilled]), not(inAnyPart('notFinite', [from])));
}

function toFloatTests(from: View, to: DType, ignored: View | null): FlagTests {
  const exact = exactFor(from.dtype, to);
  const changes = (): View => test('notEqual', exact, from, copyOf(from, to));
  const losesInfinity = !to.type.format?.hasInfinity && isInexact(from.dtype);
  return {
    over: () => anyTrue(overflowsIn(from, to), ignored),
    under: () => anyTrue(both(isTiny(from, to), changes()), ignored),
    invalid: () => losesInfinity && anyTrue(test('isinf', exact, from), ignored),
  };
}

/** Reports what the casts of these innermost fields raise, once for all. Nothing is written. */
export function auditCasts(operation: string, leaves: readonly Transfer[]): void {
  const all = leaves.flatMap(({ from, to: { dtype }, where }) => {
    if (!isNumeric(from.dtype) || from.dtype.type === dtype.type) return [];
    const ignored = where && not(where);
    const parts = partsOf(from).slice(0, dtype.kind === 'c' ? 2 : 1);
    if (isInexact(dtype))
      return parts.map((part) => toFloatTests(part, partOf(dtype).native, ignored));
    return isInteger(dtype) && isInexact(from.dtype)
      ? [toIntegerTests(parts[0], dtype, ignored)]
      : [];
  });
  const inAny = (flag: keyof FlagTests) => (): boolean => all.some((tests) => tests[flag]?.());
  report(operation, { over: inAny('over'), under: inAny('under'), invalid: inAny('invalid') });
}
