import { array, dtype, ma, type MaskedArray, type NDArray, type slice } from 'ndmask';
import { expectTypeOf } from 'vitest';

const holey = ma.array([1, null], { dtype: 'i2' });

expectTypeOf(holey.mask).toEqualTypeOf<NDArray<'bool'> | false>();
expectTypeOf(holey.anom()).toEqualTypeOf<MaskedArray<'float64'>>();
expectTypeOf(holey.toflex().field('_data')).toEqualTypeOf<NDArray<'int16'>>();
expectTypeOf(ma.fromflex(holey.toflex())).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(ma.getdata(holey)).toEqualTypeOf<NDArray<'int16'>>();
expectTypeOf(ma.getmaskarray([1])).toEqualTypeOf<NDArray<'bool'>>();
expectTypeOf(ma.asanyarray(array([1n]))).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(ma.maskedAll(2, { dtype: 'f4' })).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(ma.maskOr([1], holey.mask)).toEqualTypeOf<NDArray<'bool'> | false>();
expectTypeOf(ma.compressRows(holey)).toEqualTypeOf<NDArray<'int16'>>();
expectTypeOf(ma.countMasked(holey)).toEqualTypeOf<number>();
expectTypeOf(ma.minimumFillValue(dtype('i8'))).toEqualTypeOf<bigint>();
expectTypeOf(ma.notmaskedContiguous(holey)).toEqualTypeOf<ReturnType<typeof slice>[]>();

// @ts-expect-error: the option is hardMask.
ma.array([1], { hardmask: true });

expectTypeOf(ma.clip(ma.array([1]), 0, 1, { hardmask: true })).toEqualTypeOf<
  MaskedArray<'float64'>
>();
// @ts-expect-error Only `ma` takes the settings of a mask.
ma.array([1]).clip(0, 1, { hardmask: true });
