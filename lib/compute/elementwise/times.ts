/** Elementwise functions of datetimes and timedeltas, as functions of their counts. */
import type { UfuncName } from '../../backend/fallback/maps/table.js';
import { requireCast } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isText, isTime, timeDType } from '../../dtype/families.js';
import { commonStep } from '../../dtype/time-steps.js';
import type { View } from '../../memory/view.js';
import { scalarView } from '../../operand/allocate.js';
import { type Argument, isWeak, weakKindOf } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { outsideRange } from '../../operand/float-audit.js';
import { isWatched } from '../../operand/float-status.js';
import { either, not, test } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { countsOf, isNaT, patched } from '../../operand/times/nat.js';
import {
  comparable,
  Counts,
  isBeyond,
  LARGEST_COUNT,
  refuseBeyond,
} from '../../operand/times/range.js';
import { blend, copyOf } from '../../operand/transfer.js';
import { roughly } from '../../operand/wide-integers.js';
import { NAT } from '../../scalar/time.js';
import { applyToNumbers } from './apply.js';
import { ufuncOf } from './table.js';

const { float64, int64 } = NUMERIC;

/** 'M' and 'm' for times, 'i' for integers and bools, 'f' for floats. */
function sortOf({ kind }: DType): string {
  return 'bu'.includes(kind) ? 'i' : kind;
}

/** Beside a datetime, text stands for one. */
function toOperand(arg: Argument, besideDatetime: boolean): Operand {
  if (isWeak(arg)) {
    const dtype = { i: int64, f: float64, c: NUMERIC.complex128 }[weakKindOf(arg)];
    return new Operand(scalarView(dtype, arg));
  }
  return besideDatetime && isText(arg.dtype) ? cast(arg, timeDType('M', null)) : arg;
}

/** The operands as counts of their common step, where any of them is NaT, and that step's dtypes. */
function measured(
  name: string,
  operands: readonly Operand[],
): [Counts[], View, (kind: 'M' | 'm') => DType] {
  const step = operands.map(({ dtype }) => dtype.step).reduce(commonStep);
  const counts = operands.map((operand) => {
    const { dtype } = operand;
    const common = isTime(dtype) ? timeDType(dtype.kind, step) : int64;
    requireCast(`an input of ${name}`, dtype, common, 'same_kind');
    return new Counts(operand, common);
  });
  return [
    counts,
    counts.flatMap(({ nat }) => nat ?? []).reduce(either),
    (kind) => timeDType(kind, step),
  ];
}

/** What does not count in a result: what is masked, what comes of NaT, and what is not selected. */
const ignoredIn = ({ liveMask }: Operand, nat: View, where: View | null): View | null =>
  unionOf(nat, liveMask, where && not(where));

/** The kind of time that each function gives for the sorts of its inputs, if it goes by counts alone. */
const BY_COUNTS: Readonly<Partial<Record<UfuncName, Partial<Record<string, 'M' | 'm'>>>>> = {
  add: { Mm: 'M', mM: 'M', Mi: 'M', iM: 'M', mm: 'm', mi: 'm', im: 'm' },
  subtract: { Mm: 'M', Mi: 'M', MM: 'm', mm: 'm', mi: 'm', im: 'm' },
  multiply: { mi: 'm', im: 'm' },
  maximum: { MM: 'M', mm: 'm', mi: 'm', im: 'm' },
  minimum: { MM: 'M', mm: 'm', mi: 'm', im: 'm' },
  negative: { m: 'm' },
  positive: { m: 'm' },
  absolute: { m: 'm' },
  sign: { m: 'm' },
};

/** Whether the call is a sum, a difference or a multiple of times that gives a time of `kind`. */
export function totalsTo(kind: string, name: UfuncName, args: readonly Argument[]): boolean {
  const kinds = args.map((arg) => (isWeak(arg) || !isTime(arg.dtype) ? '' : arg.dtype.kind));
  if (name === 'multiply') return kinds.join('') === kind;
  return (name === 'add' || name === 'subtract') && BY_COUNTS[name]?.[kinds.join('')] === kind;
}

/** A timedelta times or over a float, rounded toward zero. NaN, infinity and a divisor of 0 give NaT. */
function scaled(
  name: 'multiply' | 'divide',
  operands: readonly Operand[],
  where: View | null,
): Operand {
  const [time, { data: scale }] = isTime(operands[0].dtype) ? operands : operands.toReversed();
  const dtype = time.dtype.native;
  const exact = applyToNumbers(name, operands.map(countsOf), { dtype: float64 });
  const unscaled = test('notFinite', float64, scale);
  const nat = either(isNaT(time.data), name === 'divide' ? either(unscaled, not(scale)) : unscaled);
  const counts = copyOf(exact.data, int64);
  const isLost = either(outsideRange(exact.data, int64), isNaT(counts));
  // A masked quotient is also masked where it overflows, as one of numbers is.
  refuseBeyond(name, dtype, isLost, ignoredIn(exact, nat, where));
  return patched(new Operand(counts, exact.mask), either(isNaT(time.data), isLost), NAT, dtype);
}

function quotient(
  name: UfuncName,
  sorts: string,
  operands: readonly Operand[],
  where: View | null,
): Operand | null {
  if (sorts === 'mf') return name === 'remainder' ? null : scaled('divide', operands, where);
  if (sorts !== 'mm' && (sorts !== 'mi' || name === 'remainder')) return null;
  const [counts, nat, dtypeOf] = measured(name, operands);
  const isRatio = sorts === 'mm' && name === 'divide';
  const [dividend, b] = counts.map((each, i) => {
    if (each.fits) return each.wrapped;
    if (isRatio) return new Operand(each.wide().estimate, each.wrapped.mask);
    // The cast names the time that is out of range.
    return countsOf(cast(operands[i], dtypeOf('m')));
  });
  // NaT is the lowest count, which over -1 would be reported as an overflow.
  const a = isWatched()
    ? patched(cast(dividend, dividend.dtype), counts[0].nat as View, 1)
    : dividend;
  if (isRatio) return patched(applyToNumbers(name, [a, b]), nat, Number.NaN);
  if (sorts === 'mm' && name === 'floorDivide')
    return patched(applyToNumbers(name, [a, b]), nat, 0);
  // As in NumPy, a timedelta over an integer rounds toward zero, under either name.
  const result =
    name === 'remainder'
      ? applyToNumbers(name, [a, b])
      : applyToNumbers('floorDivide', [
          applyToNumbers('subtract', [a, applyToNumbers('fmod', [a, b])]),
          b,
        ]);
  return patched(result, either(nat, not(b.data)), NAT, dtypeOf('m'));
}

/** Whether every result of a function of BY_COUNTS is sure to be a count of time. */
function staysInRange(name: UfuncName, counts: readonly Counts[]): boolean {
  if (!ufuncOf(name).unbounded) return counts.every(({ fits }) => fits);
  const [a, b] = counts.map((each) => each.bound());
  return (name === 'multiply' ? a * b : a + b) <= LARGEST_COUNT;
}

/** The low bits of a function of BY_COUNTS. */
function wrappedResult(name: UfuncName, counts: readonly Counts[], isInRange: boolean): Operand {
  const inputs = counts.map(({ wrapped }) => wrapped);
  const result = applyToNumbers(name, inputs);
  if (isInRange || (name !== 'maximum' && name !== 'minimum')) return result;
  const { data: takesSecond } = applyToNumbers(
    name === 'maximum' ? 'less' : 'greater',
    comparable(counts),
  );
  blend(result.data, takesSecond, inputs[1].data, inputs[0].data);
  return result;
}

/** Null if the function does not take these inputs. Only what `where` selects must be in range. */
export function applyToTimes(
  name: UfuncName,
  args: readonly Argument[],
  where: View | null = null,
): Operand | null {
  const hasDatetime = args.some((arg) => !isWeak(arg) && arg.dtype.kind === 'M');
  const operands = args.map((arg) => toOperand(arg, hasDatetime));
  const sorts = operands.map(({ dtype }) => sortOf(dtype)).join('');
  if (name === 'divide' || name === 'floorDivide' || name === 'remainder')
    return quotient(name, sorts, operands, where);
  if (name === 'multiply' && (sorts === 'mf' || sorts === 'fm'))
    return scaled(name, operands, where);

  const kind = BY_COUNTS[name]?.[sorts];
  const compares = ufuncOf(name).compares && ['MM', 'mm', 'mi', 'im'].includes(sorts);
  const classifies = name === 'isnan' || name === 'isinf' || name === 'isfinite';
  if (!kind && !compares && !classifies) return null;
  const [counts, nat, dtypeOf] = measured(name, operands);
  if (!kind)
    return patched(
      applyToNumbers(name, comparable(counts)),
      nat,
      name === 'notEqual' || name === 'isnan',
    );
  const isInRange = staysInRange(name, counts);
  const result = wrappedResult(name, counts, isInRange);
  if (!isInRange) {
    const estimate = roughly(name, ...counts.map((each) => each.wide().estimate));
    refuseBeyond(
      name,
      dtypeOf(kind),
      isBeyond({ low: result.data, estimate }),
      ignoredIn(result, nat, where),
    );
  }
  return patched(result, nat, NAT, dtypeOf(kind));
}
