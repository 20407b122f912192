import * as nd from 'ndmask';
import { array, Complex, ma, type MaskedArray, type NDArray } from 'ndmask';
import { expectTypeOf } from 'vitest';

const bytes = array([1, 2], { dtype: 'u1' });
const flags = array([true]);
const singles = ma.array([1, null], { dtype: 'f4' });
const waves = array([new Complex(1, 2)], { dtype: 'c8' });

expectTypeOf(nd.sqrt(bytes)).toEqualTypeOf<NDArray<'float16'>>();
expectTypeOf(nd.sqrt(2)).toEqualTypeOf<number>();
expectTypeOf(nd.log(singles)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(nd.exp(bytes, { dtype: 'f8' })).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(nd.hypot(bytes, bytes.astype('i1'))).toEqualTypeOf<NDArray<'float16'>>();
expectTypeOf(nd.floor(bytes)).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(nd.power(flags, flags)).toEqualTypeOf<NDArray<'int8'>>();
expectTypeOf(nd.divmod(7n, 2n)).toEqualTypeOf<[quotient: bigint, remainder: bigint]>();
expectTypeOf(bytes.leftShift(2)).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(bytes.remainder(singles)).toEqualTypeOf<MaskedArray<'float32'>>();

expectTypeOf(waves.abs()).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(nd.angle(waves, { deg: true })).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(nd.imag(waves)).toEqualTypeOf<NDArray<'float32'>>();

expectTypeOf(bytes.clip(null, 3)).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(nd.clip(bytes, 0.5)).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(nd.clip(bytes, 0, singles)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(singles.round(1)).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(nd.round(bytes, 0, { out: singles })).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(nd.isclose(bytes, singles)).toEqualTypeOf<MaskedArray<'bool'>>();
expectTypeOf(nd.allclose(bytes, singles)).toEqualTypeOf<boolean>();

const spans = array([1], { dtype: 'm8[s]' });
expectTypeOf(spans.divide(spans)).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(nd.floorDivide(spans, spans)).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(spans.floorDivide(2)).toEqualTypeOf<NDArray<'timedelta64'>>();

// @ts-expect-error There is no such dtype.
nd.sin(bytes, { dtype: 'flaot32' });
// @ts-expect-error The option is `equalNan`.
nd.isclose(bytes, 1, { equal_nan: true });
