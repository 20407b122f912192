import { array, Complex, dtype, finfo, iinfo, LongDouble, ma } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

describe('what may stand for a dtype', () => {
  test.each([
    ['a dtype', dtype('f2'), 'float16'],
    ['the other byte order', '>f4', 'float32'],
    ['a dtype with metadata', dtype('f8', { metadata: { unit: 'm' } }), 'float64'],
    ["PyTorch's name", 'torch.bfloat16', 'bfloat16'],
    ["PyTorch's float", 'torch.float', 'float32'],
    ["NumPy's float", 'float', 'float64'],
    ['a complex dtype', '>c8', 'float32'],
    ['an array', array([1], { dtype: 'float8_e5m2' }), 'float8_e5m2'],
    ['a masked array', ma.array([1, null], { dtype: 'f2' }), 'float16'],
    ['a typed array', new Float32Array(0), 'float32'],
    ['the class of a typed array', Float64Array, 'float64'],
    ['a whole number', 3, 'float64'],
    ['a Complex', new Complex(1, 2), 'float64'],
    ['a LongDouble', new LongDouble(1), 'longdouble'],
    ['nothing', undefined, 'float32'],
  ])('finfo takes %s', (_, subject, name) => {
    expect(finfo(subject)).toBe(finfo(name));
  });

  test.each([
    ['a dtype', dtype('>i2'), 'int16'],
    ["PyTorch's int", 'torch.int', 'int32'],
    ["NumPy's int", 'int', 'int64'],
    ['a quantized type', 'torch.quint8', 'quint8'],
    ['an array', array([1], { dtype: 'u4' }), 'uint32'],
    ['a Buffer', Buffer.alloc(1), 'uint8'],
    ['the class of a typed array', BigUint64Array, 'uint64'],
    ['a bigint', 3n, 'int64'],
  ])('iinfo takes %s', (_, subject, name) => {
    expect(iinfo(subject)).toBe(iinfo(name));
    expect(iinfo(subject).dtype).toBe(name);
  });
});

describe.each([
  ['finfo', finfo, 'float32'],
  ['iinfo', iinfo, 'int64'],
])('the result of %s', (_, infoOf, name) => {
  test('is one object for each convention', () => {
    expect(infoOf(name, { convention: 'torch' })).toBe(infoOf(name));
    expect(infoOf(name, { convention: 'numpy' })).toBe(infoOf(name, { convention: 'numpy' }));
    expect(infoOf(name, { convention: 'numpy' })).not.toBe(infoOf(name));
  });

  test('is frozen', () => {
    expect(() => (infoOf(name).max = 1)).toThrow(TypeError);
    expect(() => (infoOf(name).extra = 1)).toThrow(TypeError);
  });

  test('needs valid options', () => {
    expect(() => infoOf(name, { convention: 'jax' })).toThrow(
      coded(RangeError, 'ARGUMENT', /convention must be one of 'torch', 'numpy', got 'jax'/),
    );
    expect(() => infoOf(name, { conventions: 'numpy' })).toThrow(
      coded(TypeError, 'OPTION', /did you mean 'convention'/),
    );
    expect(() => infoOf(name, 'numpy')).toThrow(coded(TypeError, 'OPTION'));
  });
});

test('JSON loses no digit of a limit', () => {
  const revived = (info) => JSON.parse(JSON.stringify(info));
  expect(revived(iinfo('uint64'))).toMatchObject({ bits: 64, max: '18446744073709551615' });
  expect(revived(finfo('float64')).max).toBe(Number.MAX_VALUE);
  expect(finfo('longdouble').max.equals(revived(finfo('longdouble')).max)).toBe(true);
});

test('a quantized type prints like any other integer', () => {
  expect(String(iinfo('qint8'))).toBe('iinfo(min=-128, max=127, dtype=qint8)');
});

describe('the wrong kind of argument', () => {
  test.each([
    ['int8', /got int8; use iinfo/],
    ['torch.qint8', /got qint8; use iinfo/],
    [new Uint16Array(1), /got uint16; use iinfo/],
    [1n, /got int64; use iinfo/],
    ['bool', /finfo: expected a float or complex dtype, got bool$/],
    ['f4,f4', /got \[\('f0'/],
    [['f4', [2]], /got \('<f4', \(2,\)\)/],
    [{ dtype: dtype('f4') }, /got \[\('dtype'/],
    ['flaot32', /did you mean 'float32'/],
    [null, /expected a dtype, got null/],
    [new Map(), /got an instance of Map/],
  ])('finfo rejects %o', (subject, message) => {
    expect(() => finfo(subject)).toThrow(coded(TypeError, 'DTYPE', message));
  });

  test.each([
    ['float32', /got float32; use finfo/],
    ['complex64', /got complex64; use finfo/],
    [3, /got float64; use finfo/],
    ['bool', /bool is not supported/],
    [true, /bool is not supported/],
    ['V4', /iinfo: expected an integer dtype, got \|V4$/],
    ['constructor', /is not a dtype/],
    [undefined, /expected a dtype, got undefined/],
  ])('iinfo rejects %o', (subject, message) => {
    expect(() => iinfo(subject)).toThrow(coded(TypeError, 'DTYPE', message));
  });
});
