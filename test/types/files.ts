import {
  fromfile,
  load,
  loadSafetensorsSync,
  loadSync,
  ma,
  type MaskedArray,
  type NDArray,
} from 'ndmask';
import { expectTypeOf } from 'vitest';

type Arrays = Record<string, NDArray>;

expectTypeOf(load('a.npy')).toEqualTypeOf<Promise<NDArray>>();
expectTypeOf(loadSync('a.npz')).toEqualTypeOf<Arrays>();
expectTypeOf(loadSync(new Uint8Array())).toEqualTypeOf<NDArray | Arrays>();
expectTypeOf(loadSafetensorsSync('a')).toEqualTypeOf<Arrays>();
expectTypeOf(loadSafetensorsSync('a', { withMetadata: true }).tensors).toEqualTypeOf<Arrays>();
expectTypeOf(fromfile('a')).toEqualTypeOf<NDArray<'float64'>>();
expectTypeOf(fromfile('a', { dtype: '>i2', count: 3 })).toEqualTypeOf<NDArray<'int16'>>();
expectTypeOf(ma.loads(ma.dumps([1, null]))).toEqualTypeOf<MaskedArray>();

// @ts-expect-error: pickles are never read
loadSync('a.npy', { allowPickle: true });
// @ts-expect-error: a misspelt dtype
fromfile('a', { dtype: 'flaot32' });
// @ts-expect-error: it takes bytes, not a path
ma.loads('a.npz');
