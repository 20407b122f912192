import { array, type Datetime64, type DType, ma, type NDArray, promoteTypes } from 'ndmask';
import { expectTypeOf } from 'vitest';

expectTypeOf(array(['a'])).toEqualTypeOf<NDArray<'str'>>();
expectTypeOf(array(['a'], { dtype: 'S3' }).get(0)).toEqualTypeOf<Uint8Array>();
expectTypeOf(array([1]).astype('T').get(0)).toEqualTypeOf<string>();
expectTypeOf(array([new Date()]).get(0)).toEqualTypeOf<Datetime64>();
expectTypeOf(array([1], { dtype: '>m8[10ms]' })).toEqualTypeOf<NDArray<'timedelta64'>>();
expectTypeOf(ma.array([1], { dtype: 'O' }).get(0)).toEqualTypeOf<unknown>();
expectTypeOf(promoteTypes('i2', 'f2')).toEqualTypeOf<DType<'float32'>>();

const days = array(['2024-01-01'], { dtype: 'M8[D]' });
expectTypeOf(days.add(1)).toEqualTypeOf<NDArray<'datetime64'>>();
expectTypeOf(days.subtract(days)).toEqualTypeOf<NDArray<'timedelta64'>>();
expectTypeOf(days.ptp({ axis: 0 })).toEqualTypeOf<NDArray<'timedelta64'>>();
expectTypeOf(array(['a']).add('b')).toEqualTypeOf<NDArray<'str'>>();

// @ts-expect-error: there is no such unit.
array([1], { dtype: 'M8[parsec]' });
// @ts-expect-error: a length is a number.
array([1], { dtype: 'Ux' });
