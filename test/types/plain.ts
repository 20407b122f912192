import { array, Complex, Datetime64, ma, type NDArray, toPlain, zeros } from 'ndmask';
import { expectTypeOf } from 'vitest';

const records = zeros(2, { dtype: { time: 'M8[s]', id: 'u8', z: 'c8', v: ['f4', [2]] } });
interface Row {
  time: string;
  id: number;
  z: { re: number; im: number };
  v: number[];
}
expectTypeOf(toPlain(records)).toEqualTypeOf<Row[]>();
expectTypeOf(toPlain(records.get(0))).toEqualTypeOf<Row>();

expectTypeOf(
  toPlain({ n: 1n, at: [new Datetime64('2024'), new Date()], gap: ma.masked }),
).toEqualTypeOf<{ n: number; at: string[]; gap: null }>();
expectTypeOf(toPlain(new Complex(1))).toEqualTypeOf<{ re: number; im: number }>();
expectTypeOf(toPlain(BigInt64Array.of(1n))).toEqualTypeOf<number[]>();

expectTypeOf(toPlain(array([1n]))).toEqualTypeOf(array([1]).tolist());
expectTypeOf(toPlain({ a: ma.array([1n]) }).a).toEqualTypeOf(ma.array([1]).tolist());

declare const anyArray: NDArray;
expectTypeOf(toPlain(anyArray)).toEqualTypeOf<unknown[]>();
