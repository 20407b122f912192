import { array, dtype as toDType, finfo, ma, putmask, where, zeros } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

test('gaps in lists are masked, and add to the mask option', () => {
  const a = ma.array([1n, null, undefined, ma.masked, 5n], { mask: [1, 0, 0, 0, 0] });
  expect(a.tolist()).toEqual([null, null, null, null, 5n]);
  expect(a.get(0)).toBe(ma.masked);
  expect(() => ma.array([1, 2, 3], { mask: [0, 1] })).toThrow(coded(RangeError, 'SHAPE', 'mask'));
});

test('masked is one frozen constant', () => {
  expect([String(ma.masked), Number(ma.masked), JSON.stringify(ma.masked)]).toEqual([
    '--',
    NaN,
    'null',
  ]);
  expect(Object.isFrozen(ma.masked)).toBe(true);
  expect([ma.masked, ma.array([null]), ma.array([1]), NaN].map(ma.isMasked)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test('views share the mask, even one that did not exist yet', () => {
  const a = ma.array([
    [1, 2],
    [3, 4],
  ]);
  const [column, flat] = [a.T.index(0), a.reshape(-1)];
  expect(a.mask).toBe(ma.nomask);
  column.set([1], ma.masked);
  expect(a.tolist()).toEqual([
    [1, 2],
    [null, 4],
  ]);
  expect(flat.mask.tolist()).toEqual([false, false, true, false]);
  expect(a.data.get(1, 0)).toBe(3);
});

test('assignment unmasks, unless the mask is hard', () => {
  expect(ma.array([1, null]).assign(7).tolist()).toEqual([7, 7]);
  const hard = ma.array([1, 2, 3], { mask: [0, 1, 0], hardMask: true }).assign([7, 8, null]);
  expect([hard.tolist(), hard.data.tolist()]).toEqual([
    [7, null, null],
    [7, 2, 3],
  ]);
});

test('the masking functions leave their input alone, unless copy is false', () => {
  const a = ma.array([1, 2, 3]);
  ma.maskedLess(a, 2).assign(0);
  expect(a.tolist()).toEqual([1, 2, 3]);
  ma.maskedLess(a, 2, { copy: false });
  expect(a.tolist()).toEqual([null, 2, 3]);
});

test('a bound beyond the range of the dtype still compares', () => {
  const bytes = array([0, 255], { dtype: 'u1' });
  expect(ma.maskedLess(bytes, 300).tolist()).toEqual([null, null]);
  expect(ma.maskedEqual(bytes, -1).tolist()).toEqual([0, 255]);
  expect(ma.maskedValues(bytes, -9999).fillValue).toBe(255);
});

test('a sentinel is found as the dtype stores it, and filled() puts it back', () => {
  for (const dtype of ['float16', 'bfloat16', '>f4', 'i2']) {
    const data = array([1, -9999], { dtype });
    const a = ma.maskedValues(data, -9999);
    expect(a.tolist()).toEqual([1, null]);
    expect(a.filled().tolist()).toEqual(data.tolist());
  }
});

test('a default fill that does not fit is the maximum, and a given one must fit', () => {
  const fills = ['i1', 'u2', 'i4', 'f2'].map((dtype) => ma.array([1], { dtype }).fillValue);
  expect(fills).toEqual([127, 65_535, 999_999, 65_504]);
  expect(() => ma.array([1], { dtype: 'i1' }).filled(300)).toThrow(
    coded(RangeError, 'VALUE', 'fillValue'),
  );
});

test('a mask with nothing set shrinks, unless that is turned off', () => {
  expect(ma.maskedLess([1, 2], 0).mask).toBe(ma.nomask);
  expect(ma.maskedValues([1, 2], 0, { shrink: false }).mask.tolist()).toEqual([false, false]);
  expect(ma.maskOr(ma.nomask, ma.nomask, { shrink: false })).toBe(ma.nomask);
  expect(ma.maskAnd([1, 1], ma.nomask)).toBe(ma.nomask);
  expect(ma.maskAnd([1, 1, 0], [0, 1, 0]).tolist()).toEqual([false, true, false]);
});

test('a mask builder returns its input only if copy is false', () => {
  const mask = array([true]);
  expect(ma.maskOr(ma.nomask, mask)).toBe(mask);
  ma.makeMask(mask, { copy: true }).assign(false);
  ma.flattenMask(mask).assign(false);
  expect(mask.get(0)).toBe(true);
});

test('bounds may be arrays, each pair in either order', () => {
  const [x, v1, v2] = [
    [2, 2, 2],
    [1, 3, 5],
    [3, 1, 4],
  ];
  expect(ma.maskedInside(x, v1, v2).tolist()).toEqual([null, null, 2]);
  expect(ma.maskedOutside(x, v1, v2).tolist()).toEqual([2, 2, null]);
});

test('sentinels of text, times and objects become the fill value', () => {
  const list = [1];
  const objects = zeros(2, { dtype: 'O' });
  objects.set([1], list);
  const cases = [
    [ma.maskedEqual(array(['ok', '?'], { dtype: 'T' }), '?'), '?'],
    [
      ma.maskedValues(array(['2020-01-02', '1970-01-01'], { dtype: 'M8[s]' }), '1970'),
      '1970-01-01T00:00:00',
    ],
    [ma.maskedObject(objects, list), '1'],
    [ma.maskedEqual(array([1, -9], { dtype: 'm8[s]' }), -9), '-9 seconds'],
    [
      ma.maskedEqual(array([1n, 2n ** 64n - 1n], { dtype: 'u8' }), 2n ** 64n - 1n),
      '18446744073709551615',
    ],
  ];
  for (const [a, text] of cases)
    expect([a.mask.tolist(), String(a.fillValue)]).toEqual([[false, true], text]);
});

test('fixInvalid writes to its input only if copy is false, and not if it throws', () => {
  const data = array([NaN, 1], { dtype: 'f2' });
  ma.fixInvalid(data);
  expect(() => ma.fixInvalid(data, { copy: false, mask: [1, 0, 0] })).toThrow(
    coded(RangeError, 'SHAPE'),
  );
  expect(data.tolist()).toEqual([NaN, 1]);
  expect(ma.fixInvalid(data, { copy: false, fillValue: -1 }).tolist()).toEqual([null, 1]);
  expect(data.tolist()).toEqual([-1, 1]);
});

test('the extreme fills of a format without infinities are finite', () => {
  for (const name of ['float8_e4m3fn', 'float8_e5m2fnuz']) {
    expect(ma.minimumFillValue(toDType(name))).toBe(finfo(name).max);
    expect(ma.maximumFillValue(toDType(name))).toBe(finfo(name).min);
  }
  expect(ma.maximumFillValue(toDType('M8[s]')).value).toBe(1n - 2n ** 63n);
  expect(() => ma.minimumFillValue('text')).toThrow(coded(TypeError, 'DTYPE'));
});

test('a fill value is common if it is the same value, NaN too', () => {
  const filling = (fillValue, dtype) => ma.array(zeros(1, { dtype }), { fillValue });
  expect(ma.commonFillValue(filling(3, 'i2'), filling(3, 'f8'))).toBe(3);
  expect(ma.commonFillValue(filling(NaN, 'f4'), filling(NaN, 'f8'))).toBeNaN();
  expect(ma.commonFillValue(filling(3, 'i2'), filling(3.5, 'f8'))).toBeNull();
  expect(ma.commonFillValue(filling(3, 'i2'), filling('3', 'U1'))).toBeNull();
});

test('empty and all-masked arrays have no runs or edges, and keep their axes', () => {
  for (const a of [ma.array([]), ma.maskedAll([2, 0]), ma.array(null)])
    expect([ma.clumpUnmasked(a), ma.flatnotmaskedEdges(a)]).toEqual([[], null]);
  const [first] = ma.notmaskedEdges(ma.maskedAll([2, 0]), { axis: 1 });
  expect(first.map(({ size }) => size)).toEqual([0, 0]);
  expect(ma.compressRows(ma.maskedAll([2, 3])).shape).toEqual([0, 3]);
});

test('text or an object is no mask', () => {
  for (const mask of ['false', {}, ['0', '1']])
    expect(() => ma.array([1, 2], { mask })).toThrow(coded(TypeError, 'ARGUMENT', 'mask'));
});

test('setFillValue changes what filled() uses, and refuses a value that does not fit', () => {
  const a = ma.array([1, null], { dtype: 'i1' });
  ma.setFillValue(a, -7);
  expect(() => ma.setFillValue(a, 300)).toThrow(coded(RangeError, 'VALUE', 'fillValue'));
  expect(a.filled().tolist()).toEqual([1, -7]);
});

test('the medians of an array with nomask have a flag each', () => {
  const medians = ma.median(ma.ones([3, 2]), { axis: 0 });
  expect(medians.mask.tolist()).toEqual([false, false]);
});

test.each([[(x) => x > 1], ['false'], [{}]])('%s is no condition', (condition) => {
  const refusal = coded(TypeError, 'ARGUMENT', 'condition');
  expect(() => ma.maskedWhere(condition, [1, 2])).toThrow(refusal);
  expect(() => ma.where(condition, 1, 2)).toThrow(refusal);
  expect(() => ma.putmask(ma.array([1, 2]), condition, 0)).toThrow(refusal);
});

test('a callback is no condition for plain arrays either', () => {
  const [refusal, isLarge] = [coded(TypeError, 'ARGUMENT', 'condition'), (x) => x > 1];
  expect(() => where(isLarge)).toThrow(refusal);
  expect(() => where(isLarge, 1, 2)).toThrow(refusal);
  expect(() => putmask(zeros(1), isLarge, 5)).toThrow(refusal);
});

test('a list of text, or a flag for each field, is a condition', () => {
  expect(ma.maskedWhere(['a', ''], [1, 2]).tolist()).toEqual([null, 2]);
  const records = zeros(1, { dtype: { a: 'f8', b: 'f8' } });
  expect(ma.maskedWhere({ a: true, b: false }, records).tolist()).toEqual([{ a: null, b: 0 }]);
});

test('the tolerance of a sentinel that saturates is that of the stored value', () => {
  const x = array([1, 2, 448], { dtype: 'float8_e4m3fn' });
  for (const value of [1e20, Infinity])
    expect(ma.maskedValues(x, value).tolist()).toEqual([1, 2, null]);
  expect(ma.maskedLess(x, 9999).tolist()).toEqual([null, null, null]);
});
