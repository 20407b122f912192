/** Medians and quantiles. A series is sorted once, and a window is a Fenwick tree of its ranks. */
import { NUMERIC } from '../../../dtype/dtype.js';
import { NAT } from '../../../scalar/time.js';
import { arithmeticFor } from '../arithmetic.js';
import { sortedPositions } from '../order/merge-sort.js';
import { CHUNK } from '../stream/stream.js';
import type { Work } from '../stream/work.js';
import type { WindowRequest } from './request.js';
import { clamped, forEachSeries, getterOf, isVoid, type Series } from './series.js';

type Value = number | bigint;

/** A `share` of the way from `low` to `high`, from the nearer end, as NumPy goes. */
function between(low: Value, high: Value, share: number): Value {
  if (typeof low === 'number' && typeof high === 'number') {
    const span = high - low;
    if (!Number.isFinite(span)) return low * (1 - share) + high * share;
    return share < 0.5 ? low + span * share : high - span * (1 - share);
  }
  const [from, to] = [BigInt(low), BigInt(high)];
  const part = (of: number): bigint => BigInt(Math.trunc(Number(to - from) * of));
  return share < 0.5 ? from + part(share) : to - part(1 - share);
}

function halfway(low: Value, high: Value): Value {
  return typeof low === 'number' ? (low + Number(high)) / 2 : (low + BigInt(high)) / 2n;
}

/** The rank, from 0, of member number `index`. */
function memberOf(tree: Int32Array, index: number): number {
  let [rank, rest] = [0, index];
  for (let step = 2 ** (31 - Math.clz32(tree.length)); step >= 1; step /= 2) {
    if (rank + step < tree.length && tree[rank + step] <= rest) rest -= tree[(rank += step)];
  }
  return rank;
}

function* slideOne(
  request: WindowRequest,
  placeFor: (count: number) => number,
  { length, at, put, startOf, stopOf, isDue }: Series<Value>,
): Work {
  const { dtype } = arithmeticFor(request.dtype);
  const Integers = dtype.kind === 'u' ? BigUint64Array : BigInt64Array;
  const values: Record<number, Value> = new (dtype.kind === 'f' ? Float64Array : Integers)(length);
  const [MASKED, VOID] = [-1, -2];
  const ranks = new Int32Array(length);
  for (let place = 0; place < length; place++) {
    const value = at(place);
    if (value === null) ranks[place] = MASKED;
    else if (isVoid(value, request)) ranks[place] = VOID;
    // Any other stays 0, and so -0 counts as 0.
    else if (value) values[place] = value;
    if (isDue()) yield CHUNK;
  }
  const order = yield* sortedPositions(
    length,
    (a, b) => Number(values[a] > values[b]) - Number(values[a] < values[b]),
  );
  for (let rank = 0; rank < length; rank++) {
    ranks[order[rank]] ||= rank + 1;
    if (isDue()) yield CHUNK;
  }

  const tree = new Int32Array(length + 1);
  let [start, stop, count, voids] = [0, 0, 0, 0];
  const change = (place: number, step: number): void => {
    if (ranks[place] !== MASKED) count += step;
    if (ranks[place] === VOID) voids += step;
    for (let i = ranks[place]; i > 0 && i <= length; i += i & -i) tree[i] += step;
  };
  const result = (): Value => {
    if (voids > 0) return dtype.kind === 'f' ? NaN : NAT;
    const wanted = clamped(placeFor(count), 0, count - 1);
    const index = Math.floor(wanted);
    const low = values[order[memberOf(tree, index)]];
    if (wanted === index) return low;
    const high = values[order[memberOf(tree, index + 1)]];
    return request.kernel === 'median' ? halfway(low, high) : between(low, high, wanted - index);
  };
  for (let place = 0; place < length; place++) {
    for (const [first, end] = [startOf(place), stopOf(place)]; stop < end || start !== first;) {
      if (stop < end) change(stop++, 1);
      else if (start < first) change(start++, -1);
      else change(--start, 1);
      if (isDue()) yield CHUNK;
    }
    put(place, count < Math.max(request.minCount, 1) ? null : result());
    if (isDue()) yield CHUNK;
  }
}

export function slideRanks(request: WindowRequest): Work {
  const { kernel, parameters, dtype } = request;
  const listed = kernel === 'quantile' && parameters && getterOf(parameters, NUMERIC.float64);
  const placeFor = (count: number): number => (listed ? listed(count - 1) : (count - 1) / 2);
  return forEachSeries<Value>(request, arithmeticFor(dtype).dtype, (series) =>
    slideOne(request, placeFor, series),
  );
}
