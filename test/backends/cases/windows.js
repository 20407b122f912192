import { NUMERIC } from '#internals';

import { randomMaskedInput, randomMaskedOutput, viewOver } from '../support/views.js';

const { float32, float64, int32, int64, uint32, uint64 } = NUMERIC;

const REALS = Object.values(NUMERIC).filter(({ kind, itemsize }) => kind !== 'c' && itemsize <= 8);
const FOLDS = ['count', 'sum', 'mean', 'var', 'std', 'min', 'max'];
export const WINDOW_KERNELS = [...FOLDS, 'median', 'quantile', 'ewmMean', 'ewmVar', 'ewmStd'];

const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));
const doubles = (list) => viewOver(Float64Array.from(list), float64);

/** A request with everything optional left out. */
export function windowCall(kernel, input, out, [outer, length, inner], more = {}) {
  const absent = { order: null, bounds: null, spans: null, parameters: null };
  const numbers = { outer, length, inner, before: 0, after: 0, minCount: 1, ddof: 0, months: 0 };
  const { dtype } = input.data;
  return { kernel, dtype: dtype.native, hasNaT: false, input, out, ...absent, ...numbers, ...more };
}

/** Some groups are empty, and some places have none. */
function randomSegments(random, length, groups) {
  const codes = listOf(length, () => (random.chance(0.1) ? groups : random.integer(0, groups - 1)));
  const order = Uint32Array.from(codes.keys()).toSorted((a, b) => codes[a] - codes[b] || a - b);
  const bounds = new BigInt64Array(groups + 1);
  for (const code of codes) if (code < groups) bounds[code + 1]++;
  for (let group = 0; group < groups; group++) bounds[group + 1] += bounds[group];
  return { order: viewOver(order, uint32), bounds: viewOver(bounds, int64) };
}

function randomExtent(random, [outer, length], n) {
  if (random.chance(0.7)) {
    const after = random.pick([0, 0, n >> 1, n - 1]);
    return { before: n - 1 - after, after };
  }
  // Starts that mostly move on, and at times go back.
  let span = 1;
  const next = () => (span = Math.min(Math.max(span + random.pick([1, 1, 1, 1, 0, -2, 2]), 1), n));
  return { before: n - 1, spans: viewOver(Uint32Array.from(listOf(outer * length, next)), uint32) };
}

function statisticCall(random, kernel, given, shape, { n, groups, flavour }) {
  const isRanked = kernel === 'median' || kernel === 'quantile';
  const hasNaT = given === int64 && random.chance(0.5);
  const dtype = (isRanked && given !== int64) || kernel.startsWith('ewm') ? float64 : given;
  const keepsType = hasNaT || ['sum', 'min', 'max'].includes(kernel);
  const result = kernel === 'count' ? int64 : keepsType ? dtype : random.pick([float32, float64]);
  const q = random.pick([0, 0.3, 0.5, 1]);
  const parameters = isRanked ? listOf(n, (i) => i * q) : [random.pick([0, 0.5, 0.9, 0.99999])];
  const input = randomMaskedInput(random, given, shape, flavour);
  const ddof = random.pick([0, 1, 0.5]);
  const request = windowCall(kernel, input, randomMaskedOutput(random, result, shape), shape, {
    dtype,
    hasNaT,
    ddof,
    minCount: random.pick([kernel === 'sum' || kernel === 'count' ? 0 : 1, 2]),
    parameters: doubles(parameters),
    ...randomExtent(random, shape, n),
    ...(groups ? randomSegments(random, shape[1], groups) : {}),
  });
  return { method: 'window', args: [request] };
}

function timesCall(random, kernel, length) {
  const dtype = random.pick([int32, int64, float64]);
  const months = dtype === int64 ? random.pick([0, 1, 13, 4801]) : 0;
  let time = -1000;
  const times = listOf(length, () => (time += random.pick([0, 0, 1, 2, 7])));
  const Type = { int32: Int32Array, int64: BigInt64Array, float64: Float64Array }[dtype.name];
  const data = viewOver(Type.from(times, dtype === int64 ? BigInt : Number), dtype);
  const step = months ? 24 : random.pick([1, 9, 5000]);
  const out = randomMaskedOutput(random, uint32, [length]);
  const request = windowCall(kernel, { data, mask: null }, out, [1, length, 1], {
    hasNaT: dtype === int64,
    months,
    parameters:
      dtype === float64 ? doubles([step]) : viewOver(BigUint64Array.of(BigInt(step)), uint64),
    ...(random.chance(0.5) ? randomSegments(random, length, 3) : {}),
  });
  return { method: 'window', args: [request] };
}

export const families = [
  {
    name: 'windows of every dtype',
    variants: REALS,
    rounds: 16,
    make(random, dtype) {
      const shape = [random.pick([1, 1, 3]), random.pick([0, 1, 7, 60]), random.pick([1, 1, 2, 5])];
      const sizes = { n: random.pick([1, 2, 5, 16, 100]), groups: random.pick([0, 0, 2, 30]) };
      return statisticCall(random, random.pick(WINDOW_KERNELS), dtype, shape, sizes);
    },
  },
  {
    name: 'windows that are longer than a tile',
    variants: ['sum', 'var', 'min', 'quantile', 'ewmVar'],
    rounds: 4,
    make(random, kernel) {
      const shape = random.pick([
        [1, 9000, 1],
        [1, 150, 300],
        [2, 2500, 3],
      ]);
      const sizes = { n: random.integer(shape[1] / 2, shape[1]), groups: random.pick([0, 0, 1]) };
      const dtype = random.pick([float32, float64]);
      return statisticCall(random, kernel, dtype, shape, { ...sizes, flavour: 'rough' });
    },
  },
  {
    name: 'windows of a line that threads share',
    variants: [
      ['std', 3000, 0],
      ['mean', 100, 2],
      ['median', 80_000, 0],
      ['ewmVar', 1, 0],
      ['ewmMean', 1, 1],
    ],
    rounds: 1,
    make: (random, [kernel, n, groups]) =>
      statisticCall(random, kernel, float64, [1, 270_000, 1], { n, groups, flavour: 'rough' }),
  },
  {
    name: 'times of windows',
    variants: ['spans'],
    rounds: 16,
    make: (random, kernel) => timesCall(random, kernel, random.pick([1, 50, 3000, 3000, 70_000])),
  },
];
