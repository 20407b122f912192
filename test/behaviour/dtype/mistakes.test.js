/** Specs that say something other than what was meant. */
import { dtype } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { warningsOf } from '../../support/warnings.js';

const warningsFor = (...specs) =>
  warningsOf(`for (const spec of ${JSON.stringify(specs)}) nd.dtype(spec)`);

describe('a bare number', () => {
  test.each([
    [{ pos: ['f4', 3], n: ['f4', 3] }, 7, /^field 'pos'.*\[dtype, \[3\]\]/],
    [{ id: 'u4', data: ['u1', 16], crc: 'u2' }, 19, /^field 'data'.*\[dtype, \[16\]\]/],
    [{ id: 'u4', rgba: ['u1', 4] }, 5, /^field 'rgba'/],
    [{ matrix: ['f4', 16] }, 20, /^field 'matrix'/],
    [{ pos: ['f4', 3], turn: ['f4', 9] }, 13, /^field 'pos'/],
    [{ key: ['u1', 16], hash: ['u1', 32] }, 33, /^field 'key'/],
    [{ id: ['u4', 0], name: ['S', 8] }, 8, /^field 'name'.*'S8'/],
    [[['inner', { pos: ['f8', 3] }]], 11, /^field 'pos'/],
  ])('in %j stays an offset, with one warning', (spec, itemsize, cure) => {
    expect(warningsFor(spec, spec)).toEqual([
      { code: 'NDMASK_FIELD_OFFSET', message: expect.stringMatching(cure) },
    ]);
    expect(dtype(spec).itemsize).toBe(itemsize);
  });

  test('gives no warning in what is plainly a layout', () => {
    const layouts = [
      { word: ['u4', 0], low: ['u1', 0], high: ['u1', 3] },
      { tag: ['u1', 0], int: ['i4', 4], float: ['f4', 4] },
      { x: ['f4', 8], z: ['f4', 16] },
      { y: ['f4', 5], x: ['f4', 1] },
      { ttl: ['u1', 8], protocol: ['u1', 9] },
      { tag: 'u1', x: ['f4', 4], y: ['f4', 8] },
      { x: ['f4', 3, 'a title'] },
      { pos: [['f4', [3]], 12] },
      { pos: ['f4', [3]] },
      [['pos', 'f4', 3]],
      { names: ['pos', 'n'], formats: ['f4', 'f4'], offsets: [3, 3] },
    ];
    expect(warningsFor(...layouts)).toEqual([]);
  });
});

describe('a name that is no dtype', () => {
  test.each([
    ['bfloat16', ['BF16', 'bf16', 'BFLOAT16', 'tf.bfloat16', 'bflaot16']],
    ['float16', ['F16', 'fp16', 'halffloat']],
    ['float32', ['f32', 'F32', 'FLOAT', 'tensor(float)', 'CV_32F', 'Float32Array', 'np.float32']],
    ['float64', ['f64', 'GDT_Float64', 'np.float_', 'number']],
    ['float8_e4m3fn', ['F8_E4M3', 'FLOAT8E4M3FN']],
    ['int8', ['I8', 'char', 'signed char', 'std::int8_t']],
    ['uint8', ['Byte', 'unsigned char', 'torch.ByteTensor', 'unit8']],
    ['int32', ['i32', 'I32', 'int32_t', 'c_int', 'torch.IntTensor']],
    ['uint16', ['u16', 'UInt16', 'unsigned short']],
    ['uintp', ['usize', 'size_t']],
    ['longdouble', ['long double']],
    ['complex64', ['C64', 'CFloat32', 'float _Complex']],
    ['complex128', ['CFloat64']],
    ['bool', ['BOOL', 'boolean']],
    ['T', ['string', 'large_utf8']],
    ['datetime64[D]', ['date32', 'date32[day]']],
    ['datetime64[us]', ['timestamp[us]', 'timestamp[us, tz=UTC]']],
    ['timedelta64[ms]', ['duration[ms]']],
    ['>float32', ['>f32']],
    ['(2,3)int16', ['(2,3)i16', 'f4,(2,3)i16']],
  ])('suggests %s for %j', (meant, names) => {
    expect(() => dtype(meant)).not.toThrow();
    for (const name of names)
      expect(() => dtype(name)).toThrow(coded(TypeError, 'DTYPE', `did you mean '${meant}'?`));
  });

  test.each(
    'i128 int4 int24 uint12 f3 F4 float8 float8_e4m3 CInt16 qint8 tfloat32 decimal128 bytea uint16be <>f4 x'.split(
      ' ',
    ),
  )('suggests nothing for %s', (name) => {
    expect(() => dtype(name)).toThrow(coded(TypeError, 'DTYPE', /is not a dtype$/));
  });
});
