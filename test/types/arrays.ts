import {
  add,
  array,
  asarray,
  type Complex,
  frombuffer,
  isnan,
  ma,
  type MaskedArray,
  type NDArray,
  pack,
  spacing,
  sum,
  unpack,
} from 'ndmask';
import { expectTypeOf } from 'vitest';

const singles = array([1, 2], { dtype: 'f4' });
const longs = array([[1n]]);
const holey = ma.array([1, null], { dtype: '>i2' });

expectTypeOf(singles).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(asarray(new Uint16Array(1))).toEqualTypeOf<NDArray<'uint16'>>();
expectTypeOf(holey).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(holey.astype('c8').filled().get(0)).toEqualTypeOf<Complex>();
expectTypeOf(longs.T.get(0, 0)).toEqualTypeOf<bigint>();
expectTypeOf(singles.view(ma.MaskedArray)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(singles).toExtend<NDArray>();
expectTypeOf(holey).toExtend<MaskedArray>();
expectTypeOf(holey).not.toExtend<NDArray>();
expectTypeOf(singles).not.toExtend<NDArray<'float64'>>();

expectTypeOf(longs.sum()).toEqualTypeOf<bigint>();
expectTypeOf(longs.std({ ddof: 1 })).toEqualTypeOf<number>();
expectTypeOf(longs.sum({ dtype: 'f4' })).toEqualTypeOf<number>();
expectTypeOf(longs.argmax()).toEqualTypeOf<number>();
expectTypeOf(longs.mean({ axis: 0 })).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(longs.max({ out: singles })).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(holey.sum({ keepdims: true })).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(holey.count({ axis: 0 })).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(sum([1, null])).toEqualTypeOf<number | ma.Masked>();

const mean = holey.mean();
if (!ma.isMasked(mean)) expectTypeOf(mean).toEqualTypeOf<number>();

expectTypeOf(singles.add(1.5)).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(holey.add(1)).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(holey.multiply(0.5)).toEqualTypeOf<MaskedArray<'float64'>>();
expectTypeOf(add(singles, holey)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(singles.add(longs)).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(isnan(singles)).toEqualTypeOf<NDArray<'bool'>>();
expectTypeOf(spacing(1, { dtype: 'float16' })).toEqualTypeOf<number>();

const log = frombuffer(new ArrayBuffer(0), {
  dtype: [
    ['time', '<i8'],
    ['temp', '>f4', [24]],
  ],
});
expectTypeOf(ma.maskedValues(log.field('temp'), -9999)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(log.get(0).get('time')).toEqualTypeOf<bigint>();
expectTypeOf(unpack(log).time).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(pack({ x: [1] }, { x: 'u1' }).field('x')).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(pack({ x: holey }, { x: 'u1' }).field('x')).toEqualTypeOf<MaskedArray<'uint8'>>();
expectTypeOf(log).toExtend<NDArray>();

// @ts-expect-error: there is no such dtype.
array([1], { dtype: 'flaot32' });
// @ts-expect-error: there is no such dtype.
singles.astype('f3');
// @ts-expect-error: there is no such option.
singles.sum({ axis: 0, keepDims: true });
// @ts-expect-error: there is no such field.
log.field('tmep');
