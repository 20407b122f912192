import { array, ma } from 'ndmask';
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
