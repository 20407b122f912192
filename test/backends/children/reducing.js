/** What the other scripts of this folder share. */
import { currentBackend, Memory, NUMERIC, View } from '#internals';
import { reduceCall } from '../support/calls.js';

/** A view of `array`, with strides in items. */
export function strided(array, dtype, shape, steps) {
  const strides = steps.map((step) => step * dtype.itemsize);
  return new View(Memory.over(array.buffer), dtype, shape, strides, 0);
}

/** Reduces the last axis of a view of one or two. */
export function reduced(kernel, data, mask = null) {
  const kept = data.shape.slice(0, -1);
  const results = new Float64Array(kept[0] ?? 1);
  const out = strided(
    results,
    NUMERIC.float64,
    kept,
    kept.map(() => 1),
  );
  currentBackend().reduce(reduceCall(kernel, data, out, mask));
  return results;
}

export function sumOfOnes(count) {
  return reduced('sum', strided(Float64Array.of(1), NUMERIC.float64, [count], [0]))[0];
}
