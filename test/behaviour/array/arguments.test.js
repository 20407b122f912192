import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { array, Complex, ma } = nd;

test.each([
  () => nd.sum(),
  () => nd.searchsorted([1]),
  () => array([1]).searchsorted(),
  () => ma.mean(),
  () => ma.filled(),
  () => ma.maskedLess([1]),
  () => ma.maskedInside([1], 0),
  () => ma.maskedWhere(undefined, [1]),
])('a missing input does not pass for a masked one: %s', (call) => {
  expect(call).toThrow(coded(TypeError, 'ARGUMENT', 'missing an input'));
});

test('an array of no axes is its number to an operator, and no other array is a number', () => {
  expect(nd.dot([1, 2], [3, 4]) + 1).toBe(12);
  expect(array(3n) * 2n).toBe(6n);
  expect(ma.array(null) + 1).toBeNaN();
  expect(`${array(3)}`).toBe('3.0');
  expect(() => array([3]) > array([10])).toThrow(coded(TypeError, 'ARGUMENT', 'not a number'));
});

test('an array of no axes serves as a length or an axis', () => {
  expect(nd.zeros(array(2n)).shape).toEqual([2]);
  expect(
    nd
      .eye(array(2))
      .sum({ axis: array(0n) })
      .tolist(),
  ).toEqual([1, 1]);
  expect(() => nd.zeros(ma.array(null))).toThrow(coded(TypeError, 'ARGUMENT'));
});

test('a shape that is endless or gone throws', () => {
  expect(() => nd.zeros(nd.broadcastTo(1, [2 ** 40]))).toThrow(coded(RangeError, 'SHAPE'));
  expect(() => nd.applyAlongAxis(nd.sum, 1, nd.zeros([2 ** 40, 0]))).toThrow(
    coded(RangeError, 'MEMORY'),
  );
  const gone = new Int32Array(2);
  structuredClone(gone.buffer, { transfer: [gone.buffer] });
  expect(() => nd.zeros(gone)).toThrow(coded(RangeError, 'BUFFER'));
});

test('an argument of the wrong kind is named', () => {
  expect(() => nd.clip([1], { max: 3 })).toThrow(coded(TypeError, 'ARGUMENT', 'by position'));
  expect(() => nd.var([1], { mean: 'x' })).toThrow(coded(TypeError, 'DTYPE', 'mean'));
});

test('the parts of complex numbers can be assigned, and their size asked for in a real dtype', () => {
  const z = array([new Complex(0, 0)]);
  [z.real, z.imag] = [3, [4]];
  const size = nd.abs(z, { dtype: 'f4' });
  expect([size.dtype.name, size.item()]).toEqual(['float32', 5]);
  expect(() => (size.imag = 1)).toThrow(coded(TypeError, 'DTYPE'));
});

test('squeeze and clip of ma set the fill value and harden the mask of their result alone', () => {
  const [a, options] = [ma.array([[1, null]]), { fillValue: 7, hardmask: true }];
  for (const result of [ma.squeeze(a, options), ma.clip(a, 0, 2, options)])
    expect([result.fillValue, result.hardmask, result.product()]).toEqual([7, true, 1]);
  expect([a.fillValue, a.hardmask]).toEqual([1e20, false]);
  expect(ma.mr(1, { ndmin: 2n }).shape).toEqual([1, 1]);
});

test('a sentinel may come as an array of one element, as file attributes do', () => {
  const a = ma.maskedValues([1, -99], Float32Array.of(-99));
  expect([a.tolist(), a.fillValue]).toEqual([[1, null], -99]);
});

test('objects have a spread and a trace, and timedeltas a trace', () => {
  const a = ma.array(
    [
      [1, 3, null],
      [null, 5, null],
    ],
    { dtype: 'O' },
  );
  expect([a.ptp(), a.var({ ddof: 1 }), a.std({ ddof: 1 })]).toEqual([4, 4, 2]);
  expect(a.var({ axis: 1, ddof: 1 }).tolist()).toEqual([2, null]);
  expect(a.std({ axis: 0 }).tolist()).toEqual([0, 1, null]);
  expect(a.trace().item()).toBe(6);
  expect(String(nd.eye(2).astype('m8[s]').trace())).toBe('2 seconds');
});

test('a line whose given mean is masked has no spread', () => {
  const a = nd.ma.array([1, 2, 3]);
  for (const mean of [nd.ma.array([5], { mask: [true] }), nd.ma.masked])
    expect([a.var({ mean }), a.std({ mean })]).toEqual([nd.ma.masked, nd.ma.masked]);
  const mean = nd.ma.array([[2], [5]], { mask: [[false], [true]] });
  const rows = nd.ma.array([
    [1, 3],
    [4, 6],
  ]);
  expect(rows.var({ axis: 1, mean }).tolist()).toEqual([1, null]);
});

test('an array of no axes serves as one element', () => {
  expect(nd.max([1, 2], { initial: nd.array(5) })).toBe(5);
  expect(nd.max([1, null], { fillValue: nd.array(7) })).toBe(7);
  expect(nd.squeeze(nd.array(1), { axis: 0 }).shape).toEqual([]);
});

test('item takes an index for each axis, and still serves as a callback', () => {
  const a = nd.arange(6).reshape([2, 3]);
  expect(a.item(1, 2)).toBe(5);
  expect([4, 2].map(a.item.bind(a))).toEqual([4, 2]);
});

test('applyAlongAxis copies a result that the function reuses', () => {
  for (const reused of [new Float64Array(1), [0]]) {
    const total = (line) => reused.fill(line.sum());
    expect(
      nd
        .applyAlongAxis(total, 1, [
          [1, 2],
          [3, 4],
        ])
        .tolist(),
    ).toEqual([[3], [7]]);
  }
});
