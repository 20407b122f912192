import {
  argsort,
  array,
  average,
  ma,
  type MaskedArray,
  type NDArray,
  percentile,
  quantile,
  searchsorted,
  sort,
  unique,
} from 'ndmask';
import { expectTypeOf } from 'vitest';

type Positions = NDArray<'int64'>;

const singles = array([1, 2], { dtype: 'f4' });
const holey = ma.array([1, null], { dtype: 'i2' });

expectTypeOf(sort(singles)).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(sort([1, null])).toEqualTypeOf<MaskedArray<'float64'>>();
expectTypeOf(holey.partition(0)).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(argsort(holey)).toEqualTypeOf<Positions>();
expectTypeOf(searchsorted(holey, 1)).toEqualTypeOf<number>();
expectTypeOf(singles.searchsorted([1])).toEqualTypeOf<Positions>();
expectTypeOf(singles.searchsorted(holey)).toEqualTypeOf<MaskedArray<'int64'>>();

expectTypeOf(unique(holey)).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(unique(singles, { returnIndex: true, returnCounts: true })).toEqualTypeOf<
  [NDArray<'float32'>, Positions, Positions]
>();

expectTypeOf(quantile(singles, 0.5)).toEqualTypeOf<number>();
expectTypeOf(quantile(singles, 0.5, { axis: 0 })).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(quantile(singles, [0.5])).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(percentile(holey, [50], { method: 'lower' })).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(average(holey)).toEqualTypeOf<number | ma.Masked>();
expectTypeOf(average(singles, { returned: true })).toEqualTypeOf<[number, number]>();
expectTypeOf(average(singles, { axis: 0, weights: holey })).toEqualTypeOf<MaskedArray<'float32'>>();

// @ts-expect-error: a sort in place cannot flatten.
singles.sort({ axis: null });
// @ts-expect-error: there is no such method.
quantile(singles, 0.5, { method: 'cubic' });
// @ts-expect-error: there is no such option.
unique(singles, { returnIndex: true, returnCount: true });
