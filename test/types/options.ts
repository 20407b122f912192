import * as nd from 'ndmask';
import { array, concatenate, linspace, ma, type NDArray, pack, random, zeros } from 'ndmask';
import * as arrow from 'ndmask/arrow';
import * as promises from 'ndmask/promises';
import { expectTypeOf } from 'vitest';

const a = array([1, 2]);
const m = ma.array([1, 2]);

// @ts-expect-error
a.sum(0);
// @ts-expect-error
a.sum([0, 1]);
// @ts-expect-error
m.count(0);
// @ts-expect-error
a.add(a, a);
// @ts-expect-error
a.std(() => 0);
// @ts-expect-error
zeros(2, 3);
// @ts-expect-error
zeros(2, Float32Array);
// @ts-expect-error
zeros(2, nd.dtype('f4'));
// @ts-expect-error
array([1], 'int8');
// @ts-expect-error
ma.array([1], [true]);
// @ts-expect-error
concatenate([a, a], 1);
// @ts-expect-error
linspace(0, 1, 5);
// @ts-expect-error
nd.arange(0, 5, 1, 'int8');
// @ts-expect-error
nd.unique(a, true);
// @ts-expect-error
random.normal(0);
// @ts-expect-error
random.choice(5, 2);
// @ts-expect-error
random.randint(0, 5, 2);
// @ts-expect-error
nd.loadSafetensorsSync('a', true);
// @ts-expect-error
void promises.sum(a, 0);

type Last<F> = F extends (...args: infer Args) => unknown
  ? Required<Args> extends [...unknown[], infer Options]
    ? Options
    : never
  : never;

type IsOptions<T> = [T] extends [object] ? (object extends T ? true : false) : false;
type NotOptions = 0 | 'int8' | true | 1n | [0, 1] | Float64Array | (() => void);

/** The functions of `T` whose last parameter is for options, and yet takes something else. */
type Lax<T> = {
  [K in keyof T]: IsOptions<Last<T[K]>> extends true
    ? [Extract<NotOptions, Last<T[K]>>] extends [never]
      ? never
      : K
    : never;
}[keyof T];

expectTypeOf<Lax<{ lax(options?: object): void }>>().toEqualTypeOf<'lax'>();
expectTypeOf<Lax<typeof nd>>().toBeNever();
expectTypeOf<Lax<typeof ma>>().toBeNever();
expectTypeOf<Lax<typeof random>>().toBeNever();
expectTypeOf<Lax<typeof nd.rec>>().toBeNever();
expectTypeOf<Lax<typeof nd.recfunctions>>().toBeNever();
expectTypeOf<Lax<typeof promises>>().toBeNever();
expectTypeOf<Lax<typeof arrow>>().toBeNever();
expectTypeOf<Lax<typeof a>>().toBeNever();
expectTypeOf<Lax<typeof m>>().toBeNever();
expectTypeOf<Lax<nd.Summary>>().toBeNever();

nd.putAlongAxis(a, [0], 1, 0);
nd.putAlongAxis(a, [0], 1, null);
nd.putAlongAxis(a, [0], 1, { axis: 0 });
[a, a].map(nd.shape);

const reading = { id: 'u1', temp: 'f4' } as const;
const nested = [['at', { x: 'f4' }, [1]]] as const;

// @ts-expect-error
pack({ id: [1], tmep: [2] }, reading);
// @ts-expect-error
pack({ id: [1] }, reading);
// @ts-expect-error
pack({ id: [1], temp: [2], more: [3] }, reading);
// @ts-expect-error
pack({ id: a, tmep: a }, nd.dtype(reading));
// @ts-expect-error
pack([{ id: 1, tmep: 2 }, null], reading);
const mixed = [
  { id: 1, temp: 2 },
  { id: 1, tmep: 2 },
];
// @ts-expect-error
pack(mixed, reading);
// @ts-expect-error
pack([{ at: [{ y: 1 }] }], nested);
// @ts-expect-error
pack({ at: [[{ y: 1 }]] }, nested);
// @ts-expect-error
void promises.pack({ id: [1], tmep: [2] }, reading);
// @ts-expect-error
void promises.pack([{ id: 1, tmep: 2 }], reading);

class Sensor {
  id = 1;
  temp = 2;
  room = 'hall';
}
declare const unknownDType: nd.DType;
declare const text: string;

pack([new Sensor()], reading);
pack([[1, 2]], reading);
pack([1, 2], reading);
pack([], reading);
pack([null], reading);
pack([zeros(1, { dtype: reading }).get(0)], reading);
pack([ma.zeros(1, { dtype: reading }).get(0)], reading);
pack([nd.rec.array(zeros(1, { dtype: reading })).get(0)], reading);
pack([] as { id: number; temp?: number }[], reading);
pack([] as object[], reading);
pack({} as Record<string, number[]>, reading);
pack(JSON.parse(text), reading);
pack(JSON.parse(text) as Record<string, unknown>[], reading);
pack([JSON.parse(text)], reading);
pack([{ at: [{ x: 1 }] }], nested);
pack({ at: [[{ x: 1 }]] }, nested);
pack({ 0: [1] }, { 0: 'u1' });
pack({ f0: [1], f1: [2] }, 'u1,f4');
pack({ f0: [[[1]]], f1: [2] }, '(1,1)u1,f4');
pack({ any: [1] }, unknownDType);
pack({ any: [1] }, text);
pack({ at: zeros([1, 1], { dtype: { x: 'f4' } }) }, nested);
pack([{ at: null }], nested);
pack([{ at: { x: 1 } }], nested);

export function generic<
  Row extends object,
  Known extends { id: number; temp: number },
  Columns extends Record<string, number[]>,
  D extends 'float32' | 'float64',
>(rows: Row[], known: Known[], columns: Columns, column: NDArray<D>): void {
  pack(rows, reading);
  pack(rows, unknownDType);
  pack(known, reading);
  pack(columns, reading);
  pack({ id: column, temp: column }, reading);
  pack([{ id: 1, temp: column.get(0) }], reading);
}
