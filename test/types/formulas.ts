import { array, evaluate, ma, type MaskedArray, type NDArray } from 'ndmask';
import * as promises from 'ndmask/promises';
import { expectTypeOf } from 'vitest';

const plain = array([1, 2], { dtype: 'f4' });
const masked = ma.array([1, null]);
const dtype = 'f4';

expectTypeOf(evaluate('a * k', { a: plain, k: 2 }, { dtype })).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(evaluate('a * b', { a: plain, b: masked }, { dtype })).toEqualTypeOf<
  MaskedArray<'float32'>
>();
expectTypeOf(ma.evaluate('a', { a: plain }, { dtype })).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(evaluate('a', { a: masked }, { out: plain })).toEqualTypeOf<typeof plain>();
expectTypeOf(
  promises.evaluate('a', { a: plain }, { dtype, signal: AbortSignal.abort() }),
).toEqualTypeOf<Promise<NDArray<'float32'>>>();

// @ts-expect-error: no such option
evaluate('a', { a: plain }, { dtyp: 'f4' });
