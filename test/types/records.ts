import {
  array,
  ma,
  type MaskedArray,
  type NDArray,
  pack,
  rec,
  type Struct,
  unpack,
  zeros,
} from 'ndmask';
import { expectTypeOf } from 'vitest';

const spec = [
  ['time', '<i8'],
  ['temp', '>f4', [24]],
  ['grid', 'u1', [2, 2]],
  ['pos', { x: 'f8', size: 'i2' }],
] as const;
const log = zeros(3, { dtype: spec });

interface Row {
  time: bigint;
  temp: number[];
  grid: number[][];
  pos: { x: number; size: number };
}

expectTypeOf(log.field('temp')).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(log.field('grid')).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(log.field('pos').field('size')).toEqualTypeOf<NDArray<'int16'>>();
expectTypeOf(log.fields(['time']).tolist()).toEqualTypeOf<{ time: bigint }[]>();
expectTypeOf(log.tolist()).toEqualTypeOf<Row[]>();
expectTypeOf(log.reshape([3, 1]).tolist<2>()).toEqualTypeOf<Row[][]>();
expectTypeOf(log.field('time').tolist<1>()).toEqualTypeOf<bigint[]>();
expectTypeOf(log.get(0).get('pos').get('x')).toEqualTypeOf<number>();
expectTypeOf(ma.array(log).tolist()[0].temp).toEqualTypeOf<(number | null)[]>();
// @ts-expect-error
log.field('tmep');
// @ts-expect-error
log.fields(['time']).field('temp');
// @ts-expect-error
log.get(0).set('tmep', 1);
// @ts-expect-error
zeros(1, { dtype: [['a', { b: 'f5' }, [2]]] });

type Ids = Struct<{ id: 'uint8' }>;
expectTypeOf(pack(log.tolist(), spec)).toEqualTypeOf<typeof log>();
expectTypeOf(pack({ id: [1] }, { id: 'u1' })).toEqualTypeOf<NDArray<Ids>>();
expectTypeOf(pack([{ id: 1 }, { id: null }], { id: 'u1' })).toEqualTypeOf<MaskedArray<Ids>>();
expectTypeOf(unpack(log).time).toEqualTypeOf<NDArray<'int64'>>();

const r = rec.array(log);
expectTypeOf(r.pos.x).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(r.pos.size).toEqualTypeOf<number>();
expectTypeOf(r.index('1:').copy().time).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(r.get(0).pos.size).toEqualTypeOf<number>();
expectTypeOf(r.get(0).temp).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(array(r).tolist()).toEqualTypeOf<Row[]>();
for (const row of r) row.time = 1n;
r.time = log.field('time');
// @ts-expect-error
r.get(0).time = 'now';
// @ts-expect-error
r.tmep.sum();

const columns = rec.fromarrays([Int8Array.of(1), [2], ['a']], { names: 'a, b' });
expectTypeOf(columns.tolist()).toEqualTypeOf<{ a: number; b: number; f2: string }[]>();
expectTypeOf(
  rec.array(Buffer.alloc(6), { formats: '<u2,>f4', names: ['id', 't'] }).t,
).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(
  rec.fromrecords(
    [
      [1n, 'a'],
      [2n, 'b'],
    ],
    { names: 'n,s' },
  ).n,
).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(rec.array([{ id: 1n, v: [1, 2] }]).v).toEqualTypeOf<NDArray<'float64'>>();
