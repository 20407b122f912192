/** Elementwise functions of datetimes and timedeltas, as functions of their counts. */
import type { View } from '../../backend/view.js';
import { requireCast } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { isText, isTime, timeDType } from '../../dtype/families.js';
import { commonStep } from '../../dtype/time-steps.js';
import { NAT } from '../../scalar/time.js';
import { scalarView } from '../allocate.js';
import { cast } from '../assign.js';
import { applyToNumbers } from '../elementwise/apply.js';
import { type Argument, isWeak, weakKindOf } from '../elementwise/arguments.js';
import { type UfuncName, UFUNCS } from '../elementwise/table.js';
import { outsideRange } from '../float-audit.js';
import { isWatched } from '../float-status.js';
import { either, not } from '../kernels.js';
import { Operand } from '../operand.js';
import { copyOf } from '../transfer.js';
import { countsOf, isNaT, patched } from './nat.js';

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
): [Operand[], View, (kind: 'M' | 'm') => DType] {
  const step = operands.map(({ dtype }) => dtype.step).reduce(commonStep);
  const counts = operands.map((operand) => {
    const { dtype } = operand;
    const common = isTime(dtype) ? timeDType(dtype.kind, step) : int64;
    requireCast(`an input of ${name}`, dtype, common, 'same_kind');
    return countsOf(dtype.native.equals(common) ? operand : cast(operand, common));
  });
  const times = counts.filter((_, i) => isTime(operands[i].dtype));
  return [
    counts,
    times.map(({ data }) => isNaT(data)).reduce(either),
    (kind) => timeDType(kind, step),
  ];
}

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

/** A timedelta times or over a float, rounded toward zero. What is not finite is NaT. */
function scaled(name: 'multiply' | 'divide', operands: readonly Operand[], time: Operand): Operand {
  const exact = applyToNumbers(name, operands.map(countsOf), { dtype: float64 });
  const isLost = either(isNaT(time.data), outsideRange(exact.data, int64));
  return patched(
    new Operand(copyOf(exact.data, int64), exact.mask),
    isLost,
    NAT,
    time.dtype.native,
  );
}

function quotient(name: UfuncName, sorts: string, operands: readonly Operand[]): Operand | null {
  if (sorts === 'mf') return name === 'remainder' ? null : scaled('divide', operands, operands[0]);
  if (sorts !== 'mm' && (sorts !== 'mi' || name === 'remainder')) return null;
  const [[dividend, b], nat, dtypeOf] = measured(name, operands);
  // NaT is the lowest count, which over -1 would be reported as an overflow.
  const a = isWatched() ? patched(cast(dividend, int64), isNaT(dividend.data), 1) : dividend;
  if (sorts === 'mm' && name === 'divide')
    return patched(applyToNumbers(name, [a, b]), nat, Number.NaN);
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

/** Null if the function does not take these inputs. */
export function applyToTimes(name: UfuncName, args: readonly Argument[]): Operand | null {
  const hasDatetime = args.some((arg) => !isWeak(arg) && arg.dtype.kind === 'M');
  const operands = args.map((arg) => toOperand(arg, hasDatetime));
  const sorts = operands.map(({ dtype }) => sortOf(dtype)).join('');
  if (name === 'divide' || name === 'floorDivide' || name === 'remainder')
    return quotient(name, sorts, operands);
  if (name === 'multiply' && (sorts === 'mf' || sorts === 'fm'))
    return scaled(name, operands, operands[sorts.indexOf('m')]);

  const kind = BY_COUNTS[name]?.[sorts];
  const compares = 'compares' in UFUNCS[name] && ['MM', 'mm', 'mi', 'im'].includes(sorts);
  const classifies = name === 'isnan' || name === 'isinf' || name === 'isfinite';
  if (!kind && !compares && !classifies) return null;
  const [counts, nat, dtypeOf] = measured(name, operands);
  const result = applyToNumbers(name, counts);
  return kind
    ? patched(result, nat, NAT, dtypeOf(kind))
    : patched(result, nat, name === 'notEqual' || name === 'isnan');
}
