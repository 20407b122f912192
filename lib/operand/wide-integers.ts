/**
 * Integers that may not fit 64 bits. Arithmetic that wraps gives their low bits, and the same
 * arithmetic in float64 tells how often it wrapped. Together they are exact up to about 2^110.
 */
import type { MapKernel } from '../backend/fallback/maps/table.js';
import { NUMERIC } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';
import { scalarView } from './allocate.js';
import { calculate } from './integers.js';
import { compute } from './kernels.js';

const { float64, int64 } = NUMERIC;

export interface WideIntegers {
  readonly low: View;
  readonly estimate: View;
}

/** Runs a kernel in float64. */
export function roughly(kernel: MapKernel, ...inputs: (View | number)[]): View {
  const views = inputs.map((x) => (typeof x === 'number' ? scalarView(float64, x) : x));
  return compute(kernel, float64, float64, ...views);
}

/** How many times each has gone round 2^64, as float64: 0 where it fits. */
export function wrapsOf({ low, estimate }: WideIntegers): View {
  return roughly('rint', roughly('divide', roughly('subtract', estimate, low), 2 ** 64));
}

/** Far more than the estimate of a mean of int64 can be off by. */
const MARGIN = 2 ** 20;

/** Sums of `counts` int64 terms each, over those counts, rounded toward zero. No terms give 0. */
export function meansOf({ low, estimate }: WideIntegers, counts: View): View {
  const mean = roughly('divide', estimate, counts);
  // Most of the mean. What it leaves of the sum is small, and has the sign of the sum.
  const bulk = compute('subtract', float64, int64, mean, roughly('clip', mean, -MARGIN, MARGIN));
  const rest = calculate('subtract', low, calculate('multiply', bulk, counts));
  const whole = calculate('subtract', rest, calculate('fmod', rest, counts));
  return calculate('add', bulk, calculate('floorDivide', whole, counts));
}
