import { array, ma, type MaskedArray, type NDArray, pack } from 'ndmask';
import * as promises from 'ndmask/promises';
import { expectTypeOf } from 'vitest';

const singles = array([1, 2], { dtype: 'f4' });
const holey = ma.array([1, null], { dtype: 'i2' });
const { signal } = new AbortController();

expectTypeOf(await promises.sum(singles, { signal })).toEqualTypeOf<number>();
expectTypeOf(await promises.sum(holey)).toEqualTypeOf<bigint | typeof ma.masked>();
expectTypeOf(await promises.var(holey, { axis: 0, signal })).toEqualTypeOf<
  MaskedArray<'float64'>
>();
expectTypeOf(await promises.mean(holey, { out: singles })).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(await promises.quantile(singles, 0.5, { signal })).toEqualTypeOf<number>();
expectTypeOf(await promises.quantile(holey, [0.5], { method: 'lower', signal })).toEqualTypeOf<
  MaskedArray<'int16'>
>();
expectTypeOf(await promises.sort(holey, { signal })).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(await promises.astype(holey, 'f2')).toEqualTypeOf<MaskedArray<'float16'>>();
expectTypeOf(await promises.dot(singles, holey, { signal })).toEqualTypeOf<
  MaskedArray<'float32'>
>();
expectTypeOf(await promises.matmul(singles, singles, { dtype: 'f8' })).toEqualTypeOf<
  NDArray<'float64'>
>();

const records = pack({ x: holey }, [['x', 'u1']]);
expectTypeOf(await promises.pack({ x: holey }, [['x', 'u1']], { signal })).toEqualTypeOf<
  typeof records
>();
expectTypeOf((await promises.unpack(records, { signal })).x).toEqualTypeOf<MaskedArray<'uint8'>>();

// @ts-expect-error: a misspelt option
await promises.sum(singles, { singal: signal });
// @ts-expect-error: not a signal
await promises.sort(singles, { signal: true });
// @ts-expect-error: a misspelt dtype
await promises.astype(singles, 'flaot32');
expectTypeOf(await promises.pack([{ x: null }], [['x', 'u1']], { signal })).toEqualTypeOf<
  typeof records
>();
