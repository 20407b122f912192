/** Chooses the loop of an elementwise function for its arguments, and runs it. */
import type { UfuncName } from '../../backend/fallback/maps/table.js';
import { type Casting, promote, promoteWeak, requireCast } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import {
  type Argument,
  commonDType,
  isWeak,
  operandIn,
  sharedScalarView,
  weakKindOf,
} from '../../operand/arguments.js';
import type { Operand } from '../../operand/operand.js';
import { typeError } from '../../support/errors.js';
import type { Loop, LoopRule } from './loops.js';
import { exactComparison } from './restate.js';
import { runLoop, type RunSettings } from './run.js';
import { ufuncOf } from './table.js';
import { warnOfWrap, watchFor } from './wrapping.js';

export interface UfuncSettings extends RunSettings {
  /** The dtype to compute in. */
  readonly dtype?: DType | null;
  readonly casting?: Casting;
}

/** A real result of complex inputs, as `absolute` has, comes from the complex dtype of its width. */
function loopGiving(wanted: DType, rule: LoopRule, common: DType): Loop | null {
  const isPart = common.kind === 'c' && wanted.kind === 'f';
  const whole = isPart ? rule(promote(wanted, NUMERIC.complex64)) : null;
  return whole?.result === wanted ? whole : rule(wanted);
}

export function chooseLoop(
  name: string,
  rule: LoopRule,
  args: readonly Argument[],
  settings: UfuncSettings,
): Loop {
  const { dtype: wanted = null, casting = 'same_kind', out } = settings;
  const common = commonDType(args);
  const natural = rule(common, args);
  // `dtype` names the result, which for a predicate says nothing of the inputs.
  const loop =
    wanted === null || natural?.result === wanted
      ? natural
      : loopGiving(wanted.native, rule, common);
  if (loop === null || (wanted && loop.result.kind !== 'b' && loop.result.type !== wanted.type)) {
    throw typeError('DTYPE', `${name} does not take dtype ${(wanted ?? common).toString()}`);
  }
  // Logical functions take the truth of anything, which no casting rule would allow.
  if (loop !== natural || loop.dtype.kind !== 'b') {
    for (const arg of args) {
      const from = isWeak(arg) ? promoteWeak(loop.dtype, weakKindOf(arg)) : arg.dtype;
      if (from !== loop.dtype) requireCast(`an input of ${name}`, from, loop.dtype, casting);
    }
  }
  if (out) requireCast(`the result of ${name}`, loop.result, out.operand.dtype, casting);
  return loop;
}

export function applyToNumbers(
  name: UfuncName,
  given: readonly Argument[],
  settings: UfuncSettings = {},
): Operand {
  const ufunc = ufuncOf(name);
  const args = ufunc.swapsInputs ? given.toReversed() : given;
  const chosen = chooseLoop(name, ufunc.loop, args, settings);
  const isExact = ufunc.compares && (settings.dtype?.kind ?? 'b') === 'b';
  const restated = (isExact ? exactComparison : ufunc.restate)?.(chosen, args);
  const [loop, operands] = restated ?? [
    chosen,
    args.map((arg) => operandIn(chosen.dtype, arg, sharedScalarView)),
  ];
  const { unbounded } = ufunc;
  const watch = unbounded ? watchFor(loop.dtype, args) : null;
  const result = runLoop(name, ufunc, loop, operands, settings, watch);
  if (unbounded && watch) warnOfWrap(name, unbounded, loop.dtype, args, watch);
  return result;
}
