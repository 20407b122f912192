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
const mean: Total<number> = { ...floatSum, result: (a, b) => (a.total + b.total) / (a.count + b.count) };

type Moments = Readonly<Record<'count' | 'first' | 'total' | 'squares', number>>;

/** Youngs and Cramer's update, on distances from the first value, so a large mean costs no digits. */
function spread({ kernel, ddof }: WindowRequest): Statistic<Moments, number> {
  return {
    dtype: NUMERIC.float64,
    empty: { count: 0, first: 0, total: 0, squares: 0 },
    add({ count: n, first, total, squares }, value) {
      if (n === 0) return { count: 1, first: value, total: value - value, squares: 0 };
      const gap = n * (value - first) - total;
      const more = gap * (gap / (n * (n + 1)));
      return { count: n + 1, first, total: total + (value - first), squares: squares + more };
    },
    result(a, b) {
      const [m, n] = [a.count, b.count];
      if (!Number.isFinite(a.total + b.total)) return NaN;
      const gap = m * n * (b.first - a.first) + (m * b.total - n * a.total);
      const between = m > 0 && n > 0 ? gap * (gap / (m * n * (m + n))) : 0;
      const variance = (a.squares + b.squares + between) / (m + n - ddof);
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
