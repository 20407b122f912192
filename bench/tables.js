/**
 * A table runs its `cases` on one `input` with some `peers`, of which the first is ndmask and the
 * second gives the right results. `env` is added to the environment of each.
 */
import {
  CASTS,
  CLIFFS,
  CSV,
  FALLBACK,
  FORMULAS,
  GROWTH,
  LISTS,
  MASKED,
  RECORDS,
  SERIES,
  SMALL,
} from './cases.js';

const ARRAY = { kind: 'array', dtype: 'float64', shape: [10_000, 1_000], masked: 0.1 };
const STRUCTS = { kind: 'records', dtype: '<i8,<f4,>f4,<f8,u1,>u2' };
const NAN_PEERS = ['polars', 'bottleneck', 'numbagg', 'torch', 'numpy-ts'];

export const MAIN = {
  masked: {
    input: ARRAY,
    cases: MASKED,
    // Its targets are near the limits, so its medians have to be steadier.
    budget: 1000,
    peers: ['ndmask', 'numpy', 'plain', ...NAN_PEERS, 'loop', 'read', 'copy', 'update'],
  },
  small: {
    input: { ...ARRAY, shape: [1_000] },
    cases: SMALL,
    // A shared core runs at full or at half speed. Only many turns give each peer the same mix.
    budget: 1000,
    rounds: 200,
    peers: ['ndmask', 'numpy', ...NAN_PEERS, 'loop'],
  },
  casts: {
    input: { ...ARRAY, dtype: 'float32', masked: 0 },
    cases: CASTS,
    peers: ['ndmask', 'numpy', 'polars', 'torch'],
  },
  records: {
    input: { ...STRUCTS, shape: [10_000_000], masked: 0.1 },
    cases: RECORDS,
    budget: 1000,
    peers: ['ndmask', 'numpy', 'loop', 'read'],
  },
  formulas: {
    input: { ...ARRAY, shape: [10_000_000] },
    cases: FORMULAS,
    peers: ['ndmask', 'numpy', 'polars', 'steps'],
  },
  series: {
    input: { ...ARRAY, shape: [10_000_000] },
    cases: SERIES,
    peers: ['ndmask', 'polars', 'bottleneck', 'numbagg'],
  },
  csv: {
    input: { kind: 'csv', shape: [1_000_000], masked: 0.1 },
    cases: CSV,
    peers: ['ndmask', 'numpy', 'polars', 'numpy-ts'],
  },
  lists: {
    input: { ...STRUCTS, shape: [1_000_000], masked: 0 },
    cases: LISTS,
    // Enough calls for their share of garbage collections to show.
    budget: 2000,
    peers: ['ndmask', 'loop'],
  },
};

const variant = (input, properties) => ({
  input: { ...ARRAY, ...input },
  cases: CLIFFS,
  peers: ['ndmask', 'numpy'],
  ...properties,
});

const AVX2 = { NDMASK_SIMD: 'avx2', NPY_DISABLE_CPU_FEATURES: 'X86_V4 AVX512_ICL AVX512_SPR' };

/** The columns of the grid of cliffs. Each differs from `base` in one way. */
export const VARIANTS = {
  base: variant({}),
  float32: variant({ dtype: 'float32' }),
  float16: variant({ dtype: 'float16' }),
  int16: variant({ dtype: 'int16' }),
  int32: variant({ dtype: 'int32' }),
  '100k': variant({ shape: [100, 1_000] }),
  '100M': variant({ shape: [100_000, 1_000] }),
  '0%': variant({ masked: 0 }),
  '50%': variant({ masked: 0.5 }),
  '99%': variant({ masked: 0.99 }),
  tall: variant({ shape: [3_000_000, 3] }),
  wide: variant({ shape: [3, 3_000_000] }),
  transposed: variant({ view: 'transposed' }),
  stepped: variant({ shape: [10_000, 2_000], view: 'stepped' }),
  avx2: variant({}, { env: AVX2 }),
  serial: variant({}, { env: { NDMASK_THREADS: '1' } }),
  fresh: variant({}, { env: { NDMASK_RECYCLE: '0' } }),
};

const onFallback = (input, cases) => ({
  input,
  cases,
  peers: ['ndmask', 'loop'],
  env: { NDMASK_BACKEND: 'fallback' },
});

export const CLIFF_TABLES = {
  ...VARIANTS,
  growth: {
    input: VARIANTS['100M'].input,
    cases: GROWTH,
    budget: 3000,
    peers: ['ndmask', 'tenth'],
  },
  fallback: onFallback(ARRAY, FALLBACK),
  tallFallback: onFallback(
    VARIANTS.tall.input,
    FALLBACK.filter(({ axis }) => axis !== null),
  ),
};
