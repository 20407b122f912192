/** Functions with two results, each from a pass of its own. */
import { assign } from '../assign.js';
import { requireCast } from '../../dtype/casting.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { commonShape } from '../../support/shape.js';
import { broadcastView } from '../layout.js';
import { requireUnmasked } from '../masks.js';
import type { Operand, Target } from '../operand.js';
import { checkOutShape } from '../result.js';
import { copyOf } from '../transfer.js';
import { chooseLoop, type UfuncSettings } from './apply.js';
import { type Argument, operandIn } from './arguments.js';
import { runLoop } from './run.js';
import { UFUNCS } from './table.js';
import { type Behaviour, type Loop, onRealFloats } from './ufunc.js';

export interface PairSettings extends Omit<UfuncSettings, 'out'> {
  readonly outs: readonly (Target | null)[];
}

/** Both results are whole before either is written: an `out` may be an input, and either may throw. */
function runPair(
  name: string,
  passes: readonly (readonly [Behaviour, Loop])[],
  args: readonly Argument[],
  { outs, where, order, casting = 'same_kind' }: PairSettings,
): Operand[] {
  const operands = args.map((arg) => operandIn(passes[0][1].dtype, arg));
  const targets = outs.flatMap((out) => out?.operand ?? []);
  const shape = commonShape([...operands, ...targets].map((operand) => operand.shape));
  const spread = operands.map((operand) => operand.map((view) => broadcastView(view, shape)));
  const results = passes.map(([behaviour, loop], i) => {
    const out = outs[i];
    const inputs = out?.operand.mask ? spread.map((operand) => operand.withMask()) : spread;
    const result = runLoop(name, behaviour, loop, inputs, { where, order });
    if (out === null) return result;
    checkOutShape(out, result.shape);
    requireCast(`a result of ${name}`, result.dtype, out.operand.dtype, casting);
    if (out.operand.mask === null) requireUnmasked('an NDArray', result);
    return result;
  });
  const selected = where && targets.length > 0 ? copyOf(where) : null;
  return results.map((result, i) => {
    const out = outs[i];
    if (out) assign(out, result, selected);
    return out?.operand ?? result;
  });
}

export function divmod(args: readonly Argument[], settings: PairSettings): Operand[] {
  const { floorDivide, remainder } = UFUNCS;
  const loop = chooseLoop('divmod', floorDivide.loop, args, settings);
  // The quotients raise every flag that the remainders would, but for that of a float over 0.
  const ofRemainders = { ...remainder, poles: undefined };
  const passes = [
    [floorDivide, loop],
    [ofRemainders, { ...loop, kernel: 'remainder' }],
  ] as const;
  return runPair('divmod', passes, args, settings);
}

export function frexp(args: readonly Argument[], settings: PairSettings): Operand[] {
  const loop = chooseLoop('frexp', onRealFloats('frexpMantissa'), args, settings);
  const exponents: Loop = { ...loop, kernel: 'frexpExponent', result: NUMERIC.int32 };
  return runPair(
    'frexp',
    [
      [{}, loop],
      [{}, exponents],
    ],
    args,
    settings,
  );
}
