import type * as arrow from 'apache-arrow';
import { type DTypeTag, ma, type MaskedArray, type Struct, type Subarray, zeros } from 'ndmask';
import { fromArrow, toArrow } from 'ndmask/arrow';
import { expectTypeOf } from 'vitest';

declare const vector: <T extends arrow.DataType>() => arrow.Vector<T>;
declare const table: arrow.Table<{ id: arrow.Uint16; at: arrow.TimestampSecond }>;
declare const unknownTable: arrow.Table;
declare const unknownVector: arrow.Vector;

expectTypeOf(fromArrow(vector<arrow.Float32>())).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(fromArrow(vector<arrow.Utf8View>())).toEqualTypeOf<MaskedArray<'string'>>();
expectTypeOf(fromArrow(vector<arrow.Int64>())).toEqualTypeOf<MaskedArray<'int64'>>();
expectTypeOf(fromArrow(vector<arrow.Dictionary<arrow.Utf8>>())).toEqualTypeOf<
  MaskedArray<'string'>
>();
expectTypeOf(fromArrow(vector<arrow.FixedSizeList<arrow.Bool>>())).toEqualTypeOf<
  MaskedArray<'bool'>
>();
expectTypeOf(fromArrow(vector<arrow.DurationSecond>())).toEqualTypeOf<MaskedArray<'timedelta64'>>();
expectTypeOf(fromArrow(unknownVector)).toEqualTypeOf<MaskedArray<Exclude<DTypeTag, Subarray>>>();
expectTypeOf(fromArrow(table).field('id')).toEqualTypeOf<MaskedArray<'uint16'>>();
expectTypeOf(fromArrow(table).field('at')).toEqualTypeOf<MaskedArray<'datetime64'>>();
expectTypeOf(fromArrow(unknownTable)).toEqualTypeOf<MaskedArray<Struct>>();

expectTypeOf(toArrow(ma.array([1, null]))).toEqualTypeOf<arrow.Vector>();
expectTypeOf(toArrow([1, null])).toEqualTypeOf<arrow.Vector>();
expectTypeOf(toArrow(zeros(1, { dtype: 'f4,i2' }))).toEqualTypeOf<arrow.Table>();
expectTypeOf(toArrow({ x: zeros(1), y: [1] })).toEqualTypeOf<arrow.Table>();

// @ts-expect-error: the table has no such column
fromArrow(table).field('time');
// @ts-expect-error: bytes must go through tableFromIPC
fromArrow(new Uint8Array(8));
// @ts-expect-error: there is no such option
toArrow([1], { share: true });
