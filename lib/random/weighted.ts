/** Positions drawn with given probabilities. */
import { typedArrayOf } from '../array/bytes.js';
import { operandBehind } from '../array/values/nesting.js';
import { NUMERIC } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';
import { firstElement } from '../operand/allocate.js';
import { folded } from '../operand/kernels.js';
import { copyOf } from '../operand/transfer.js';
import { rangeError } from '../support/errors.js';
import { sameShape, type Shape, showShape } from '../support/shape.js';
import { drawnDoubles, toReals } from './samples.js';
import { stream } from './stream.js';

/** The option `p`, only to be read. Its sum may miss 1 by the square root of its dtype's epsilon. */
export function checkWeights(p: unknown, count: number): Float64Array {
  const data = toReals('p', p);
  if (!sameShape(data.shape, [count]))
    throw rangeError('SHAPE', `p must have shape [${count}], got ${showShape(data.shape)}`);
  const fold = (kernel: 'sum' | 'min'): number =>
    firstElement(folded({ data, mask: null }, { kernel, dtype: data.dtype, axes: [0] })) as number;
  const bits = operandBehind(p)?.dtype.type.format?.mantissaBits ?? Infinity;
  const tolerance = Math.sqrt(Math.max(2 ** -bits, Number.EPSILON));
  const sum = fold('sum');
  if (!(Math.abs(sum - 1) <= tolerance))
    throw rangeError('VALUE', `p must add up to 1, got a sum of ${sum}`);
  if (fold('min') < 0) throw rangeError('VALUE', `p must not be negative, got ${fold('min')}`);
  return typedArrayOf(data, true) as Float64Array;
}

/** Running totals that end at exactly 1. */
function thresholdsOf(weights: Float64Array): Float64Array {
  const totals = weights.slice();
  for (let i = 1; i < totals.length; i++) totals[i] += totals[i - 1];
  const whole = totals[totals.length - 1];
  for (let i = 0; i < totals.length; i++) totals[i] /= whole;
  return totals;
}

/** The first position whose threshold is above `fraction`. */
function positionOf(thresholds: Float64Array, fraction: number): number {
  let low = 0;
  for (let left = thresholds.length; left > 1;) {
    const half = left >>> 1;
    // A product, since the processor could not predict a branch.
    low += half * Number(thresholds[low + half - 1] <= fraction);
    left -= half;
  }
  return low;
}

function fillWithRepeats(found: Float64Array, weights: Float64Array): void {
  const [twister, thresholds] = [stream(), thresholdsOf(weights)];
  for (let i = 0; i < found.length; i++) found[i] = positionOf(thresholds, twister.fraction());
}

/** Each round draws as many as are missing, and those that it finds lose their weight. */
function fillWithoutRepeats(found: Float64Array, given: Float64Array): void {
  const weights = given.slice();
  const possible = weights.reduce((count, weight) => count + Number(weight > 0), 0);
  if (possible < found.length) {
    const problem = `p allows only ${possible} items, and size asks for ${found.length}`;
    throw rangeError('ARGUMENT', `${problem} without replacement`);
  }
  for (let count = 0; count < found.length;) {
    const drawn = found.subarray(count);
    fillWithRepeats(drawn, weights);
    for (const position of drawn) {
      if (weights[position] > 0) found[count++] = position;
      weights[position] = 0;
    }
  }
}

/** Positions as int64. */
export function weightedPositions(shape: Shape, weights: Float64Array, replace: boolean): View {
  const fill = replace ? fillWithRepeats : fillWithoutRepeats;
  return copyOf(
    drawnDoubles(shape, (found) => fill(found, weights)),
    NUMERIC.int64,
  );
}
