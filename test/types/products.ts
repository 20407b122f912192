import { array, dot, ma, type MaskedArray, matmul, type NDArray } from 'ndmask';
import { expectTypeOf } from 'vitest';

const singles = array([1, 2], { dtype: 'f4' });
const holey = ma.array([1, null], { dtype: 'i2' });

expectTypeOf(dot(singles, singles)).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(dot(singles, [1, 2])).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(dot(2, 3)).toEqualTypeOf<number>();
expectTypeOf(singles.dot(holey, { strict: true })).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(matmul(holey, holey, { dtype: 'i8' })).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(matmul(holey, holey, { out: singles })).toEqualTypeOf<NDArray<'float32'>>();

// @ts-expect-error: dot has no such option
dot(singles, singles, { dtype: 'f8' });
// @ts-expect-error: a misspelt dtype
matmul(singles, singles, { dtype: 'flaot32' });
