import { expectTypeOf } from 'vitest';

import * as nd from 'ndmask';

type Masked = typeof nd.ma.masked;

const floats = nd.zeros([2, 3], { dtype: 'f4' });
const records = nd.zeros(3, { dtype: { id: 'i2', name: 'U4' } });

expectTypeOf(nd.summarize(floats).count()).toEqualTypeOf<number>();
expectTypeOf(nd.summarize(floats).std({ ddof: 1 })).toEqualTypeOf<number | Masked>();
expectTypeOf(nd.summarize(floats, { axis: 0 }).mean()).toEqualTypeOf<nd.MaskedArray<'float64'>>();
expectTypeOf(nd.summarize(floats, { axis: 0 }).min()).toEqualTypeOf<nd.MaskedArray<'float32'>>();
expectTypeOf(nd.summarize(records).field('id').sum()).toEqualTypeOf<bigint | Masked>();
expectTypeOf(nd.summarize(records).mean().id).toEqualTypeOf<number | Masked>();
// @ts-expect-error -- there is no such field
nd.summarize(records).field('age');

expectTypeOf(nd.deserialize(nd.serialize(floats))).toEqualTypeOf<nd.NDArray<'float32'>>();
expectTypeOf(nd.toShared(nd.ma.array(floats))).toEqualTypeOf<nd.MaskedArray<'float32'>>();

for await (const chunk of nd.readChunks('log.bin', { format: 'raw', dtype: 'i2' }))
  expectTypeOf(chunk).toEqualTypeOf<nd.NDArray<'int16'>>();
