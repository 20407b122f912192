/** clip and round. */
import { integerRange, requireCast } from '../../dtype/casting.js';
import { type DType, isInexact, isInteger, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { axesInOrder, partsOf } from '../../memory/layout.js';
import { scalarView, unwrittenView } from '../../operand/allocate.js';
import {
  type Argument,
  commonDType,
  isWeak,
  operandIn,
  weakKindOf,
} from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { Operand, type Target } from '../../operand/operand.js';
import { deliver } from '../../operand/result.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { typeError } from '../../support/errors.js';
import { applyToNumbers, chooseLoop, type UfuncSettings } from './apply.js';
import { applyUfunc } from './dispatch.js';
import { type Loop, loopRule } from './loops.js';
import { runLoop } from './run.js';

/** An integer bound beyond the range of `dtype`, on the side where it clips nothing, as its limit. */
function withinRange(bound: Argument, dtype: DType, side: 'min' | 'max'): Argument {
  if (typeof bound === 'object' || !isInteger(dtype) || weakKindOf(bound) !== 'i') return bound;
  const [min, max] = integerRange(dtype);
  if (side === 'min') return bound < min ? min : bound;
  return bound > max ? max : bound;
}

export function clip(
  a: Argument,
  min: Argument | null,
  max: Argument | null,
  settings: UfuncSettings,
): Operand {
  const given = [a, min, max].filter((arg) => arg !== null);
  if (given.some((arg) => !isWeak(arg) && !isNumeric(arg.dtype))) {
    const raised = min === null ? a : applyUfunc('maximum', [a, min]);
    return applyUfunc('minimum', [raised, max ?? raised], settings);
  }
  const dtype = settings.dtype ?? commonDType(given);
  const low = min === null ? a : withinRange(min, dtype, 'min');
  if (max === null) return applyToNumbers('maximum', [a, low], settings);
  const high = withinRange(max, dtype, 'max');
  if (min === null) return applyToNumbers('minimum', [a, high], settings);
  const loop = chooseLoop(
    'clip',
    loopRule('clip', 'same', { instead: { b: 'clip' } }),
    [a, low, high],
    settings,
  );
  const operands = [a, low, high].map((arg) => operandIn(loop.dtype, arg));
  return runLoop('clip', {}, loop, operands, settings);
}

function roundedIntegers(a: Operand, decimals: number): [Loop, Operand] {
  const dtype = a.dtype.kind === 'u' ? NUMERIC.uint64 : NUMERIC.int64;
  const step = 10n ** BigInt(Math.min(Math.max(-decimals, 0), 20));
  // A step of 0 gives 0, the only multiple that fits if the step itself does not.
  const stored = scalarView(dtype, step > integerRange(dtype)[1] ? 0 : step);
  const result = a.dtype.native;
  const loop: Loop =
    decimals < 0
      ? { kernel: 'roundToMultiple', dtype, result }
      : { kernel: 'multiply', dtype: result, result };
  return [loop, new Operand(stored)];
}

function roundedFloats(a: Operand, decimals: number): [Loop, Operand] {
  const result = a.dtype.native;
  // The formats that NumPy lacks are too coarse to hold powers of ten.
  const dtype = result.type.isNumPy ? result : NUMERIC.float64;
  const digits = Math.min(Math.abs(decimals), 9999);
  const power = dtype === NUMERIC.longdouble ? `1e${digits}` : Number(`1e${digits}`);
  const kernel = decimals < 0 ? 'roundToMultiple' : 'roundToFraction';
  return [{ kernel, dtype, result }, new Operand(scalarView(dtype, power))];
}

/** Complex numbers are rounded part by part. */
function roundedComplexes(a: Operand, decimals: number): Operand {
  const data = unwrittenView(a.dtype.native, a.shape, axesInOrder(a.data, 'K'));
  const targets = partsOf(data);
  for (const [i, part] of partsOf(a.data).entries())
    transfer(targets[i], round(new Operand(part, a.mask), decimals, null).data);
  return a.withData(data, a.liveMask && copyOf(a.liveMask));
}

export function round(a: Operand, decimals: number, out: Target | null): Operand {
  const { dtype } = a;
  if (!isNumeric(dtype)) throw typeError('DTYPE', `round does not take dtype ${dtype.toString()}`);
  if (dtype.kind === 'b') return round(cast(a, NUMERIC.float16), decimals, out);
  if (decimals === 0 && isInexact(dtype)) return applyToNumbers('rint', [a], { out });
  if (out) requireCast('the result of round', dtype, out.operand.dtype, 'same_kind');
  if (dtype.kind === 'c') return deliver(roundedComplexes(a, decimals), out);
  const [loop, scale] = (isInexact(dtype) ? roundedFloats : roundedIntegers)(a, decimals);
  return runLoop('round', { rounds: true }, loop, [a, scale], { out });
}
