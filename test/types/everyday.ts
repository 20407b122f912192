import * as nd from 'ndmask';
import { ma, type MaskedArray, type NDArray } from 'ndmask';
import { expectTypeOf } from 'vitest';

type Doubles = NDArray<'float64'>;
const a = nd.arange(12).reshape([3, 4]);

// What `tolist` gives, whose depth is unknown, is an input again.
const list = nd.quantile(a, [0.01, 0.99]).tolist();
const [lo, hi] = list;
expectTypeOf(a.clip(lo, hi)).toEqualTypeOf<Doubles>();
expectTypeOf(nd.clip(a, lo, hi)).toEqualTypeOf<Doubles>();
expectTypeOf(nd.array(list)).toEqualTypeOf<Doubles>();
expectTypeOf(nd.concatenate([list, list])).toEqualTypeOf<Doubles>();
expectTypeOf(nd.where(list, lo, hi)).toEqualTypeOf<Doubles>();
expectTypeOf(nd.linspace(lo, hi)).toEqualTypeOf<Doubles>();
expectTypeOf(nd.sort(ma.array([1n, null]).tolist())).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(nd.pack({ x: list }, { x: 'f8' }).field('x')).toEqualTypeOf<Doubles>();
expectTypeOf(nd.pack([{ x: lo }], { x: 'f8' }).field('x')).toEqualTypeOf<Doubles>();
expectTypeOf(
  nd.rec
    .fromrecords([{ x: lo }])
    .field('x')
    .sum(),
).toEqualTypeOf<number>();

// An array that was reshaped to two axes or more has rows. What is made from it may not.
expectTypeOf([...a].map((row) => row.max())).toEqualTypeOf<number[]>();
expectTypeOf([...a.T]).toEqualTypeOf<Doubles[]>();
expectTypeOf([...ma.zeros(4).reshape([2, 2])]).toEqualTypeOf<MaskedArray<'float64'>[]>();
expectTypeOf([...[...a][0]]).toEqualTypeOf<(number | Doubles)[]>();
expectTypeOf(a.index(0)).toEqualTypeOf<Doubles>();
expectTypeOf(a.reshape([12])).toEqualTypeOf<Doubles>();
expectTypeOf(a.reshape([2, 6]).ravel()).toEqualTypeOf<Doubles>();
expectTypeOf(a.diagonal()).toEqualTypeOf<Doubles>();
expectTypeOf(nd.ravel(a)).toEqualTypeOf<Doubles>();
expectTypeOf(Array.from(a, (row) => row.max())).toEqualTypeOf<number[]>();
export let variable = a;
variable = variable.add(1);
variable = nd.zeros(3);
export let masked = ma.zeros(4).reshape([2, 2]);
masked = masked.add(1);

class Grid extends nd.NDArray<'float64'> {
  square(): this {
    return this.reshape([2, 2]);
  }

  parts(): (number | this)[] {
    return [...this];
  }
}
export let grid = new Grid(4).reshape([2, 2]);
expectTypeOf([...grid]).toEqualTypeOf<Grid[]>();
grid = new Grid(4);

export function overFloats<D extends 'float32' | 'float64'>(
  x: NDArray<D>,
  m: MaskedArray<D>,
): number[] {
  return [
    nd.square(x).sum(),
    nd.sum(x) + nd.median(x) + nd.quantile(x, 0.5) + nd.average(x),
    nd.sqrt(nd.add(x, x)).mean(),
    nd.clip(x, 0, 1).sum(),
    nd.round(x).max(),
    ma.sqrt(m).filled(0).sum(),
    nd.zeros(3, { dtype: x.dtype }).sum(),
    x.astype(x.dtype).sum(),
    nd.stack([x, x]).sum(),
    x.subtract(x.mean()).divide(x.std()).max(),
    x.multiply(2).add(x).divide(x).subtract(1).add(x).clip(0, 1).multiply(x).add(x).sum(),
  ];
}

export const overArrays = <A extends NDArray<'float32' | 'float64'>>(x: A): number =>
  nd.square(x).sum();

export const overIntegers = <D extends 'int16' | 'uint8'>(x: NDArray<D>): bigint =>
  nd.square(x).sum();

// The DOM's `Response` and `Blob` refuse bytes that may lie in shared memory.
expectTypeOf(a.tobytes()).toEqualTypeOf<Uint8Array<ArrayBuffer>>();
expectTypeOf(ma.array(a).tobytes()).toEqualTypeOf<Uint8Array<ArrayBuffer>>();
expectTypeOf(ma.dumps(a)).toEqualTypeOf<Uint8Array<ArrayBuffer>>();
export const response = new Response(a.tobytes());

type Spans = NDArray<'timedelta64'>;
const days = nd.array(['2024-03-01'], { dtype: 'M8[D]' });
const spans = days.subtract(days);
expectTypeOf(days.subtract(days.min())).toEqualTypeOf<Spans>();
expectTypeOf(days.subtract(new Date())).toEqualTypeOf<Spans>();
expectTypeOf(days.subtract('2024-01-01')).toEqualTypeOf<Spans>();
expectTypeOf(days.subtract([new Date()])).toEqualTypeOf<Spans>();
expectTypeOf(nd.subtract('2025-01-01', days)).toEqualTypeOf<Spans>();
expectTypeOf(nd.subtract(days.max(), new Date())).toEqualTypeOf<nd.Timedelta64>();
expectTypeOf(ma.subtract(days, ma.min(days))).toEqualTypeOf<MaskedArray<'timedelta64'>>();
expectTypeOf(days.subtract(spans.max())).toEqualTypeOf<NDArray<'datetime64'>>();
expectTypeOf(nd.maximum(days, '2024-01-01')).toEqualTypeOf<NDArray<'datetime64'>>();
expectTypeOf(days.clip('2024-01-01', '2025-01-01')).toEqualTypeOf<NDArray<'datetime64'>>();
expectTypeOf(spans.divide(spans.max())).toEqualTypeOf<Doubles>();
expectTypeOf(spans.floorDivide(spans.max())).toEqualTypeOf<NDArray<'int64'>>();

nd.array2string(a, { formatter: { float: (x) => x.toFixed(1), all: (x: number) => `${x}` } });
