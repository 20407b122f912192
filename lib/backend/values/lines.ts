import type { View } from '../../memory/view.js';
import { lineLength } from '../fallback/stream/stream.js';
import { forEachElement, type Skipping } from './elements.js';
import type { ValueFunction } from './functions.js';

/** What a line has come to so far. */
export interface Running {
  value: unknown;
  /** Where in the line the value last changed. */
  position: number;
}

/**
 * Folds the elements of each line, which is the last `lineAxes` axes, from first to last. `step`
 * sees the total after each. A line with no element is left out of the result.
 */
export function foldElements(
  view: View,
  lineAxes: number,
  skipping: Skipping,
  combine: ValueFunction,
  step?: (total: unknown, position: number) => void,
): Map<number, Running> {
  const length = lineLength(view, lineAxes);
  const lines = new Map<number, Running>();
  forEachElement(view, skipping, (element, at) => {
    const [line, position] = [Math.floor(at / length), at % length];
    const before = lines.get(line);
    const value = before ? combine(before.value, element) : element;
    if (!before || !Object.is(value, before.value)) lines.set(line, { value, position });
    step?.(value, at);
  });
  return lines;
}
