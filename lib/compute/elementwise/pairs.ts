/** Functions with two results, each from a pass of its own. */
import { REAL } from '../../backend/fallback/maps/rows.js';
import { requireCast } from '../../dtype/casting.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { broadcastView } from '../../memory/layout.js';
import { type Argument, isWeak, operandIn } from '../../operand/arguments.js';
import { assign } from '../../operand/assign.js';
import { requireUnmasked } from '../../operand/masks.js';
import type { Operand, Target } from '../../operand/operand.js';
import { checkOutShape } from '../../operand/result.js';
import { copyOf } from '../../operand/transfer.js';
import { commonShape } from '../../support/shape.js';
import { chooseLoop, type UfuncSettings } from './apply.js';
import { applyUfunc } from './dispatch.js';
import { type Loop, loopRule } from './loops.js';
import { runLoop, type RunSettings } from './run.js';
import { ufuncOf } from './table.js';

export interface PairSettings extends Omit<UfuncSettings, 'out'> {
  readonly outs: readonly (Target | null)[];
}

type Pass = (inputs: readonly Operand[], layout: Omit<RunSettings, 'out'>) => Operand;

/** Both results are whole before either is written: an `out` may be an input, and either may throw. */
function runPair(
  name: string,
  passes: readonly Pass[],
  operands: readonly Operand[],
  { outs, where, order, casting = 'same_kind' }: PairSettings,
): Operand[] {
  const targets = outs.flatMap((out) => out?.operand ?? []);
  const shape = commonShape([...operands, ...targets].map((operand) => operand.shape));
  const spread = operands.map((operand) => operand.map((view) => broadcastView(view, shape)));
  const results = passes.map((pass, i) => {
    const out = outs[i];
    const inputs = out?.operand.mask ? spread.map((operand) => operand.withMask()) : spread;
    const result = pass(inputs, { where, order });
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
  const names = ['floorDivide', 'remainder'] as const;
  const spans = args.filter((arg): arg is Operand => !isWeak(arg) && arg.dtype.kind === 'm');
  if (spans.length === 2) {
    const passes = names.map(
      (name): Pass =>
        (inputs, layout) =>
          applyUfunc(name, inputs, layout),
    );
    return runPair('divmod', passes, spans, settings);
  }
  const loop = chooseLoop('divmod', ufuncOf('floorDivide').loop, args, settings);
  const passes = names.map(
    (kernel): Pass =>
      (inputs, layout) =>
        runLoop('divmod', ufuncOf(kernel), { ...loop, kernel }, inputs, layout),
  );
  return runPair(
    'divmod',
    passes,
    args.map((arg) => operandIn(loop.dtype, arg)),
    settings,
  );
}

export function frexp([x]: readonly Argument[], settings: PairSettings): Operand[] {
  const mantissas = chooseLoop('frexp', loopRule('frexpMantissa', 'floated', REAL), [x], settings);
  const exponents: Loop = { ...mantissas, kernel: 'frexpExponent', result: NUMERIC.int32 };
  const passes = [mantissas, exponents].map(
    (loop): Pass =>
      (inputs, layout) =>
        runLoop('frexp', {}, loop, inputs, layout),
  );
  return runPair('frexp', passes, [operandIn(mantissas.dtype, x)], settings);
}
