import { applyAlongAxis, arange, array, concatenate, ma } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

test('new arrays take a fill value and a hard mask', () => {
  const a = ma.zeros(2, { dtype: 'i1', fillValue: 7, hardmask: true });
  expect([a.fillValue, a.hardmask, a.mask, a.dtype.name]).toEqual([7, true, false, 'int8']);
  expect(ma.arange(1, 3, { fillValue: -1 }).fillValue).toBe(-1);
});

test('a plain out is returned as it is', () => {
  const out = array([0, 0]);
  expect(ma.concatenate([[1], [2]], { out })).toBe(out);
});

test("applyAlongAxis puts each result's axes in place of the line's", () => {
  const a = arange(24).reshape([2, 3, 4]);
  expect(applyAlongAxis((line) => line.sum(), 1, a).tolist()).toEqual(a.sum({ axis: 1 }).tolist());
  const pairs = applyAlongAxis((line, k) => [line.multiply(k), line], 1, a, 2);
  expect(pairs.shape).toEqual([2, 2, 3, 4]);
  expect(pairs.index(':', 0).tolist()).toEqual(a.multiply(2).tolist());
  expect(() => applyAlongAxis((line) => line.index(`:${line.get(0)}`), 1, a)).toThrow(
    coded(RangeError, 'SHAPE', 'ragged'),
  );
});

test('the masks of lines and of results are kept', () => {
  const a = ma.array([
    [null, null],
    [1, 3],
  ]);
  expect(ma.applyAlongAxis((line) => line.mean(), 1, a).tolist()).toEqual([null, 2]);
  expect(ma.applyOverAxes((b, axis) => b.sum({ axis }), a, [1]).tolist()).toEqual([[null], [4]]);
  expect(ma.mr(ma.masked, 1n, a.index(1).astype('i1')).tolist()).toEqual([null, 1, 1, 3]);
});

test('ndenumerate skips masked elements unless told not to', () => {
  const a = ma.array([[null, 5]]);
  expect([...ma.ndenumerate(a)]).toEqual([[[0, 1], 5]]);
  expect([...ma.ndenumerate(a, { compressed: false })][0]).toEqual([[0, 0], ma.masked]);
});

test('concatenate writes to an out of any layout, which may hold the parts', () => {
  const parts = [array([1, 2]), array([3])];
  const [shifted, strided] = [ma.zeros(4), ma.zeros(5)];
  concatenate(parts, { out: shifted.index('1:') });
  concatenate(parts, { out: strided.index('::-2') });
  expect(shifted.tolist()).toEqual([0, 1, 2, 3]);
  expect(strided.tolist()).toEqual([3, 0, 2, 0, 1]);
  concatenate([shifted.index('2:'), shifted.index(':2')], { out: shifted });
  expect(shifted.tolist()).toEqual([2, 3, 0, 1]);
});
