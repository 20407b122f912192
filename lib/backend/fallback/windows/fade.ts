/** Exponentially weighted statistics. */
import { NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { CHUNK } from '../stream/stream.js';
import type { Work } from '../stream/work.js';
import type { WindowKernel, WindowRequest } from './request.js';
import { forEachSeries, getterOf, type Series } from './series.js';

/** A block starts from the merged states of those before it, which lets threads share a series. */
const BLOCK = 2 ** 16;

/** Of some elements in a row. Weights are as at the last valid one, so no gap wears them down. */
interface State {
  /** What an earlier weight is multiplied by up to the last valid element, and after that. */
  readonly lead: number;
  readonly trail: number;
  readonly weight: number;
  /** The sum of the products of different elements' weights. */
  readonly pairs: number;
  /** The mean is their sum. Held apart, a large mean costs the variance no digits. */
  readonly last: number;
  readonly offset: number;
  readonly squares: number;
}

const EMPTY: State = { lead: 1, trail: 1, weight: 0, pairs: 0, last: 0, offset: 0, squares: 0 };
const LEAST_NORMAL = 2 ** -1022;

/** Never subnormal, which is slow, and which a factor near 1 would not bring down to 0. */
const faded = (a: number, b: number): number => (a * b < 1e-290 ? 0 : a * b);

/** Spreading the state would take several times as long. */
function withFactors(state: State, lead: number, trail: number): State {
  const { weight, pairs, last, offset, squares } = state;
  return { lead, trail, weight, pairs, last, offset, squares };
}

function merged(a: State, b: State, decay: number): State {
  if (b.weight === 0) return withFactors(a, a.lead, faded(a.trail, b.trail));
  const factor = faded(a.trail, b.lead);
  const lead = faded(a.lead, factor);
  if (a.weight === 0 || decay === 0) return withFactors(b, lead, b.trail);
  const old = a.weight * factor;
  const share = old / (old + b.weight);
  const gap = b.last - a.last + b.offset - a.offset;
  let [last, offset, squares] = [b.last, 0, NaN];
  if (Number.isFinite(gap)) {
    offset = b.offset - gap * share;
    squares = b.squares + (a.squares * factor + gap * (gap * share) * b.weight);
  } else {
    last =
      (a.last + a.offset) * Math.max(share, LEAST_NORMAL) +
      (b.last + b.offset) * Math.max(1 - share, LEAST_NORMAL);
  }
  const pairs = b.pairs + (a.pairs * factor * factor + 2 * old * b.weight);
  return { lead, trail: b.trail, weight: b.weight + old, pairs, last, offset, squares };
}

function resultOf(kernel: WindowKernel, state: State): number | null {
  if (kernel === 'ewmMean') return state.weight === 0 ? null : state.last + state.offset;
  if (state.pairs === 0) return null;
  const variance = (state.squares / state.pairs) * state.weight;
  return kernel === 'ewmStd' ? Math.sqrt(variance) : variance;
}

export function fade(request: WindowRequest): Work {
  const decay = getterOf(request.parameters as View, NUMERIC.float64)(0);
  const gap = withFactors(EMPTY, 1, decay);
  return forEachSeries(request, NUMERIC.float64, function* (series: Series<number>) {
    let [earlier, block, state] = [EMPTY, EMPTY, EMPTY];
    for (let place = 0; place < series.length; place++) {
      if (place > 0 && place % BLOCK === 0) {
        earlier = state = merged(earlier, block, decay);
        block = EMPTY;
      }
      const last = series.at(place);
      const one =
        last === null
          ? gap
          : { lead: decay, trail: 1, weight: 1, pairs: 0, last, offset: 0, squares: 0 };
      state = merged(state, one, decay);
      block = place < BLOCK ? state : merged(block, one, decay);
      series.put(place, resultOf(request.kernel, state));
      if (series.isDue()) yield CHUNK;
    }
  });
}
