/** The series of a request one by one, and where their windows lie. */
import { type DType, NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { type Cast, numericCast } from '../../../scalar/numeric-cast.js';
import { codecOf, type Numeric } from '../../../scalar/numeric-codec.js';
import { NAT } from '../../../scalar/time.js';
import { CHUNK, flattened } from '../stream/stream.js';
import type { Work } from '../stream/work.js';
import type { WindowRequest } from './request.js';

const { bool, float64 } = NUMERIC;

/** Its places count from 0. Null stands for a masked element. */
export interface Series<T = Numeric> {
  readonly length: number;
  readonly at: (place: number) => T | null;
  readonly put: (place: number, result: T | null) => void;
  /** The window of a place is [startOf, stopOf). */
  readonly startOf: (place: number) => number;
  readonly stopOf: (place: number) => number;
  /** Counts an element, and tells when a chunk of them is done. */
  readonly isDue: () => boolean;
}

function offsetsOf(view: View): (index: number) => number {
  const { shape, strides, offset } = flattened(view);
  return (index) => {
    let [at, rest] = [offset, index];
    for (let axis = shape.length - 1; axis > 0; rest = Math.floor(rest / shape[axis--]))
      at += (rest % shape[axis]) * strides[axis];
    return at + rest * (strides[0] ?? 0);
  };
}

const castOf = (from: DType, to: DType): Cast =>
  from.type === to.type ? (x) => x : numericCast(from, to, 'default');

/** Gives single elements, cast to `through` and from there to `to`. */
export function getterOf<T = number>(view: View, through: DType, to = through): (i: number) => T {
  const [{ bytes }, codec, offsetOf] = [view.memory, codecOf(view.dtype), offsetsOf(view)];
  const [first, second] = [castOf(view.dtype, through), castOf(through, to)];
  return (index) => second(first(codec.read(bytes, offsetOf(index)))) as T;
}

function setterOf(view: View, from: DType): (index: number, value: Numeric) => void {
  const [{ bytes }, codec, offsetOf] = [view.memory, codecOf(view.dtype), offsetsOf(view)];
  const cast = castOf(from, view.dtype);
  return (index, value) => codec.write(bytes, offsetOf(index), cast(value));
}

/** Whether a value is NaN or NaT. */
export function isVoid(value: Numeric, { hasNaT }: WindowRequest): boolean {
  return Number.isNaN(value) || (hasNaT && value === NAT);
}

/** NaN gives `least`. */
export const clamped = (x: number, least: number, most: number): number =>
  x > least ? Math.min(x, most) : least;

function* maskAll({ length, put, isDue }: Series): Work {
  for (let place = 0; place < length; place++) {
    put(place, null);
    if (isDue()) yield CHUNK;
  }
}

/** Runs `kernel` on each series, whose values are of `dtype`, and whose results of `resultType`. */
export function* forEachSeries<T>(
  request: WindowRequest,
  dtype: DType,
  kernel: (series: Series<T>) => Work,
  resultType = dtype,
): Work {
  const { outer, length, inner, input, out, before, after } = request;
  if (out.data.size === 0) return;
  const [isMasked, orderAt, boundAt, spanAt] = [
    input.mask,
    request.order,
    request.bounds,
    request.spans,
  ].map((view) => view && getterOf(view, float64));
  const valueAt = getterOf<T>(input.data, request.dtype, dtype);
  const [setValue, setFlag] = [
    setterOf(out.data, resultType),
    out.mask && setterOf(out.mask, bool),
  ];
  const zero = castOf(bool, resultType)(0);
  let handled = 0;
  const isDue = (): boolean => ++handled % CHUNK === 0;

  const seriesOf = (line: number, column: number, begin: number, end: number): Series<T> => {
    const rowOf = (place: number): number =>
      line * length + (orderAt ? clamped(orderAt(begin + place), 0, length - 1) : begin + place);
    return {
      length: end - begin,
      isDue,
      at(place) {
        const index = rowOf(place) * inner + column;
        return isMasked?.(index) ? null : valueAt(index);
      },
      put(place, result) {
        const index = rowOf(place) * inner + column;
        setValue(index, (result as Numeric | null) ?? zero);
        setFlag?.(index, Number(result === null));
      },
      startOf: (place) =>
        Math.max(place - (spanAt ? clamped(spanAt(rowOf(place)) - 1, 0, before) : before), 0),
      stopOf: (place) => Math.min(place + after + 1, end - begin),
    };
  };

  const groups = request.bounds ? request.bounds.size - 1 : 1;
  for (let group = 0, begin = 0; group <= groups; group++) {
    const end = boundAt && group < groups ? clamped(boundAt(group + 1), begin, length) : length;
    const run = group < groups ? kernel : (maskAll as unknown as typeof kernel);
    for (let i = 0; end > begin && i < outer * inner; i++)
      yield* run(seriesOf(Math.floor(i / inner), i % inner, begin, end));
    begin = end;
    if (isDue()) yield CHUNK;
  }
}
