/** Fills runs of masked elements from the valid ones beside them. */
import { NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { numericCast } from '../../scalar/numeric-cast.js';
import { codecOf, type Numeric } from '../../scalar/numeric-codec.js';
import { NAT } from '../../scalar/time.js';
import { type Arithmetic, arithmeticFor } from './arithmetic.js';
import { copy } from './copy.js';
import { itemMover } from './stream/items.js';
import { CHUNK, flattened } from './stream/stream.js';
import type { Work } from './stream/work.js';

/** In the order of the C++ enum. */
export const FILL_METHODS = ['forward', 'backward', 'linear'] as const;

export interface FillGapsRequest {
  readonly method: (typeof FILL_METHODS)[number];
  /** The most elements of a gap to fill. 'linear' leaves a longer gap as it is. */
  readonly limit: number;
  /** In C order the elements are [outer][length][inner], and series run along `length`. */
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
  /** Changed in place, as is the mask. 'linear' takes real floats, or int64 as counts of time. */
  readonly data: View;
  readonly mask: View;
  /**
   * If given, it is first copied to the data and the mask, which must be packed, aligned, of its dtype
   * and without objects or swapped bytes. It does not go with `order`.
   */
  readonly source: { readonly data: View; readonly mask: View } | null;
  /**
   * If given, series `g` has the places `order[bounds[g]]` up to `order[bounds[g + 1]]`, and any
   * others stay as they are. Both hold native integers of 32 or 64 bits.
   */
  readonly order: View | null;
  readonly bounds: View | null;
  /**
   * For 'linear', a coordinate for each place, listed as `order` lists them and rising in each
   * series: native float64, or int64 whose differences are unsigned. Null spaces them equally.
   */
  readonly x: View | null;
}

/** Gives the byte offset of the element at a C-order position. */
function locatorOf(view: View): (index: number) => number {
  const { shape, strides, offset } = flattened(view);
  return (index) => {
    let [at, rest] = [offset, index];
    for (let axis = shape.length - 1; axis > 0; rest = Math.floor(rest / shape[axis--]))
      at += (rest % shape[axis]) * strides[axis];
    return at + rest * (strides[0] ?? 0);
  };
}

function elementReaderOf(view: View): (index: number) => Numeric {
  const [{ bytes }, codec, locate] = [view.memory, codecOf(view.dtype), locatorOf(view)];
  return (index) => codec.read(bytes, locate(index));
}

/** From the valid neighbour before an element to it, to the neighbour after, and between those two. */
type Offsets = readonly [own: number, width: number, rest: number];

/** The steps of NumPy's `interp`. */
function between(math: Arithmetic, before: Numeric, after: Numeric, offsets: Offsets): Numeric {
  const [own, width, rest] = offsets.map((offset) => math.of(offset));
  const slope = math.divide(math.subtract(after, before), width);
  let value = math.add(math.multiply(slope, own), before);
  if (math.isNaN(value)) value = math.subtract(after, math.multiply(slope, rest));
  return math.isNaN(value) && math.equal(before, after) ? before : value;
}

/** The nearest count of time. Only the distance goes through a double, so a late date loses nothing. */
function timeBetween(before: bigint, after: bigint, [own, width]: Offsets): bigint {
  if (before === NAT || after === NAT) return NAT;
  const span = before < after ? after - before : before - after;
  const share = Math.round(Number(span) * (own / width));
  const step = share >= 0 && share < Number(span) ? BigInt(share) : span;
  return before < after ? before + step : before - step;
}

function distanceIn(x: View | null): (from: number, to: number) => number {
  if (x === null) return (from, to) => to - from;
  const read = elementReaderOf(x);
  if (x.dtype.kind === 'f') return (from, to) => (read(to) as number) - (read(from) as number);
  return (from, to) => Number(BigInt.asUintN(64, (read(to) as bigint) - (read(from) as bigint)));
}

/** Fills one element. All three are places in a series, and `at` gives their byte offsets. */
type Filler = (at: (place: number) => number, place: number, before: number, after: number) => void;

function fillerOf({ method, data, x }: FillGapsRequest): Filler {
  if (method !== 'linear') {
    const move = itemMover(data, data);
    return (at, place, before, after) => move(at(method === 'forward' ? before : after), at(place));
  }
  const [{ bytes }, codec, math] = [data.memory, codecOf(data.dtype), arithmeticFor(data.dtype)];
  const [distance, round] = [distanceIn(x), numericCast(math.dtype, data.dtype)];
  const valueAt = (before: Numeric, after: Numeric, offsets: Offsets): Numeric => {
    if (offsets[2] === 0) return after;
    if (offsets[0] === 0) return before;
    return math.dtype === NUMERIC.int64
      ? timeBetween(before as bigint, after as bigint, offsets)
      : between(math, before, after, offsets);
  };
  return (at, place, before, after) => {
    const offsets: Offsets = [
      distance(before, place),
      distance(before, after),
      distance(place, after),
    ];
    const [from, to] = [codec.read(bytes, at(before)), codec.read(bytes, at(after))];
    codec.write(bytes, at(place), round(valueAt(from, to, offsets)));
  };
}

/** The places that the method fills, of a gap from `begin` to `end` in a series from `first` to `stop`. */
function fillable(
  { method, limit }: FillGapsRequest,
  [begin, end]: readonly number[],
  [first, stop]: readonly number[],
): [number, number] {
  if (method === 'backward') return [end < stop ? Math.max(begin, end - limit) : end, end];
  if (method === 'forward') return [begin, begin > first ? Math.min(end, begin + limit) : begin];
  return [begin, begin > first && end < stop && end - begin <= limit ? end : begin];
}

export function* fillGaps(request: FillGapsRequest): Work {
  const { outer, length, inner, data, mask, source, order, bounds } = request;
  if (data.size === 0) return;
  if (source) {
    for (const part of ['data', 'mask'] as const)
      yield* copy([{ from: source[part], to: request[part], where: null }], 1, 'default');
  }
  const [flags, fill] = [mask.memory.bytes, fillerOf(request)];
  const [dataAt, flagAt] = [locatorOf(data), locatorOf(mask)];
  const rowOf = order ? elementReaderOf(order) : (place: number): number => place;
  const boundOf = bounds ? elementReaderOf(bounds) : (group: number): number => group * length;
  const groups = bounds ? bounds.size - 1 : 1;
  let handled = 0;

  function* fillSeries(origin: number, series: readonly [number, number]): Work {
    const indexOf = (place: number): number => origin + Number(rowOf(place)) * inner;
    const at = (place: number): number => dataAt(indexOf(place));
    for (let begin = series[0], end = begin; end <= series[1]; end++) {
      if (++handled % CHUNK === 0) yield CHUNK;
      if (end < series[1] && flags.getUint8(flagAt(indexOf(end)))) continue;
      const [first, stop] = fillable(request, [begin, end], series);
      for (let place = first; place < stop; place++) {
        fill(at, place, begin - 1, end);
        flags.setUint8(flagAt(indexOf(place)), 0);
        if (++handled % CHUNK === 0) yield CHUNK;
      }
      begin = end + 1;
    }
  }

  for (let line = 0; line < outer * inner; line++) {
    const origin = (line - (line % inner)) * length + (line % inner);
    for (let group = 0; group < groups; group++)
      yield* fillSeries(origin, [Number(boundOf(group)), Number(boundOf(group + 1))]);
  }
}
