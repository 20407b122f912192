import { expectTypeOf } from 'vitest';

import * as nd from 'ndmask';
import * as promises from 'ndmask/promises';

const ids = nd.zeros(3, { dtype: 'i2' });
const times = nd.zeros(3, { dtype: 'M8[s]' });
const floats = nd.zeros([3, 2], { dtype: 'f4' });
const g = nd.groupBy(ids);

expectTypeOf(g).toEqualTypeOf<nd.Groups<'int16'>>();
expectTypeOf(g.keys).toEqualTypeOf<nd.NDArray<'int16'>>();
expectTypeOf(nd.groupBy(['a']).keys).toEqualTypeOf<nd.NDArray<'str'>>();
expectTypeOf(nd.groupBy(new Uint8Array(2)).keys).toEqualTypeOf<nd.NDArray<'uint8'>>();
expectTypeOf(nd.groupBy({ ids, keys: times }).keys.field('keys')).toEqualTypeOf<
  nd.NDArray<'datetime64'>
>();
expectTypeOf(nd.groupBy({ length: ids }).keys.field('length')).toEqualTypeOf<nd.NDArray<'int16'>>();
expectTypeOf(nd.groupBy(times, { every: '5m' }).keys).toEqualTypeOf<nd.NDArray<'datetime64'>>();
expectTypeOf(nd.groupBy(times, { bins: ['2024', '2025'] }).keys).toEqualTypeOf<
  nd.NDArray<'datetime64'>
>();
expectTypeOf(nd.groupBy(ids, { bins: [0, 0.5] }).keys).toEqualTypeOf<nd.NDArray<'float64'>>();

expectTypeOf(g.count(floats)).toEqualTypeOf<nd.NDArray<'int64'>>();
expectTypeOf(g.sum(ids)).toEqualTypeOf<nd.MaskedArray<'int64'>>();
expectTypeOf(g.sum(ids, { dtype: 'f4' })).toEqualTypeOf<nd.MaskedArray<'float32'>>();
expectTypeOf(g.mean(ids)).toEqualTypeOf<nd.MaskedArray<'float64'>>();
expectTypeOf(g.std(floats, { axis: 0, ddof: 1 })).toEqualTypeOf<nd.MaskedArray<'float32'>>();
expectTypeOf(g.var(floats.astype('c8'))).toEqualTypeOf<nd.MaskedArray<'float32'>>();
expectTypeOf(g.last(times)).toEqualTypeOf<nd.MaskedArray<'datetime64'>>();
expectTypeOf(g.argmax(floats)).toEqualTypeOf<nd.MaskedArray<'int64'>>();
expectTypeOf(g.any(floats)).toEqualTypeOf<nd.MaskedArray<'bool'>>();
expectTypeOf(g.quantile(floats, 0.5)).toEqualTypeOf<nd.MaskedArray<'float32'>>();
expectTypeOf(g.quantile(ids, [0.5], { method: 'lower' })).toEqualTypeOf<nd.MaskedArray<'int16'>>();
expectTypeOf(g.average(floats, { weights: [1, 2, 3] })).toEqualTypeOf<nd.MaskedArray<'float64'>>();
expectTypeOf(g.expand(g.median(floats))).toEqualTypeOf<nd.MaskedArray<'float32'>>();
// @ts-expect-error -- only a spread has ddof
g.mean(floats, { ddof: 1 });
// @ts-expect-error -- only a job has a signal
g.mean(floats, { signal: AbortSignal.abort() });
// @ts-expect-error -- misspelt
nd.groupBy(ids, { evry: 2 });

const signal = AbortSignal.abort();
const twin = await promises.groupBy(ids, { signal });
expectTypeOf(twin.keys).toEqualTypeOf<nd.NDArray<'int16'>>();
expectTypeOf(twin.mean(floats, { signal })).toEqualTypeOf<Promise<nd.MaskedArray<'float32'>>>();

const summary = nd.summarize(floats, { by: ids });
expectTypeOf(summary.merge(summary).keys).toEqualTypeOf<nd.NDArray<'int16'>>();
expectTypeOf(summary.mean()).toEqualTypeOf<nd.MaskedArray<'float64'>>();
expectTypeOf(nd.summarize(floats, { by: twin }).keys).toEqualTypeOf<nd.NDArray<'int16'>>();
expectTypeOf(nd.summarize(floats)).toEqualTypeOf<nd.Summary<'float32', false>>();
summary satisfies nd.Summary<'float32', true>;
g satisfies nd.Groups;
