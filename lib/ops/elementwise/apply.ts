/** Chooses the loop of an elementwise function for its arguments, and runs it. */
import type { View } from '../../backend/view.js';
import { type Casting, integerRange, promoteWeak, requireCast } from '../../dtype/casting.js';
import { type DType, isInteger, NUMERIC } from '../../dtype/dtype.js';
import { typeError } from '../../support/errors.js';
import { scalarView } from '../allocate.js';
import { both, either, not, test } from '../kernels.js';
import { broadcastView } from '../layout.js';
import { Operand } from '../operand.js';
import { type Argument, commonDType, isWeak, operandIn, weakKindOf } from './arguments.js';
import { runLoop, type RunSettings } from './run.js';
import { type UfuncName, UFUNCS } from './table.js';
import type { Loop, Ufunc } from './ufunc.js';

export interface UfuncSettings extends RunSettings {
  /** The dtype to compute in. */
  readonly dtype?: DType | null;
  readonly casting?: Casting;
}

export function chooseLoop(
  name: string,
  rule: Ufunc['loop'],
  args: readonly Argument[],
  settings: UfuncSettings,
): Loop {
  const { dtype: wanted = null, casting = 'same_kind', out } = settings;
  const natural = wanted === null || wanted.kind === 'b' ? rule(commonDType(args)) : null;
  // For a predicate, bool names the result and says nothing of the inputs.
  const loop = wanted === null || natural?.result === wanted ? natural : rule(wanted.native);
  if (loop === null || (wanted && loop.result.kind !== 'b' && loop.dtype.type !== wanted.type)) {
    throw typeError(
      'DTYPE',
      `${name} does not take dtype ${(wanted ?? commonDType(args)).toString()}`,
    );
  }
  // Logical functions take the truth of anything, which no casting rule would allow.
  if (loop !== natural || loop.dtype.kind !== 'b') {
    for (const arg of args) {
      const from = isWeak(arg) ? promoteWeak(loop.dtype, weakKindOf(arg)) : arg.dtype;
      requireCast(`an input of ${name}`, from, loop.dtype, casting);
    }
  }
  if (out) requireCast(`the result of ${name}`, loop.result, out.operand.dtype, casting);
  return loop;
}

function isOutOfRange(arg: Argument, dtype: DType): boolean {
  if (typeof arg === 'object' || !isInteger(dtype)) return false;
  const [min, max] = integerRange(dtype);
  return arg < min || arg > max;
}

/**
 * Restates a comparison of integers that no dtype holds, as one of floats with the same answer:
 * a scalar beyond the array's range, or int64 beside uint64.
 */
function exactComparison(args: readonly Argument[], loop: Loop): Operand[] | null {
  const { float64, uint64, int8 } = NUMERIC;
  if (args.some((arg) => isOutOfRange(arg, loop.dtype))) {
    return args.map((arg) =>
      operandIn(float64, isOutOfRange(arg, loop.dtype) ? Number(arg) * Infinity : arg),
    );
  }
  const [a, b] = args;
  if (isWeak(a) || isWeak(b) || isInteger(loop.dtype) || !isInteger(a.dtype) || !isInteger(b.dtype))
    return null;
  const isNegative = ({ data }: Operand): View => test('less', float64, data, scalarView(int8, 0));
  // Each side becomes "is above the other", and the two flags are in the same order as a and b.
  const isAbove = (x: Operand, y: Operand): Operand => {
    const asUnsigned = both(test('less', uint64, y.data, x.data), not(isNegative(x)));
    const flags = either(asUnsigned, isNegative(y));
    return new Operand(flags, x.mask && broadcastView(x.mask, flags.shape));
  };
  return [isAbove(a, b), isAbove(b, a)];
}

export function applyToNumbers(
  name: UfuncName,
  given: readonly Argument[],
  settings: UfuncSettings = {},
): Operand {
  const ufunc: Ufunc = UFUNCS[name];
  const args = ufunc.swapsInputs ? given.toReversed() : given;
  const loop = chooseLoop(name, ufunc.loop, args, settings);
  const restated = ufunc.compares && !settings.dtype ? exactComparison(args, loop) : null;
  if (restated)
    return runLoop(name, ufunc, { ...loop, dtype: NUMERIC.float64 }, restated, settings);
  const operands = args.map((arg) => operandIn(loop.dtype, arg));
  return runLoop(name, ufunc, loop, operands, settings);
}
