import {
  array,
  bincount,
  digitize,
  histogram,
  histogram2d,
  histogramBinEdges,
  ma,
  type MaskedArray,
  type NDArray,
  pack,
  recfunctions,
} from 'ndmask';
import * as promises from 'ndmask/promises';
import { expectTypeOf } from 'vitest';

const singles = ma.array([1, null], { dtype: 'f4' });
const bytes = array([1, 2], { dtype: 'u1' });
const days = array(['2020-01-01'], { dtype: 'datetime64[D]' });
type Counts = NDArray<'int64'>;
type Doubles = NDArray<'float64'>;

expectTypeOf(histogram(singles)[0]).toEqualTypeOf<Counts>();
expectTypeOf(histogram(singles, { bins: 'fd' })[1]).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(histogram(bytes, { bins: [0, 1] })[1]).toEqualTypeOf<Doubles>();
expectTypeOf(histogram(singles, { bins: bytes })[1]).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(histogram(days, { bins: ['2020', '2021'] })[1]).toEqualTypeOf<typeof days>();
expectTypeOf(histogram(singles, { weights: bytes })[0]).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(histogram(singles, { density: true })[0]).toEqualTypeOf<Doubles>();
expectTypeOf(histogramBinEdges(bytes, { range: [0, 4] })).toEqualTypeOf<Doubles>();
expectTypeOf(histogram2d(bytes, bytes)).toEqualTypeOf<[Doubles, Doubles, Doubles]>();
expectTypeOf(bincount(bytes)).toEqualTypeOf<Counts>();
expectTypeOf(bincount(bytes, { weights: singles })).toEqualTypeOf<Doubles>();
expectTypeOf(digitize(singles, [0, 1])).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(digitize(0.5, [0, 1])).toEqualTypeOf<number>();

const signal = AbortSignal.timeout(1);
const table = pack({ id: [1] }, { id: 'u1' });
const joined = recfunctions.joinBy('id', table, table, { sort: false });
expectTypeOf(promises.bincount(bytes, { signal })).toEqualTypeOf<Promise<Counts>>();
expectTypeOf(promises.joinBy('id', table, table, { signal })).toEqualTypeOf<
  Promise<typeof joined>
>();

// @ts-expect-error: no such estimator.
histogram(bytes, { bins: 'best' });
// @ts-expect-error: only a job takes a signal.
histogram(bytes, { signal });
