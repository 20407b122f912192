import { array, intersect1d, isin, ma, type MaskedArray, type NDArray, setdiff1d } from 'ndmask';
import { expectTypeOf } from 'vitest';

const singles = array([1, 2], { dtype: 'f4' });
const bytes = array([1, 2], { dtype: 'u1' });
const complex = array([1, 2], { dtype: 'c8' });
const times = array(['2020-01-01'], { dtype: 'datetime64[D]' });
type Doubles = NDArray<'float64'>;

expectTypeOf(ma.sort(singles)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(ma.argsort(singles)).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(ma.average(singles)).toEqualTypeOf<number | ma.Masked>();
expectTypeOf(ma.dot(singles, bytes)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(ma.matmul(bytes, bytes, { out: singles })).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(ma.convolve(bytes, [0.5])).toEqualTypeOf<MaskedArray<'float64'>>();

expectTypeOf(isin(bytes, new Set([1]))).toEqualTypeOf<NDArray<'bool'>>();
expectTypeOf(setdiff1d(bytes, [1, null])).toEqualTypeOf<MaskedArray<'uint8'>>();
expectTypeOf(ma.union1d(bytes, singles)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(intersect1d(bytes, bytes, { returnIndices: true })).toEqualTypeOf<
  [NDArray<'uint8'>, NDArray<'int64'>, NDArray<'int64'>]
>();

expectTypeOf(ma.cov(singles)).toEqualTypeOf<MaskedArray<'float64'>>();
expectTypeOf(ma.corrcoef(bytes, { y: complex })).toEqualTypeOf<MaskedArray<'complex128'>>();
expectTypeOf(ma.vander(bytes)).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(ma.polyfit(singles, complex, 1)).toEqualTypeOf<NDArray<'complex128'>>();
expectTypeOf(ma.polyfit(singles, bytes, 1, { cov: 'unscaled' })[1]).toEqualTypeOf<Doubles>();
expectTypeOf(ma.polyfit(singles, bytes, 1, { full: true })[2]).toEqualTypeOf<number>();

expectTypeOf(ma.diff(bytes)).toEqualTypeOf<MaskedArray<'uint8'>>();
expectTypeOf(ma.diff(bytes, { prepend: 0 })).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(ma.diff(times)).toEqualTypeOf<MaskedArray<'timedelta64'>>();
expectTypeOf(ma.ediff1d(singles, { toEnd: ma.masked })).toEqualTypeOf<MaskedArray<'float32'>>();

// @ts-expect-error: only cov has this option
ma.corrcoef(singles, { ddof: 1 });
// @ts-expect-error: no such mode
ma.convolve(singles, singles, { mode: 'wrap' });
