import {
  type AnyArray,
  append,
  arange,
  array,
  asanyarray,
  atleast2d,
  broadcastArrays,
  concatenate,
  copy,
  Datetime64,
  eye,
  flip,
  fromfunction,
  full,
  indices,
  linspace,
  ma,
  type MaskedArray,
  NDArray,
  random,
  split,
  stack,
  zeros,
  zerosLike,
} from 'ndmask';
import { expectTypeOf } from 'vitest';

type Doubles = NDArray<'float64'>;

const singles = zeros([2, 3], { dtype: 'f4' });
const holey = ma.array([1, null], { dtype: 'i2' });

expectTypeOf(singles).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(full(2, 1n)).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(zerosLike(holey, { dtype: '?' })).toEqualTypeOf<MaskedArray<'bool'>>();
expectTypeOf(copy(holey)).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(array(holey, { subok: true })).toEqualTypeOf<MaskedArray<'int16'>>();
expectTypeOf(arange(3)).toEqualTypeOf<Doubles>();
expectTypeOf(arange(0n, 3n)).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(arange(0n, 3n, 0.5)).toEqualTypeOf<Doubles>();
expectTypeOf(arange(1, 3, { dtype: 'u1' })).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(arange(new Datetime64('2020'), 3)).toEqualTypeOf<NDArray<'datetime64'>>();
expectTypeOf(linspace(0, 1, { retstep: true })).toEqualTypeOf<[Doubles, number]>();
expectTypeOf(linspace(singles, 1)).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(eye(2, { k: 1 })).toEqualTypeOf<Doubles>();
expectTypeOf(indices([2], { sparse: true })).toEqualTypeOf<NDArray<'int64'>[]>();
expectTypeOf(fromfunction((i) => i, [2])).toEqualTypeOf<Doubles>();
expectTypeOf(fromfunction((i) => i, [2], { dtype: 'i4' })).toEqualTypeOf<NDArray<'int32'>>();
// @ts-expect-error: no such dtype
zeros(2, { dtype: 'flaot32' });
// @ts-expect-error: no such option
linspace(0, 1, { count: 3 });

expectTypeOf(flip([1, 2])).toEqualTypeOf<Doubles>();
expectTypeOf(split(holey, 2)).toEqualTypeOf<MaskedArray<'int16'>[]>();
expectTypeOf(atleast2d(1, holey)).toEqualTypeOf<[Doubles, MaskedArray<'int16'>]>();
expectTypeOf(broadcastArrays(1, holey)).toEqualTypeOf<[Doubles, MaskedArray<'int16'>]>();
expectTypeOf(concatenate([singles, holey])).toEqualTypeOf<MaskedArray<'float32'>>();
expectTypeOf(concatenate([singles, [1]], { axis: null })).toEqualTypeOf<Doubles>();
expectTypeOf(stack(split(singles, 2))).toEqualTypeOf<NDArray<'float32'>>();
expectTypeOf(stack([singles], { dtype: 'f2' })).toEqualTypeOf<NDArray<'float16'>>();
expectTypeOf(append(holey, 5)).toEqualTypeOf<MaskedArray<'int64'>>();
// @ts-expect-error: no such option
concatenate([singles], { axes: 0 });

expectTypeOf(random.rand()).toEqualTypeOf<number>();
expectTypeOf(random.randn(2, 3)).toEqualTypeOf<Doubles>();
expectTypeOf(random.random()).toEqualTypeOf<number>();
expectTypeOf(random.normal({ loc: 1 })).toEqualTypeOf<number>();
expectTypeOf(random.normal({ loc: [1, 2] })).toEqualTypeOf<Doubles>();
expectTypeOf(random.uniform({ size: 3 })).toEqualTypeOf<Doubles>();
expectTypeOf(random.randint(5)).toEqualTypeOf<number>();
expectTypeOf(random.randint(1, { high: 5n })).toEqualTypeOf<bigint>();
expectTypeOf(random.randint([1], 5)).toEqualTypeOf<NDArray<'int64'>>();
expectTypeOf(random.randint(1, 5, { size: 2, dtype: 'u1' })).toEqualTypeOf<NDArray<'uint8'>>();
expectTypeOf(random.choice(['a'], { p: [1] })).toEqualTypeOf<string>();
expectTypeOf(random.choice(holey, { size: 2 })).toEqualTypeOf<MaskedArray<'int16'>>();

class Tagged extends NDArray<'float32'> {
  tag = '';

  override arrayFinalize(parent: AnyArray): void {
    if (parent instanceof Tagged) this.tag = parent.tag;
  }
}

class Noted extends ma.MaskedArray {
  note: string | undefined;

  protected override arrayFinalize(parent: AnyArray & { note?: string }): void {
    super.arrayFinalize(parent);
    this.note = parent.note;
  }
}

const tagged = singles.view(Tagged);
expectTypeOf(flip(tagged).T.copy()).toEqualTypeOf<Tagged>();
expectTypeOf(asanyarray(tagged)).toEqualTypeOf<Tagged>();
expectTypeOf(holey.view(Noted).index(0)).toEqualTypeOf<Noted>();
