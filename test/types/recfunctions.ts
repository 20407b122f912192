import {
  type DType,
  ma,
  type MaskedArray,
  type NDArray,
  recfunctions as rf,
  type Struct,
  zeros,
} from 'ndmask';
import { expectTypeOf } from 'vitest';

const left = zeros(2, { dtype: { id: 'i2', x: 'f4', inner: { p: 'u1', q: 'u1' } } });
const right = ma.zeros(2, { dtype: { id: 'i4', x: 'f8', y: 'f8' } });
declare const someName: string;

const appended = rf.appendFields(
  left,
  ['a', 'b'],
  [
    [1, 2],
    [true, false],
  ],
);
expectTypeOf(appended.field('b')).toEqualTypeOf<MaskedArray<'bool'>>();
expectTypeOf(appended.field('x')).toEqualTypeOf<MaskedArray<'float32'>>();
const narrow = rf.appendFields(left, 'a', [1, 2], { dtypes: 'u2', usemask: false });
expectTypeOf(narrow.field('a')).toEqualTypeOf<NDArray<'uint16'>>();
rf.appendFields(left, someName, [1, 2]).field('anything');

expectTypeOf(rf.appendFields(left, 'a', [1], { asrecarray: true }).a).toEqualTypeOf<
  NDArray<'float64'>
>();

const dropped = rf.dropFields(left, ['x', 'p']);
expectTypeOf(dropped.field('inner').field('q')).toEqualTypeOf<NDArray<'uint8'>>();
// @ts-expect-error: it was dropped.
dropped.field('x');
expectTypeOf(rf.dropFields(right, 'x').field('y')).toEqualTypeOf<MaskedArray<'float64'>>();
expectTypeOf(rf.renameFields(left, { x: 'z' }).field('z')).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(rf.repackFields(left)).toEqualTypeOf<typeof left>();
expectTypeOf(rf.repackFields(left.dtype)).toEqualTypeOf<typeof left.dtype>();
expectTypeOf(rf.flattenDescr('i4,f4')).toEqualTypeOf<[string, DType][]>();
expectTypeOf(rf.requireFields(right, { y: 'i1' }).field('y')).toEqualTypeOf<MaskedArray<'int8'>>();

const joined = rf.joinBy('id', left, right, { r2postfix: 'R' });
expectTypeOf(joined.field('id')).toEqualTypeOf<MaskedArray<'int32'>>();
expectTypeOf(joined.field('x1')).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(joined.field('xR')).toEqualTypeOf<MaskedArray<'float64'>>();
// @ts-expect-error: only one side has it.
rf.joinBy('y', left, right);

const stacked = rf.stackArrays([left.fields(['id']), right.fields(['y'])], { usemask: false });
expectTypeOf(stacked.field('y')).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(rf.mergeArrays([left, left])).toEqualTypeOf<NDArray<Struct>>();
expectTypeOf(rf.mergeArrays([left, right])).toEqualTypeOf<MaskedArray<Struct>>();
expectTypeOf(rf.findDuplicates(left, { returnIndex: true })).toEqualTypeOf<
  [typeof left, NDArray<'int64'>]
>();

expectTypeOf(rf.structuredToUnstructured(left.field('inner'))).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(rf.structuredToUnstructured(right, { dtype: 'f4' })).toEqualTypeOf<
  MaskedArray<'float32'>
>();
const points = rf.unstructuredToStructured([[1, 2]], { names: ['x', 'y'] });
expectTypeOf(points.field('y')).toEqualTypeOf<NDArray<'float64'>>();
const sums = rf.applyAlongFields((values, options) => values.sum(options), points);
expectTypeOf(sums).toEqualTypeOf<NDArray<'float64'>>();
