/**
 * A window is split at a pivot. The elements before it are folded backward, the others forward, and
 * the two states give the result. So nothing is ever taken out of a state, and leaves no trace.
 */
import { type DType, NUMERIC } from '../../../dtype/dtype.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import { arithmeticFor } from '../arithmetic.js';
import { CHUNK } from '../stream/stream.js';
import type { Work } from '../stream/work.js';
import type { WindowRequest } from './request.js';
import { forEachSeries, isVoid, type Series } from './series.js';

interface Counted {
  readonly count: number;
}

interface Statistic<State extends Counted, T> {
  readonly dtype: DType;
  readonly empty: State;
  add(state: State, value: T): State;
  result(a: State, b: State): T;
}

type Total<T> = Statistic<Counted & { readonly total: T }, T>;

function sum(dtype: DType): Total<Numeric> {
  const math = arithmeticFor(dtype);
  return {
    dtype: math.dtype,
    empty: { count: 0, total: math.of(0) },
    add: ({ count, total }, value) => ({ count: count + 1, total: math.add(total, value) }),
    result: (a, b) => math.add(a.total, b.total),
  };
}

const floatSum = sum(NUMERIC.float64) as Total<number>;
const tally: Total<number> = { ...floatSum, result: (a, b) => a.count + b.count };
const mean: Total<number> = {
  ...floatSum,
  result: (a, b) => (a.total + b.total) / (a.count + b.count),
};

type Moments = Readonly<Record<'count' | 'center' | 'drift' | 'squares', number>>;

const RECENTER_EVERY = 32;

function recentered(state: Moments, center: number): Moments {
  const shift = state.center - center;
  const drift = state.drift + state.count * shift;
  return {
    count: state.count,
    center,
    drift,
    squares: state.squares + shift * (state.drift + drift),
  };
}

function varianceOf(larger: Moments, smaller: Moments, ddof: number): number {
  const moved = recentered(smaller, larger.center);
  const [n, drift] = [larger.count + moved.count, larger.drift + moved.drift];
  const scaled = n * (larger.squares + moved.squares) - drift * drift;
  if (scaled >= 0) return scaled / (n * (n - ddof));
  // Squares have underflowed or overflowed, or a value is not finite.
  if (scaled < 0) return 0;
  return Number.isFinite(drift) ? Infinity : NaN;
}

/**
 * Sums of the distances from a center, and of their squares. The center is the first value, and
 * then a recent mean, so neither a large mean nor an outlier makes the two cancel by much.
 */
function spread({ kernel, ddof }: WindowRequest): Statistic<Moments, number> {
  return {
    dtype: NUMERIC.float64,
    empty: { count: 0, center: 0, drift: 0, squares: 0 },
    add(state, value) {
      const { count, center, drift, squares } =
        state.count % RECENTER_EVERY === 0
          ? recentered(state, state.count === 0 ? value : state.center + state.drift / state.count)
          : state;
      const distance = value - center;
      return {
        count: count + 1,
        center,
        drift: drift + distance,
        squares: squares + distance * distance,
      };
    },
    result(a, b) {
      const variance = a.count < b.count ? varianceOf(b, a, ddof) : varianceOf(a, b, ddof);
      return kernel === 'std' ? Math.sqrt(variance) : variance;
    },
  };
}

function extreme(request: WindowRequest): Total<Numeric> {
  const math = arithmeticFor(request.dtype);
  const better = (a: Numeric, b: Numeric): Numeric => {
    if (isVoid(a, request) || isVoid(b, request)) return isVoid(a, request) ? a : b;
    return request.kernel === 'min' ? math.lesser(a, b) : math.greater(a, b);
  };
  return {
    ...sum(request.dtype),
    add: ({ count, total }, x) => ({ count: count + 1, total: count ? better(total, x) : x }),
    result: (a, b) => (a.count && b.count ? better(a.total, b.total) : (a.count ? a : b).total),
  };
}

/** The place from `start` to `last` with the most trailing zeros. */
function roundest(start: number, last: number): number {
  if (start === 0) return 0;
  let unit = 1;
  while (last - (last % (2 * unit)) >= start) unit *= 2;
  return last - (last % unit);
}

function* slideOne<State extends Counted, T>(
  { before, after, spans, minCount }: WindowRequest,
  statistic: Statistic<State, T>,
  { length, at, put, startOf, stopOf, isDue }: Series<T>,
): Work {
  const n = before + after + 1;
  const added = (state: State, place: number): State => {
    const value = at(place);
    return value === null ? state : statistic.add(state, value);
  };
  let [pivot, next, prefix, tile] = [-1, 0, statistic.empty, 0];
  // Only a chunk of suffixes is held, and of the others one in each chunk, to make them anew from.
  let [suffixes, marks]: State[][] = [[], []];
  for (let place = 0; place < length; place++) {
    const start = startOf(place);
    const split = spans ? roundest(start, place) : Math.min(Math.ceil(start / n) * n, length);
    if (split !== pivot) {
      [pivot, next, prefix, tile] = [split, split, statistic.empty, 0];
      [suffixes, marks] = [[prefix], [prefix]];
    }
    for (const stop = stopOf(place); next < stop; next++) {
      prefix = added(prefix, next);
      if (isDue()) yield CHUNK;
    }
    const depth = pivot - start;
    while (depth < tile * CHUNK || depth >= tile * CHUNK + suffixes.length) {
      if (depth < tile * CHUNK || suffixes.length > CHUNK) {
        if (suffixes.length > CHUNK) marks[tile + 1] = suffixes[CHUNK];
        tile = Math.min(Math.floor(depth / CHUNK), marks.length - 1);
        suffixes = [marks[tile]];
      } else {
        suffixes.push(added(suffixes[suffixes.length - 1], pivot - tile * CHUNK - suffixes.length));
        if (isDue()) yield CHUNK;
      }
    }
    const suffix = suffixes[depth - tile * CHUNK];
    put(place, suffix.count + prefix.count < minCount ? null : statistic.result(suffix, prefix));
    if (isDue()) yield CHUNK;
  }
}

export function slide(request: WindowRequest): Work {
  const run = <State extends Counted, T>(statistic: Statistic<State, T>): Work =>
    forEachSeries<T>(request, statistic.dtype, (series) => slideOne(request, statistic, series));
  const { kernel, dtype } = request;
  if (kernel === 'count') return run(tally);
  if (kernel === 'sum') return run(sum(dtype));
  if (kernel === 'mean') return run(mean);
  return kernel === 'var' || kernel === 'std' ? run(spread(request)) : run(extreme(request));
}
