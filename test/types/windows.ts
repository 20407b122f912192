import { array, ewm, type MaskedArray, rolling } from 'ndmask';
import * as promises from 'ndmask/promises';
import { expectTypeOf } from 'vitest';

const bytes = array([1, 2], { dtype: 'u1' });
const singles = array([1, 2], { dtype: 'f4' });
const signal = AbortSignal.abort();
const windows = rolling(bytes, 2, { center: true, by: { site: [1, 2] } });

expectTypeOf(windows.count()).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(windows.sum()).toEqualTypeOf<MaskedArray<'uint64'>>();
expectTypeOf(windows.mean({ dtype: 'f4' })).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(windows.std({ ddof: 1 })).toEqualTypeOf<MaskedArray<'float64'>>();
expectTypeOf(windows.max()).toEqualTypeOf<MaskedArray<'uint8'>>();
expectTypeOf(windows.median()).toEqualTypeOf<MaskedArray<'float64'>>();
expectTypeOf(windows.quantile(0.5)).toEqualTypeOf<MaskedArray<'float64'>>();
expectTypeOf(windows.quantile(0.5, { method: 'lower' })).toEqualTypeOf<MaskedArray<'uint8'>>();
expectTypeOf(ewm(singles, { span: 3 }).var()).toEqualTypeOf<MaskedArray<'float32'>>();

const later = promises.rolling(singles, '5m', { times: bytes, signal });
expectTypeOf(later.min({ signal })).toEqualTypeOf<Promise<MaskedArray<'float32'>>>();
expectTypeOf(later.var({ ddof: 1, signal })).toEqualTypeOf<Promise<MaskedArray<'float32'>>>();
expectTypeOf(later.sum()).toEqualTypeOf<Promise<MaskedArray<'float32'>>>();
expectTypeOf(promises.ewm(bytes, { alpha: 1, signal }).mean({ signal })).toEqualTypeOf<
  Promise<MaskedArray<'float64'>>
>();

// @ts-expect-error Only jobs take a signal.
windows.min({ signal });
// @ts-expect-error The axis belongs to rolling.
windows.sum({ axis: 0 });
// @ts-expect-error It is minCount.
rolling(bytes, 2, { minPeriods: 1 });
// @ts-expect-error It needs a rate.
ewm(bytes);
