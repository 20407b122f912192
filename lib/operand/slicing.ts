/** Basic indexing: integers, slices, an ellipsis and new axes. It always gives a view. */
import { pickAlong, sliceAxis, withNewAxes } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { rangeError, show } from '../support/errors.js';
import { checkInteger, refuseOptions } from '../support/options.js';

type Bound = number | bigint | null;

function checkBound(name: string, value: unknown): number | null {
  return value === undefined || value === null ? null : checkInteger(name, value);
}

/** A range of indices, as Python's `slice`. Null stands for a part that is left out. */
export class Slice {
  /** The first index. A negative one counts from the end. */
  readonly start: number | null;
  /** The index that ends the range, and is not in it. */
  readonly stop: number | null;
  /** The distance between indices. A negative one runs backwards. */
  readonly step: number | null;

  /** @internal */
  constructor(start: unknown, stop: unknown, step: unknown) {
    this.start = checkBound('start', start);
    this.stop = checkBound('stop', stop);
    this.step = checkBound('step', step);
    if (this.step === 0) throw rangeError('INDEX', 'the step of a slice must not be 0');
    Object.freeze(this);
  }

  /** As it would be written in an index: '1:5:2'. */
  toString(): string {
    refuseOptions('toString', arguments[0]);
    return `${this.start ?? ''}:${this.stop ?? ''}${this.step === null ? '' : `:${this.step}`}`;
  }

  /** @internal The first index, the number of indices and their distance, on an axis of `extent`. */
  resolve(extent: number): [start: number, count: number, step: number] {
    const step = this.step ?? 1;
    const [least, most] = step > 0 ? [0, extent] : [-1, extent - 1];
    const place = (bound: number | null, otherwise: number): number =>
      bound === null
        ? otherwise
        : Math.min(Math.max(bound < 0 ? bound + extent : bound, least), most);
    const start = place(this.start, step > 0 ? least : most);
    const stop = place(this.stop, step > 0 ? most : least);
    return [start, Math.max(Math.ceil((stop - start) / step), 0), step];
  }
}

/** A slice for `index` and `set`. As in Python, a lone argument is the stop. */
export function slice(stop: Bound): Slice;
export function slice(start: Bound, stop: Bound, step?: Bound): Slice;
export function slice(...bounds: (Bound | undefined)[]): Slice {
  refuseOptions('slice', bounds[3]);
  const [start, stop, step] = bounds.length === 1 ? [null, ...bounds] : bounds;
  return new Slice(start, stop, step);
}

/** In an index, adds an axis of length 1. */
export const newaxis = null;

export type BasicIndex = number | Slice | '...' | null;

const SLICE_TEXT = /^\s*([+-]?\d+)?\s*:\s*([+-]?\d+)?\s*(?::\s*([+-]?\d+)?\s*)?$/;

export function parseSlice(text: string): Slice | '...' {
  if (text === '...') return text;
  const parts = SLICE_TEXT.exec(text);
  if (parts === null) {
    const expected = "a slice such as '1:5:2', or '...' (for a field, call field(name))";
    throw rangeError('INDEX', `a string in an index must be ${expected}, got ${show(text)}`);
  }
  const [start, stop, step] = parts.slice(1).map((part?: string) => part && Number(part));
  return new Slice(start, stop, step);
}

/** An index as a position from 0. Negative ones count from the end. */
export function checkIndex(value: unknown, extent: number, axis: number): number {
  if (!Number.isInteger(value) && typeof value !== 'bigint') {
    throw rangeError('INDEX', `the index for axis ${axis} must be an integer, got ${show(value)}`);
  }
  const index = Number(value);
  if (index < -extent || index >= extent) {
    throw rangeError(
      'INDEX',
      `index ${index} is out of bounds for axis ${axis} of length ${extent}`,
    );
  }
  return index < 0 ? index + extent : index + 0;
}

/** How many axes an ellipsis stands for, when the other items use up `used` of them. */
export function axesLeft(items: readonly unknown[], used: number, ndim: number): number {
  if (items.indexOf('...') !== items.lastIndexOf('...')) {
    throw rangeError('INDEX', "an index may have only one '...'");
  }
  if (used <= ndim) return ndim - used;
  throw rangeError('INDEX', `too many indices: the array has ${ndim} dimensions, got ${used}`);
}

export function indexView(view: View, items: readonly BasicIndex[]): View {
  const used = items.filter((item) => item !== null && item !== '...').length;
  const skipped = axesLeft(items, used, view.ndim);
  let result = view;
  let [axis, source] = [0, 0];
  for (const item of items) {
    if (item === null) result = withNewAxes(result, axis++, [1]);
    else if (item === '...') [axis, source] = [axis + skipped, source + skipped];
    else if (item instanceof Slice)
      result = sliceAxis(result, axis++, ...item.resolve(view.shape[source++]));
    else result = pickAlong(result, axis, checkIndex(item, view.shape[source], source++));
  }
  return result;
}
