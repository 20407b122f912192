/**
 * Warns when integers wrap beside a `number`: a gain of 2.0 is an integer to JavaScript, so it keeps
 * the array's dtype where 2.5 would not. Results grow steadily away from some input, so the kernel
 * need only report the extremes of what it read.
 */
import { isInJob } from '../../backend/current.js';
import type { Unbounded } from '../../backend/fallback/maps/rows.js';
import type { Watch } from '../../backend/types.js';
import { integerRange } from '../../dtype/casting.js';
import { type DType, isInteger, NUMERIC } from '../../dtype/dtype.js';
import { Memory } from '../../memory/memory.js';
import { View } from '../../memory/view.js';
import type { Argument } from '../../operand/arguments.js';
import { hasWarned, warnOnce } from '../../support/warnings.js';

const BYTES = new ArrayBuffer(16);
const [SIGNED, UNSIGNED] = [NUMERIC.int64, NUMERIC.uint64].map(
  (dtype) => new View(Memory.over(BYTES), dtype, [2], [8], 0),
);
const EXTREMES = { i: new BigInt64Array(BYTES), u: new BigUint64Array(BYTES) };

/** What the kernel should watch, if the call is one of integers and a `number`. */
export function watchFor(dtype: DType, [a, b]: readonly Argument[]): Watch | null {
  const input = typeof b === 'number' ? 0 : typeof a === 'number' ? 1 : -1;
  if (input < 0 || !isInteger(dtype) || hasWarned('INTEGER_WRAP') || isInJob()) return null;
  return { input, extremes: dtype.kind === 'u' ? UNSIGNED : SIGNED };
}

function fits(operation: Unbounded, a: bigint | number, b: bigint | number, dtype: DType): boolean {
  const estimate = (operation as unknown as (a: number, b: number) => number)(Number(a), Number(b));
  const half = 2 ** (8 * dtype.itemsize - 1);
  // Most results are far from the limits, and bigints would slow a small call.
  if (estimate < half / 2 && estimate > (dtype.kind === 'u' ? half / 2 ** 48 : -half / 2))
    return true;
  if (!(Math.abs(estimate) <= 4 * half)) return false;
  const [exact, [min, max]] = [operation(BigInt(a), BigInt(b)), integerRange(dtype)];
  return min <= exact && exact <= max;
}

/** Call it once the kernel has run with `watch`. */
export function warnOfWrap(
  name: string,
  operation: Unbounded,
  dtype: DType,
  args: readonly Argument[],
  { input }: Watch,
): void {
  const extremes = EXTREMES[dtype.kind as 'i' | 'u'];
  if (extremes[0] > extremes[1]) return;
  const scalar = args[1 - input] as number;
  for (let i = 0; i < 2; i++) {
    const [a, b] = input === 0 ? [extremes[i], scalar] : [scalar, extremes[i]];
    if (fits(operation, a, b, dtype)) continue;
    warnOnce(
      'INTEGER_WRAP',
      `${name}(${a}, ${b}) wrapped around in ${dtype.name}, since a whole number keeps the dtype of ` +
        `an integer array. Pass { dtype: 'float64' } for the true result, or the bigint ` +
        `${BigInt(scalar)}n if it is meant to wrap.`,
    );
  }
}
