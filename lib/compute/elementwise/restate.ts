/** Calls that another kernel answers better, or that no kernel can take as they are. */
import type { MapKernel } from '../../backend/fallback/maps/table.js';
import { integerRange } from '../../dtype/casting.js';
import { type DType, isInteger, NUMERIC } from '../../dtype/dtype.js';
import { broadcastView, partsOf } from '../../memory/layout.js';
import { flagView } from '../../operand/allocate.js';
import { type Argument, isWeak, operandIn } from '../../operand/arguments.js';
import { isNegative } from '../../operand/integers.js';
import { both, either, not, test } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { numericCast } from '../../scalar/numeric-cast.js';
import { type Loop, loopIn, type Restated } from './loops.js';

/** The magnitude of a complex number is the hypotenuse of its parts. */
export function complexMagnitude(
  { dtype, result }: Loop,
  [z]: readonly Argument[],
): Restated | null {
  if (dtype.kind !== 'c') return null;
  const { data, mask } = operandIn(dtype, z);
  const [re, im] = partsOf(data);
  return [loopIn(result, 'hypot'), [new Operand(re, mask), new Operand(im)]];
}

const SIMPLE_POWERS = new Map<unknown, MapKernel>([
  [-1, 'reciprocal'],
  [0.5, 'sqrt'],
  [1, 'positive'],
  [2, 'square'],
]);

/** As in NumPy, a few scalar exponents have kernels that are exact and far faster. */
export function simplePower(
  { dtype }: Loop,
  [base, exponent]: readonly Argument[],
): Restated | null {
  const kernel = dtype.kind === 'f' ? SIMPLE_POWERS.get(exponent) : undefined;
  return kernel ? [loopIn(dtype, kernel), [operandIn(dtype, base)]] : null;
}

function isOutOfRange(arg: Argument, dtype: DType): boolean {
  if (typeof arg === 'object' || !isInteger(dtype)) return false;
  const [min, max] = integerRange(dtype);
  return arg < min || arg > max;
}

/** Whether a scalar would saturate, become NaN or lose its sign in a float without infinities. */
export function isBeyondFormat(arg: Argument, dtype: DType): boolean {
  if (typeof arg === 'object' || dtype.type.format?.hasInfinity !== false) return false;
  const stored = numericCast(NUMERIC.float64, dtype, 'spill')(arg) as number;
  return Number.isNaN(stored) || (arg < 0 && stored > 0);
}

/** Whether x is above y, where one is uint64 and the other signed. */
function isAbove(x: Operand, y: Operand): Operand {
  const asUnsigned = test('less', NUMERIC.uint64, y.data, x.data);
  const flags =
    x.dtype.kind === 'i'
      ? both(asUnsigned, not(isNegative(x.data)))
      : either(asUnsigned, isNegative(y.data));
  return new Operand(flags, x.mask && broadcastView(x.mask, flags.shape));
}

/**
 * Restates a comparison that the common dtype would get wrong: of a scalar beyond the array's range,
 * or of int64 and uint64. Two flags that say "is above the other" are in the order of the integers.
 */
export function exactComparison(loop: Loop, args: readonly Argument[]): Restated | null {
  const [a, b] = args;
  const ofFlags = (flags: Operand[]): Restated => [{ ...loop, dtype: NUMERIC.uint8 }, flags];
  if (typeof a !== 'object' && typeof b !== 'object') {
    if (typeof a === 'number' && typeof b === 'number') return null;
    if (Number.isNaN(a) || Number.isNaN(b)) return null;
    return ofFlags([a > b, b > a].map((flag) => new Operand(flagView(flag))));
  }
  if (args.some((arg) => isOutOfRange(arg, loop.dtype))) {
    const { float32 } = NUMERIC;
    const bounded = args.map((arg) => (isWeak(arg) ? Number(arg) * Infinity : arg));
    return [{ ...loop, dtype: float32 }, bounded.map((arg) => operandIn(float32, arg))];
  }
  if (args.some((arg) => isBeyondFormat(arg, loop.dtype))) {
    const { float64 } = NUMERIC;
    return [{ ...loop, dtype: float64 }, args.map((arg) => operandIn(float64, arg))];
  }
  if (isWeak(a) || isWeak(b) || isInteger(loop.dtype)) return null;
  return isInteger(a.dtype) && isInteger(b.dtype) ? ofFlags([isAbove(a, b), isAbove(b, a)]) : null;
}
