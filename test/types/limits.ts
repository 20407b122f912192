import {
  array,
  asIntegerRatio,
  Complex,
  constants,
  type DType,
  dtype,
  finfo,
  type FloatInfo,
  iinfo,
  type IntegerInfo,
  LongDouble,
  ma,
} from 'ndmask';
import { expectTypeOf } from 'vitest';

declare const anyName: string;
declare const anyDType: DType;

expectTypeOf(finfo()).toEqualTypeOf<FloatInfo<'float32', 'torch'>>();
expectTypeOf(finfo('torch.half').dtype).toEqualTypeOf<'float16'>();
expectTypeOf(finfo('>c16').dtype).toEqualTypeOf<'float64'>();
expectTypeOf(finfo(dtype('bfloat16')).dtype).toEqualTypeOf<'bfloat16'>();
expectTypeOf(finfo(array([1], { dtype: 'f2' })).dtype).toEqualTypeOf<'float16'>();
expectTypeOf(finfo(ma.array([1], { dtype: 'f4' })).dtype).toEqualTypeOf<'float32'>();
expectTypeOf(finfo(new Float32Array(1)).dtype).toEqualTypeOf<'float32'>();
expectTypeOf(finfo(Float64Array).dtype).toEqualTypeOf<'float64'>();
expectTypeOf(finfo(1.5).dtype).toEqualTypeOf<'float64'>();
expectTypeOf(finfo(new Complex(1, 2)).max).toEqualTypeOf<number>();
expectTypeOf(finfo(new LongDouble(1)).max).toEqualTypeOf<LongDouble>();
expectTypeOf(finfo('clongdouble').eps).toEqualTypeOf<LongDouble>();
expectTypeOf(finfo('g').resolution).toEqualTypeOf<number>();
expectTypeOf(finfo('g', { convention: 'numpy' }).resolution).toEqualTypeOf<LongDouble>();
expectTypeOf(finfo(anyName).eps).toEqualTypeOf<number | LongDouble>();
expectTypeOf(finfo(anyDType).eps).toEqualTypeOf<number | LongDouble>();
expectTypeOf(finfo('f4')).toExtend<FloatInfo>();

expectTypeOf(iinfo('int64').max).toEqualTypeOf<bigint>();
expectTypeOf(iinfo('torch.int').max).toEqualTypeOf<number>();
expectTypeOf(iinfo('u2').kind).toEqualTypeOf<'u'>();
expectTypeOf(iinfo('torch.qint32').dtype).toEqualTypeOf<'qint32'>();
expectTypeOf(iinfo('quint8').min).toEqualTypeOf<number>();
expectTypeOf(iinfo(1n).min).toEqualTypeOf<bigint>();
expectTypeOf(iinfo(new BigUint64Array(1)).dtype).toEqualTypeOf<'uint64'>();
expectTypeOf(iinfo(array([1], { dtype: 'i1' })).max).toEqualTypeOf<number>();
expectTypeOf(iinfo(anyName).max).toEqualTypeOf<number | bigint>();
expectTypeOf(iinfo('i4')).toExtend<IntegerInfo>();

expectTypeOf(constants.pi).toEqualTypeOf<number>();
expectTypeOf(constants('float8_e5m2').e).toEqualTypeOf<number>();
expectTypeOf(constants('longdouble').eulerGamma).toEqualTypeOf<LongDouble>();

expectTypeOf(asIntegerRatio(0.1, { dtype: 'f2' })[0]).toEqualTypeOf<bigint>();
expectTypeOf(asIntegerRatio(array([0.1]))[1]).toEqualTypeOf<bigint>();

// @ts-expect-error The name is misspelt.
finfo('flaot32');
// @ts-expect-error The name is misspelt.
iinfo('qint9');
// @ts-expect-error Quantized types have no float limits.
finfo('qint8');
// @ts-expect-error The name is misspelt.
constants('bfloat');
// @ts-expect-error The name is misspelt.
asIntegerRatio(1, { dtype: 'f3' });
// @ts-expect-error There is no such convention.
finfo('f4', { convention: 'jax' });
// @ts-expect-error Limits cannot be changed.
finfo('f4').eps = 1;
// @ts-expect-error A complex number has no ratio.
asIntegerRatio(new Complex(1, 2));
