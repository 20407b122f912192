import { arange, array, ma } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const gapsOf = (values, dtype, options) =>
  ma
    .getmaskarray(ma.decode(array(values, { dtype }), options))
    .astype('u1')
    .tolist();

describe('decode', () => {
  test.each([
    ['f4', [1e20, 9.969209968386869e36, 1], [1e20, 9.96921e36], [1, 1, 0]],
    ['f4', [-3.4028234663852886e38, -Infinity], -3.4028235e38, [1, 0]],
    ['f4', [Infinity, 0, NaN], [1e300, 1e-300], [0, 0, 0]],
    ['>f8', [NaN, 1, Infinity], [NaN, null, Infinity], [1, 0, 1]],
    ['float8_e4m3fn', [448, NaN], [1000, Infinity], [0, 0]],
    ['u1', [241, 0, 255], [-9999, NaN, 0.5, -1, 256, Infinity], [0, 0, 0]],
    ['i2', [1, 2, 3], new Float32Array([1, 3]), [1, 0, 1]],
    ['i8', [2n ** 53n, 2n ** 53n + 1n], 2n ** 53n + 1n, [0, 1]],
    ['u8', [2n ** 64n - 1n, 0n], [2n ** 64n - 1n, 2 ** 64], [1, 0]],
  ])('finds in %s %s only what it holds of %s', (dtype, values, missing, want) => {
    expect(gapsOf(values, dtype, { missing })).toEqual(want);
  });

  test.each([
    ['u1', [0, 250, 251], [-5, 250.5], [0, 0, 1]],
    ['u1', [0, 1, 255], [1, 1000], [1, 0, 0]],
    ['f4', [0.1, 0.11, NaN], [null, 0.1], [0, 1, 0]],
    ['i2', [-1, 5, 6], new Int16Array([0, 5]), [1, 0, 1]],
  ])('keeps of %s %s the range %s', (dtype, values, validRange, want) => {
    expect(gapsOf(values, dtype, { validRange })).toEqual(want);
  });

  test('takes null for every attribute, and copies', () => {
    const raw = array([1, -0]);
    const none = { scale: null, offset: null, missing: null, validRange: null, dtype: null };
    const decoded = ma.decode(raw, none);
    raw.fill(5);
    expect(decoded.tolist()).toEqual([1, -0]);
  });

  test('takes a scale for each band, and a gap among them', () => {
    const raw = array(
      [
        [1, 2],
        [3, 4],
      ],
      { dtype: 'u1' },
    );
    const decoded = ma.decode(raw, { scale: [[200], [null]], offset: [0, 1] });
    expect(decoded.tolist()).toEqual([
      [200, 401],
      [null, null],
    ]);
    expect(ma.decode(3, { scale: [0], offset: 7 }).tolist()).toBe(7);
  });

  test('keeps integers exact', () => {
    const decoded = ma.decode([2n ** 60n + 1n, -1n], { missing: -1, dtype: 'u8' });
    expect(decoded.tolist()).toEqual([2n ** 60n + 1n, null]);
  });
});

describe('encode', () => {
  test('undoes decode for every int16', () => {
    const raw = arange(-32768, 32768).astype('>i2');
    const packing = { scale: 0.0018, offset: 273.15, missing: -32767 };
    const again = ma.encode(ma.decode(raw, { ...packing, dtype: 'f4' }), '>i2', packing);
    expect(Buffer.compare(again.tobytes(), raw.tobytes())).toBe(0);
  });

  test('rounds ties to even, up to the ends of the range', () => {
    const a = array([-0.5, 0.5, 1.5, 2.5, 255.49]);
    expect(ma.encode(a, 'u1').tolist()).toEqual([0, 0, 2, 2, 255]);
    expect(a.get(2)).toBe(1.5);
  });

  test('writes the first of missing, whatever lies under the mask', () => {
    const a = ma.maskedInvalid([NaN, 1, Infinity]);
    expect(ma.encode(a, 'i1', { missing: [null, -1, -2] }).tolist()).toEqual([-1, 1, -1]);
    expect(ma.encode(a, 'f4', { missing: NaN }).tolist()).toEqual([NaN, 1, NaN]);
    expect(ma.encode([2n ** 60n + 1n], 'u8').tolist()).toEqual([2n ** 60n + 1n]);
  });
});

test.each([
  [() => ma.decode(['1']), TypeError, 'DTYPE', 'raw'],
  [() => ma.decode([1], { missing: '-9999' }), TypeError, 'DTYPE', 'missing'],
  [() => ma.decode([1], { scale: NaN }), RangeError, 'VALUE', 'scale: NaN is not finite'],
  [() => ma.decode([1], { offset: [1, 2] }), RangeError, 'SHAPE', 'offset'],
  [() => ma.decode([1], { validRange: [2, 1] }), RangeError, 'ARGUMENT', 'validRange'],
  [() => ma.decode([1], { validRange: 5 }), RangeError, 'ARGUMENT', 'validRange'],
  [() => ma.decode([1], { scale: 0.5, dtype: 'i4' }), RangeError, 'VALUE', '0.5 does not fit'],
  [() => ma.encode([1]), TypeError, 'ARGUMENT', 'missing an input'],
  [() => ma.encode([1], 'U3'), TypeError, 'DTYPE', 'dtype'],
  [() => ma.encode([1, 255.5], 'u1'), RangeError, 'VALUE', 'at [1]: 255.5 does not fit uint8'],
  [() => ma.encode([2 ** 63], 'i8'), RangeError, 'VALUE', 'does not fit'],
  [() => ma.encode([NaN], 'i2', { missing: 0 }), RangeError, 'VALUE', 'NaN does not fit'],
  [() => ma.encode([1e39], 'f4'), RangeError, 'VALUE', 'does not fit'],
  [() => ma.encode([1e300], 'f8', { scale: 1e-9 }), RangeError, 'VALUE', 'does not fit'],
  [() => ma.encode([2.1], 'i2', { missing: [1, 2] }), RangeError, 'VALUE', 'encodes as 2'],
  [() => ma.encode([NaN], 'f4', { missing: NaN }), RangeError, 'VALUE', 'encodes as NaN'],
  [() => ma.encode([1, null], 'f4'), RangeError, 'MASKED', 'at [1]'],
  [() => ma.encode([1], 'u1', { missing: -1 }), RangeError, 'ARGUMENT', 'missing must fit'],
  [() => ma.encode([1], 'u1', { scale: 0 }), RangeError, 'VALUE', 'scale must not be 0'],
])('%s is refused', (call, ...error) => {
  expect(call).toThrow(coded(...error));
});
