/** Elementwise functions of any dtype: each kind goes its own way from here. */
import type { UfuncName } from '../../backend/fallback/maps/table.js';
import { mapElements } from '../../backend/values/elements.js';
import { castingOf, requireCast } from '../../dtype/casting.js';
import { type DType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isTime } from '../../dtype/families.js';
import type { View } from '../../memory/view.js';
import { zeroedView } from '../../operand/allocate.js';
import { type Argument, isWeak } from '../../operand/arguments.js';
import { assign, cast } from '../../operand/assign.js';
import { test } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { checkOutShape } from '../../operand/result.js';
import { isNaT } from '../../operand/times/nat.js';
import { typeError } from '../../support/errors.js';
import { commonShape } from '../../support/shape.js';
import { applyToNumbers, type UfuncSettings } from './apply.js';
import { compareRecords } from './records.js';
import { ufuncOf } from './table.js';
import { applyToTimes, totalsTo } from './times.js';
import { applyToValues } from './values.js';

const isNumber = (arg: Argument): boolean => !(arg instanceof Operand) || isNumeric(arg.dtype);

function computed(
  name: UfuncName,
  args: readonly Argument[],
  settings: UfuncSettings,
): Operand | null {
  const dtypes = args.flatMap((arg) => (isWeak(arg) ? [] : arg.dtype));
  if (dtypes.some(({ members }) => members)) {
    const [a, b] = args;
    if ((name !== 'equal' && name !== 'notEqual') || isWeak(a) || isWeak(b)) return null;
    return compareRecords(a, b, name === 'notEqual', (x, y) => applyUfunc('equal', [x, y]));
  }
  const takesTimes = dtypes.some(isTime) && !dtypes.some(({ kind }) => kind === 'O');
  return (takesTimes ? applyToTimes : applyToValues)(name, args, settings.where ?? null);
}

/** A new result of times or objects, masked where it is not finite, as one of numbers would be. */
function withinDomain({ data, dtype, shape, liveMask }: Operand): Operand {
  let flags: View;
  if (dtype.kind === 'O') {
    flags = zeroedView(NUMERIC.bool, shape);
    mapElements(flags, [data], {}, (x) => typeof x === 'number' && !Number.isFinite(x));
  } else flags = isTime(dtype) ? isNaT(data) : test('notFinite', NUMERIC.float64, data);
  return new Operand(data, unionOf(flags, liveMask));
}

/** Puts a new result where `out`, `where` and `order` want it. */
function placed(
  name: string,
  result: Operand,
  { out, where = null, order, casting = 'same_kind' }: UfuncSettings,
): Operand {
  if (!out && !where) return order === 'F' ? cast(result, result.dtype, order) : result;
  const shape = commonShape([result.shape, where?.shape ?? [], out?.operand.shape ?? []]);
  const target = out ?? {
    operand: result.withData(zeroedView(result.dtype, shape)),
    hardMask: false,
  };
  checkOutShape(target, shape);
  requireCast(`the result of ${name}`, result.dtype, target.operand.dtype, casting);
  assign(target, result, where);
  return target.operand;
}

/** The arguments in the dtype that the caller asked for. A time is asked for only of times. */
function inDType(
  name: UfuncName,
  args: readonly Argument[],
  wanted: DType,
  { casting = 'same_kind' }: UfuncSettings,
): Argument[] {
  return args.map((arg) => {
    if (isWeak(arg) || (isTime(wanted) && arg.dtype.kind !== wanted.kind)) return arg;
    requireCast(`an input of ${name}`, arg.dtype, wanted, casting);
    // A total keeps the finer unit of its terms, and is rounded once.
    const waits = totalsTo(wanted.kind, name, args) && castingOf(arg.dtype, wanted) === 'same_kind';
    return waits || arg.dtype.equals(wanted) ? arg : cast(arg, wanted);
  });
}

export function applyUfunc(
  name: UfuncName,
  given: readonly Argument[],
  settings: UfuncSettings = {},
): Operand {
  const { dtype = null } = settings;
  if (given.every(isNumber) && (dtype === null || isNumeric(dtype)))
    return applyToNumbers(name, given, settings);
  let args = given;
  if (name.startsWith('logical')) args = inDType(name, args, NUMERIC.bool, { casting: 'unsafe' });
  else if (dtype !== null && dtype.kind !== 'b') args = inDType(name, args, dtype, settings);
  if (args.every(isNumber)) return applyToNumbers(name, args, settings);
  let result = computed(name, args, settings);
  if (result === null) {
    const inputs = args.map((arg) => (isWeak(arg) ? 'a number' : arg.dtype.toString()));
    throw typeError('DTYPE', `${name} does not take ${inputs.join(' and ')}`);
  }
  if (dtype?.step && result.dtype.kind === dtype.kind && !result.dtype.equals(dtype.native))
    result = cast(result, dtype.native);
  if (ufuncOf(name).hasDomain && (result.mask || settings.out?.operand.mask))
    result = withinDomain(result);
  return placed(name, result, settings);
}
