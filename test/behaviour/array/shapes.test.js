import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { arange, concatenate, ma, zeros } = nd;

const listOf = (length, item) => Array.from({ length }, (_, i) => item(i));

describe('creation', () => {
  test.each([2048, 2049, 4096, 10_001])('ranges of %i elements follow their formula', (count) => {
    const single = Math.fround;
    const [first, gap] = [single(0.7), single(single(0.8) - single(0.7))];
    expect(arange(5, 5 - 3 * count, -3).tolist()).toEqual(listOf(count, (i) => 5 - 3 * i));
    expect(arange(count, { dtype: 'u1' }).tolist()).toEqual(listOf(count, (i) => i % 256));
    expect(arange(0.7, 0.65 + count / 10, 0.1, { dtype: 'f4' }).tolist()).toEqual(
      listOf(count, (i) => single(first + single(i * gap))),
    );
    expect(nd.linspace(1, 2, { num: count, endpoint: false }).tolist()).toEqual(
      listOf(count, (i) => i * (1 / count) + 1),
    );
  });

  test('arange takes its dtype from the types of the bounds', () => {
    const ranges = [arange(2), arange(2n), arange(0n, 2), arange(new nd.LongDouble(2))];
    expect(ranges.map(({ dtype }) => dtype.char)).toEqual(
      ['f8', 'i8', 'f8', 'g'].map((spec) => nd.dtype(spec).char),
    );
    expect(arange(new Date(0), new Date(2)).dtype.name).toBe('datetime64[ms]');
    expect(arange('2020-02-29', 1, { dtype: '>M8[D]' }).get(0).toString()).toBe('2020-02-29');
    expect(() => arange(0, 1, 0)).toThrow(coded(RangeError, 'ARGUMENT', 'step'));
    expect(() => arange('3')).toThrow(coded(TypeError, 'ARGUMENT'));
  });

  test('a masked bound of linspace masks its line and changes no other', () => {
    const start = ma.array([0, 1], { mask: [false, true] });
    const [values, step] = nd.linspace(start, 1, { num: 11, retstep: true, axis: 1 });
    expect(values.tolist()).toEqual([
      nd.linspace(0, 1, { num: 11 }).tolist(),
      listOf(11, () => null),
    ]);
    expect(step.tolist()).toEqual([0.1, null]);
  });

  test('no stale bytes show, even under a mask', () => {
    for (let i = 0; i < 20; i++) {
      nd.full(1000, NaN);
      expect(nd.empty(1000).any()).toBe(false);
      expect(nd.full(1000, ma.masked).data.any()).toBe(false);
    }
  });

  test('an array like another follows its layout, and has a mask of its own', () => {
    const model = ma.array(nd.moveaxis(zeros([2, 3, 4]), 0, 1), { mask: true });
    const made = nd.onesLike(model);
    expect([made.strides, made.count()]).toEqual([model.strides, 0]);
    expect([made.assign(2).count(), model.count()]).toEqual([24, 0]);
    expect(nd.zerosLike(model, { dtype: '(2,)f4' }).count()).toBe(0);
    expect(nd.zerosLike(model, { shape: 5 }).count()).toBe(5);
    expect(nd.emptyLike(zeros([2, 3]).T, { order: 'A' }).strides).toEqual([8, 24]);
  });

  test('fromfunction passes the indices along each axis', () => {
    const sums = nd.fromfunction((i, j) => i.multiply(10).add(j), [2, 2], { dtype: 'i4' });
    expect([sums.dtype.name, sums.ravel().tolist()]).toEqual(['int32', [0, 1, 10, 11]]);
  });

  test('a conversion copies only if it must', () => {
    const [a, text] = [zeros([2, 3]), nd.array(['abc'])];
    expect(nd.ascontiguousarray(a)).toBe(a);
    expect(nd.asfortranarray(a).strides).toEqual([8, 16]);
    expect(nd.asarray(text, { dtype: 'U' })).toBe(text);
    expect(nd.ascontiguousarray(ma.array([1, null]).index('::-1')).tolist()).toEqual([null, 1]);
  });

  test.each(['O', 'T', 'i4,O'])('%s takes new memory only', (dtype) => {
    const refusal = coded(TypeError, 'DTYPE', 'JavaScript values');
    expect(new nd.NDArray([2, 1], { dtype }).size).toBe(2);
    expect(() => nd.frombuffer(new ArrayBuffer(240), { dtype })).toThrow(refusal);
    expect(() => new nd.NDArray(2, { dtype, strides: [1] })).toThrow(refusal);
  });
});

describe('joining', () => {
  test('takes thousands of parts, large and small', () => {
    const whole = ma.array(arange(80_000), { mask: nd.resize([true, false, false], 80_000) });
    const parts = nd.split(
      whole,
      listOf(3000, (i) => 3 * i),
    );
    expect(concatenate(parts).tolist()).toEqual(whole.tolist());
    const columns = whole.reshape([800, 100]);
    expect(nd.hstack(nd.hsplit(columns, [1, 60])).tolist()).toEqual(columns.tolist());
  });

  test('keeps Fortran order, and makes no mask that is not needed', () => {
    const a = zeros([2, 3], { order: 'F' });
    expect(concatenate([a, a]).strides).toEqual([8, 32]);
    expect(concatenate([a, ma.array(a)]).mask).toBe(ma.nomask);
  });

  test('casts no masked value, and keeps the mask of each field', () => {
    const text = ma.array(['1', 'x'], { mask: [false, true] });
    expect(concatenate([text], { dtype: 'i4', casting: 'unsafe' }).tolist()).toEqual([1, null]);
    const records = [ma.array([[1, null]], { dtype: 'i1,f4' }), nd.ones(1, { dtype: 'i2,f4' })];
    expect(concatenate(records).tolist()).toEqual([
      { f0: 1, f1: null },
      { f0: 1, f1: 1 },
    ]);
  });

  test('out may be an input, and stays as it was on an error', () => {
    const out = arange(4);
    expect(concatenate(nd.split(out, 2).reverse(), { out })).toBe(out);
    expect(() => concatenate([[9, 9, 9], [null]], { out })).toThrow(coded(RangeError, 'MASKED'));
    expect(out.tolist()).toEqual([2, 3, 0, 1]);
  });

  test('says which array is at fault', () => {
    expect(() => nd.vstack([[1], [1], [1, 2]])).toThrow(coded(RangeError, 'SHAPE', 'array 2'));
    expect(() => concatenate(1)).toThrow(coded(TypeError, 'ARGUMENT', 'list of arrays'));
    expect(() => concatenate([[1], undefined])).toThrow(coded(TypeError, 'ARGUMENT'));
  });
});

test('a short pattern repeats to any length', () => {
  expect(nd.resize([0, 1, 2], 10_000).tolist()).toEqual(listOf(10_000, (i) => i % 3));
  expect(nd.tile([0, 1, 2], 2000).tolist()).toEqual(listOf(6000, (i) => i % 3));
});

test('pieces and flips share the data and the mask of their array', () => {
  const m = ma.array([1, 2, 3, 4]);
  nd.split(m, 2)[1].set([0], ma.masked);
  nd.flip(m).set([0], 9);
  expect(m.tolist()).toEqual([1, 2, null, 9]);
});
