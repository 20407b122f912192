/** Writes files for safetensors.py, which makes the same tensors itself. */
import * as nd from 'ndmask';

process.chdir(process.argv[2]);

const DTYPES = `bool int8 uint8 int16 uint16 int32 uint32 int64 uint64 float16 float32 float64
  complex64 bfloat16 float8_e4m3fn float8_e4m3fnuz float8_e5m2 float8_e5m2fnuz float8_e8m0fnu`;

const counting = (dtype) => nd.array([1, 2, 4, 8, 16, 32], { dtype }).reshape([2, 3]);

const everyType = Object.fromEntries(DTYPES.split(/\s+/).map((name) => [name, counting(name)]));
await nd.saveSafetensors('types.safetensors', everyType, { metadata: { größe: '"温"' } });

const a = counting('>f4');
const layouts = { swapped: a, transposed: a.T, scalar: a.index(1, 1), empty: a.index(':0') };
nd.saveSafetensorsSync('layouts.safetensors', layouts);
