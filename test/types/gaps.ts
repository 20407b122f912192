import { array, type Complex, interp, ma, type MaskedArray, type NDArray } from 'ndmask';
import * as promises from 'ndmask/promises';
import { expectTypeOf } from 'vitest';

const singles = array([1, 2], { dtype: 'f4' });
const shorts = new Int16Array(2);
const complex = array([1, 2], { dtype: 'c8' });
const times = array(['2020-01-01'], { dtype: 'datetime64[D]' });
const signal = AbortSignal.abort();
type Doubles = MaskedArray<'float64'>;

expectTypeOf(ma.ffill(['a', null], { by: shorts })).toEqualTypeOf<MaskedArray<'str'>>();
expectTypeOf(ma.bfill(shorts, { limit: 1 })).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(ma.interpolate(shorts, { x: times })).toEqualTypeOf<Doubles>();
expectTypeOf(ma.interpolate(singles)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(ma.interpolate(times)).toEqualTypeOf<MaskedArray<'datetime64'>>();

expectTypeOf(interp(singles, shorts, singles)).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(interp([1], shorts, [1, null])).toEqualTypeOf<Doubles>();
expectTypeOf(interp(1, shorts, singles)).toEqualTypeOf<number>();
expectTypeOf(interp(1, shorts, complex)).toEqualTypeOf<Complex>();

expectTypeOf(ma.decode(shorts, { scale: null, missing: [1, NaN] })).toEqualTypeOf<Doubles>();
expectTypeOf(ma.decode(shorts, { dtype: 'f4' })).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(ma.encode(singles, '>i2', { missing: -1 })).toEqualTypeOf<NDArray<'int16'>>();
expectTypeOf(ma.polyfit(shorts, singles, 1, { independent: true })).toEqualTypeOf<Doubles>();

expectTypeOf(promises.ffill(singles, { signal })).toEqualTypeOf<Promise<MaskedArray<'float32'>>>();
expectTypeOf(promises.interpolate(shorts, { signal })).toEqualTypeOf<Promise<Doubles>>();
expectTypeOf(promises.interp(1, shorts, shorts, { signal })).toEqualTypeOf<Promise<number>>();
expectTypeOf(promises.decode(shorts, { signal })).toEqualTypeOf<Promise<Doubles>>();
expectTypeOf(promises.encode(singles, 'u1', { signal })).toEqualTypeOf<Promise<NDArray<'uint8'>>>();
expectTypeOf(promises.polyfit(shorts, shorts, 1, { signal })).toEqualTypeOf<
  Promise<NDArray<'float64'>>
>();

// @ts-expect-error: only interpolate has this option
ma.ffill(singles, { maxGap: 1 });
// @ts-expect-error: only a job has a signal
ma.decode(shorts, { signal });
// @ts-expect-error: no such dtype
ma.encode(singles, 'int17');
