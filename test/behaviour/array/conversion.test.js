import { readFileSync } from 'node:fs';

import {
  arange,
  array,
  asarray,
  Complex,
  finfo,
  frombuffer,
  LongDouble,
  ma,
  NDArray,
} from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { scratch } from '../files/support/files.js';

describe('array', () => {
  test.each([
    [[1, 2], 'float64'],
    [[1n, 2n], 'int64'],
    [[true], 'bool'],
    [[true, 2n], 'int64'],
    [[1n, 0.5], 'float64'],
    [[1, new Complex(0, 1)], 'complex128'],
    [[], 'float64'],
    [new Int16Array(2), 'int16'],
    [[new Uint8Array(2), new Int8Array(2)], 'int16'],
  ])('infers the dtype of %o from types alone', (values, name) => {
    expect(array(values).dtype.name).toBe(name);
  });

  test('takes arrays, typed arrays and long doubles inside lists', () => {
    const rows = [array([1, 2]), [3, array(4)], Float32Array.of(5, 6)];
    expect(array(rows).tolist()).toEqual([
      [1, 2],
      [3, 4],
      [5, 6],
    ]);
    expect(String(array([new LongDouble('0.1')]).get(0))).toBe('0.1');
    expect(array([[], []]).shape).toEqual([2, 0]);
    expect(array(5, { ndmin: 2 }).shape).toEqual([1, 1]);
  });

  test.each([
    [[[1, 2], [3]], 'ragged at [1]'],
    [[[1, 2], 3], 'ragged at [1]'],
    [[[1], [[2]]], 'ragged at [1, 0]'],
    [[[1, 2], new Float64Array(3)], 'ragged at [1]'],
  ])('says where %j is ragged', (values, place) => {
    expect(() => array(values)).toThrow(coded(RangeError, 'SHAPE', place));
  });

  test('refuses values that the dtype would change, and names their place', () => {
    expect(() => array([[1, 300]], { dtype: 'u1' })).toThrow(
      coded(RangeError, 'VALUE', 'at [0, 1]: 300'),
    );
    expect(() => array([NaN], { dtype: 'i4' })).toThrow(coded(RangeError, 'VALUE', 'NaN'));
    expect(() => array([2n ** 63n])).toThrow(coded(RangeError, 'VALUE', 'int64'));
    expect(() => array([new Complex(1, 1)], { dtype: 'f8' })).toThrow(
      coded(TypeError, 'VALUE', 'float64'),
    );
  });

  test('never drops a mask', () => {
    for (const input of [[1, null], [ma.masked], ma.array([null, 1]), [ma.array([null, 1])]]) {
      expect(() => array(input)).toThrow(coded(RangeError, 'MASKED', 'ma.array'));
      expect(() => asarray(input)).toThrow(coded(RangeError, 'MASKED', 'ma.array'));
    }
  });

  test('stops at a list that contains itself', () => {
    const loop = [];
    loop.push(loop);
    expect(() => array(loop)).toThrow(coded(RangeError, 'SHAPE', '64 dimensions'));
  });

  test('reads records from objects and from lists', () => {
    const dtype = [
      ['id', 'u1'],
      [
        'at',
        [
          ['x', 'f4'],
          ['y', 'f4'],
        ],
      ],
      ['last', 'i2', [2]],
    ];
    const row = { id: 1, at: { x: 2, y: 3 }, last: [4, 5] };
    expect(array([row, [1, [2, 3], [4, 5]]], { dtype }).tolist()).toEqual([row, row]);
    expect(
      array(
        [
          [1, 2],
          [3, 4],
        ],
        { dtype: 'i4,i4' },
      ).shape,
    ).toEqual([2]);
    expect(() => array([[1, 2, 3]], { dtype: 'i4,i4' })).toThrow(
      coded(RangeError, 'FIELD', '2 values'),
    );
    expect(() => array([row, { id: 2 }], { dtype })).toThrow(
      coded(RangeError, 'FIELD', "at [1]: field 'at'"),
    );
  });

  test('names the nearest option', () => {
    expect(() => array([1], { dtpye: 'f4' })).toThrow(coded(TypeError, 'OPTION', "'dtype'"));
  });
});

describe('sharing memory', () => {
  test('asarray views a typed array from its byteOffset, and array copies it', () => {
    const whole = Int32Array.of(1, 2, 3, 4);
    const [view, copy] = [asarray(whole.subarray(2)), array(whole.subarray(2))];
    whole[2] = 9;
    expect([view.tolist(), copy.tolist()]).toEqual([
      [9, 4],
      [3, 4],
    ]);
    expect([view.flags.owndata, copy.flags.owndata]).toEqual([false, true]);
    expect(asarray(view)).toBe(view);
    expect(() => asarray(view, { dtype: 'f4', copy: false })).toThrow(
      coded(RangeError, 'ARGUMENT', 'copy'),
    );
  });

  test('frombuffer views any bytes, at any offset and in either order', () => {
    const bytes = Buffer.from([9, 9, 0, 1, 0, 2, 7]).subarray(1);
    const view = frombuffer(bytes, { dtype: '>u2', offset: 1, count: 2 });
    expect(view.tolist()).toEqual([1, 2]);
    view.set([1], 0x0304);
    expect([...bytes]).toEqual([9, 0, 1, 3, 4, 7]);
    expect(frombuffer(new SharedArrayBuffer(16)).sum()).toBe(0);
  });

  test('no view reaches outside its buffer', () => {
    const buffer = new ArrayBuffer(10);
    for (const options of [{}, { count: 2 }, { offset: 11 }, { offset: 3, count: 1 }]) {
      expect(() => frombuffer(buffer, options)).toThrow(coded(RangeError, 'BUFFER'));
    }
    for (const strides of [[-1], [10], [2 ** 52]]) {
      expect(() => new NDArray(2, { dtype: 'u1', buffer, strides })).toThrow(
        coded(RangeError, 'BUFFER'),
      );
    }
  });

  test('a detached or shrunk buffer is an error', () => {
    const [fixed, resizable] = [new ArrayBuffer(16), new ArrayBuffer(16, { maxByteLength: 16 })];
    const views = [frombuffer(fixed), frombuffer(resizable)];
    structuredClone(fixed, { transfer: [fixed] });
    resizable.resize(8);
    for (const view of views) {
      for (const use of [() => view.sum(), () => view.get(0), () => view.assign(1)]) {
        expect(use).toThrow(coded(RangeError, 'BUFFER'));
      }
    }
  });

  test('toTypedArray copies only where the layout forces it', () => {
    const a = array(
      [
        [1, 2],
        [3, 4],
      ],
      { dtype: 'i2' },
    );
    a.index(1).toTypedArray()[0] = 7;
    a.T.toTypedArray()[0] = 8;
    expect(a.T.toTypedArray()).toEqual(Int16Array.of(1, 7, 2, 4));
    expect(a.astype('>f2').toTypedArray()).toEqual(Float32Array.of(1, 2, 7, 4));
    expect(() => ma.array([null]).toTypedArray()).toThrow(coded(RangeError, 'MASKED'));
  });
});

test('JSON loses no digit', () => {
  const records = ma.array(
    [
      [2n ** 63n - 1n, NaN],
      [null, 0.1],
    ],
    { dtype: 'i8,f8' },
  );
  expect(JSON.parse(JSON.stringify(records))).toEqual([
    { f0: '9223372036854775807', f1: 'NaN' },
    { f0: null, f1: 0.1 },
  ]);
});

test.runIf(finfo('longdouble').nmant === 63)('tobytes clears the padding of long doubles', () => {
  const records = frombuffer(new Uint8Array(16).fill(255), { dtype: { x: 'g' } });
  expect([...records.tobytes().subarray(10)]).toEqual([0, 0, 0, 0, 0, 0]);
  expect([...ma.array(records).tobytes().subarray(10)]).toEqual([0, 0, 0, 0, 0, 0]);
});

test('tofile fills a large masked array in C order', () => {
  const path = scratch()('filled');
  const whole = ma.array(arange(2 ** 20 + 2).reshape([2, -1]).T, { fillValue: -1 });
  whole.set([-1, 0], ma.masked);
  whole.tofile(path);
  const expected = whole.data.copy();
  expected.set([-1, 0], -1);
  expect(readFileSync(path).equals(expected.tobytes())).toBe(true);
});
