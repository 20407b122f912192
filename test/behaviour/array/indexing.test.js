import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { arange, array, ma } = nd;

/** Ways to assign to the elements 1 and 2 of four. */
const WRITES = {
  slice: (a, value) => a.set(['1:3'], value),
  integers: (a, value) => a.set([[1, -2]], value),
  flags: (a, value) => a.set([[false, true, true, false]], value),
  'flags among other items': (a, value) => a.set(['...', [false, true, true, false]], value),
  'masked flags': (a, value) =>
    a.set([ma.array([1, 1, 1, 0], { dtype: '?', mask: [1, 0, 0, 0] })], value),
  'a lone flag': (a, value) => a.set([true, '1:3'], value),
  'one by one': (a, value) => [1, 2].forEach((i) => a.set([i], value)),
  'masked integers': (a, value) => a.set([ma.array([1, 99, 2], { mask: [0, 1, 0] })], value),
  put: (a, value) => a.put([5, 6], value, { mode: 'wrap' }),
  putmask: (a, value) => nd.putmask(a, [0, 1, 1, 0], value),
  putAlongAxis: (a, value) => nd.putAlongAxis(a, [2, 1], value),
  flat: (a, value) => a.flat.set([1, 2], value),
};

describe.each(Object.entries(WRITES))('assignment by %s', (_, write) => {
  const holey = (options) => ma.array([1, 2, 3, 4], { mask: [1, 1, 0, 0], ...options });

  test('unmasks, unless the mask is hard', () => {
    const [soft, hard] = [holey(), holey({ hardMask: true })];
    [soft, hard].forEach((a) => write(a, 7));
    expect(soft.tolist()).toEqual([null, 7, 7, 4]);
    expect(hard.tolist()).toEqual([null, null, 7, 4]);
    expect(hard.data.tolist()).toEqual([1, 2, 7, 4]);
  });

  test('masks and keeps the data, through a view of an array with no mask yet', () => {
    const a = ma.array([1, 2, 3, 4]);
    write(a.view(), ma.masked);
    expect([a.tolist(), a.data.tolist()]).toEqual([
      [1, null, null, 4],
      [1, 2, 3, 4],
    ]);
  });

  test('writes nothing when it throws', () => {
    const a = array([1, 2, 3, 4], { dtype: 'u1' });
    expect(() => write(a, ma.masked)).toThrow(coded(RangeError, 'MASKED'));
    expect(() => write(a, 300)).toThrow(coded(RangeError, 'VALUE'));
    a.flags.writeable = false;
    expect(() => write(a, 7)).toThrow(coded(RangeError, 'READ_ONLY'));
    expect(a.tolist()).toEqual([1, 2, 3, 4]);
  });

  test.each([false, true])('spares the hidden fields of records, with hardMask %s', (hardMask) => {
    const dtype = { x: 'i1', hidden: 'i2', y: ['u1', [2]] };
    const a = ma.array(nd.ones(4, { dtype }), { hardMask });
    write(a.fields(['x', 'y']), { x: null, y: [5, null] });
    expect(a.get(1).tolist()).toEqual({ x: null, hidden: 1, y: [5, null] });
    a.field('hidden').set([2], ma.masked);
    write(a.fields(['x', 'y']), { x: 8, y: [6, 7] });
    const fields = hardMask ? { x: null, y: [6, null] } : { x: 8, y: [6, 7] };
    expect(a.tolist().slice(2)).toEqual([
      { ...fields, hidden: null },
      { x: 1, hidden: 1, y: [1, 1] },
    ]);
    write(a.fields(['x', 'y']), ma.masked);
    expect(a.get(1).tolist()).toEqual({ x: null, hidden: 1, y: [null, null] });
  });
});

test('copies of a multi-field view hold zeros where the hidden fields were', () => {
  const view = nd.full(2, 9, { dtype: 'u1,u1,u1' }).fields(['f0', 'f2']);
  const copies = [
    view.take([1]),
    view.index([true, false]),
    nd.delete(view, 0),
    view.repeat([1, 0]),
  ];
  for (const copy of copies) expect(copy.view('u1').tolist()).toEqual([9, 0, 9]);
});

test('an index out of range is named, and nothing is written', () => {
  const a = arange(6).reshape([2, 3]);
  const error = coded(RangeError, 'INDEX', 'index -4 is out of bounds for axis 1 of length 3');
  expect(() => a.index(0, [0, -4])).toThrow(error);
  expect(() => a.set([':', [0, -4]], 7)).toThrow(error);
  expect(() => a.T.put([0, 6], 7)).toThrow(coded(RangeError, 'INDEX', 'index 6'));
  expect(a.sum()).toBe(15);
  for (const index of [[NaN], [1e300], [0.5], BigUint64Array.of(2n ** 64n - 1n), ['1'], {}])
    expect(() => a.index(index)).toThrow(coded(RangeError, 'INDEX'));
});

test('assignment acts as if the value and the index were copied first', () => {
  const a = array([2n, 0n, 1n]);
  a.set([a], a.index('::-1'));
  expect(a.tolist()).toEqual([0n, 2n, 1n]);
  const flags = array([true, false, true]);
  flags.set([flags.index('::-1'), '...'], flags.index('1:'));
  expect(flags.tolist()).toEqual([false, false, true]);
  const holey = ma.array([1, null, null]);
  holey.set([holey.mask], [5, 6]);
  expect(holey.tolist()).toEqual([1, 5, 6]);
});

test('the last of equal indices wins, in a long index too', () => {
  const a = nd.zeros(3);
  a.set([nd.resize([0, 1, 2], 300_000)], arange(300_000));
  expect(a.tolist()).toEqual([299_997, 299_998, 299_999]);
});

test('a masked index reads as masked and names nothing, whatever is under it', () => {
  const [a, index] = [arange(6).reshape([2, 3]).T, ma.array([1, NaN], { mask: [0, 1] })];
  expect(a.take(index).tolist()).toEqual([3, null]);
  expect(ma.array(a).index(index, 1).tolist()).toEqual([4, null]);
  expect(nd.take([], [null]).tolist()).toEqual([null]);
  expect(index.choose([5, 6]).tolist()).toEqual([6, null]);
  expect(nd.delete([5, 6, 7], index).tolist()).toEqual([5, 7]);
  for (const call of [
    () => a.index(index),
    () => nd.insert(a, index, 0),
    () => nd.repeat([1, 2], index),
  ])
    expect(call).toThrow(coded(RangeError, 'MASKED'));
  a.set([index], [[8], [9]]);
  expect(a.T.tolist()).toEqual([
    [0, 8, 2],
    [3, 8, 5],
  ]);
});

test('masked values mask the result, and play no part in its dtype', () => {
  const bytes = array([1, 2], { dtype: 'u1' });
  for (const result of [nd.where([1, 0], bytes, ma.masked), nd.choose([1, 0], [null, bytes])])
    expect([result.dtype.name, result.tolist()]).toEqual(['uint8', [1, null]]);
  expect(nd.insert(bytes, [0, 2], [null, 7]).tolist()).toEqual([null, 1, 2, 7]);
  expect(nd.insert([1, null], 1, [null, 7]).tolist()).toEqual([1, null, 7, null]);
  expect(nd.trace(ma.array(nd.ones([2, 2]), { mask: [1, 0, 0, 0] })).item()).toBe(1);
  expect(() => nd.where([1, 0], bytes, 300)).toThrow(coded(RangeError, 'VALUE'));
});

test('results keep the class, the fill value and the hardness of the array', () => {
  class Tagged extends ma.MaskedArray {}
  const a = ma.array([[1, null]], { fillValue: 5, hardMask: true }).view(Tagged);
  const results = [a.index([0]), a.take([1]), a.repeat(2), a.diagonal(), nd.insert(a, 0, 1)];
  for (const result of [...results, nd.where(true, a, 0), ...a])
    expect([result.constructor, result.fillValue, result.hardmask]).toEqual([Tagged, 5, true]);
});

test('out may be the input, and takes only casts of the same kind', () => {
  const a = array([1, 2, 3]);
  expect(a.take([2, 0, 1], { out: a })).toBe(a);
  expect(a.tolist()).toEqual([3, 1, 2]);
  const out = nd.zeros(1, { dtype: 'i4' });
  expect(() => a.compress([true], { out })).toThrow(coded(TypeError, 'CAST'));
});

test('one element of an array of objects takes a list as it is', () => {
  const [a, list] = [nd.zeros(2, { dtype: 'O' }), [1, 2]];
  a.set([1], list);
  expect(a.get(1)).toBe(list);
});

test('counts that no array could hold throw at once', () => {
  for (const repeats of [2 ** 60, [2n ** 62n, 2n ** 62n, 2n ** 62n, 2n ** 62n + 1n]])
    expect(() => nd.repeat([1, 2, 3, 4], repeats)).toThrow(coded(RangeError, 'SHAPE'));
});
