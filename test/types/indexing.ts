import {
  array,
  choose,
  countNonzero,
  insert,
  ma,
  type MaskedArray,
  type NDArray,
  ndenumerate,
  nditer,
  take,
  where,
} from 'ndmask';
import { expectTypeOf } from 'vitest';

const singles = array([1, 2], { dtype: 'f4' });
const longs = array([1n]);
const holey = ma.array([1, null], { dtype: 'i2' });

expectTypeOf(singles.index([[0], [1]], singles.greater(0), true)).toEqualTypeOf<
  NDArray<'float32'>
>();
expectTypeOf(take(longs, [0])).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(singles.take(holey)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(singles.take([0], { out: holey })).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(holey.compress([true])).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(holey.trace()).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(insert(singles, 0, ma.masked)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(where(singles)).toEqualTypeOf<NDArray<'int64'>[]>();
expectTypeOf(where(longs, singles, 0)).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(where(longs, singles, ma.masked)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(choose(longs, [singles, 0])).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(countNonzero(holey)).toEqualTypeOf<number>();
expectTypeOf(countNonzero(holey, { axis: 0 })).toEqualTypeOf<NDArray<'int64'>>();

expectTypeOf([...longs]).toEqualTypeOf<(bigint | NDArray<'int64'>)[]>();
expectTypeOf([...longs.flat]).toEqualTypeOf<bigint[]>();
expectTypeOf([...ndenumerate(longs)]).toEqualTypeOf<[number[], bigint][]>();
expectTypeOf([...nditer(longs)]).toEqualTypeOf<bigint[]>();
expectTypeOf(nditer([longs, singles]).value).toEqualTypeOf<[bigint, number]>();
expectTypeOf(nditer(longs, { flags: ['external_loop'] }).value).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(
  nditer(longs, { flags: ['external_loop'], opDtypes: ['f8'] }).value,
).toEqualTypeOf<NDArray>();
singles.flat = [1, 2];

// @ts-expect-error There is no such option.
singles.take([0], { axes: 0 });
// @ts-expect-error There is no such mode.
singles.put([0], 1, { mode: 'fold' });
// @ts-expect-error It takes both x and y, or neither.
where(singles, 1);
// @ts-expect-error There is no such flag.
nditer(singles, { flags: ['multi'] });
