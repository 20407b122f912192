import { describe, expect, test } from 'vitest';

import {
  arange,
  array,
  dot,
  errstate,
  floatStatus,
  LongDouble,
  ma,
  matmul,
  multiply,
  NDArray,
  ones,
  zeros,
} from 'ndmask';

const codeOf = (code) => expect.objectContaining({ code: `ERR_NDMASK_${code}` });
const square = () => arange(1, 5).reshape([2, 2]);
const raised = (run) =>
  Object.entries(floatStatus(run).flags).flatMap(([flag, isSet]) => (isSet ? flag : []));

describe('a masked factor', () => {
  test.each([1, 3, 40])('leaves its term out, whatever the other is, in %i columns', (columns) => {
    const a = ma.array([[1, NaN, 2]], { mask: [[0, 1, 0]] });
    const b = multiply([[3], [Infinity], [4]], ones([1, columns]));
    expect(matmul(a, b).tolist()).toEqual([Array.from({ length: columns }, () => 11)]);
    expect(matmul(b.T, a.T).tolist()).toEqual(Array.from({ length: columns }, () => [11]));
  });

  test('masks a result whose terms are masked by turns', () => {
    expect(dot(ma.array([1, null]), ma.array([null, 1])).tolist()).toBeNull();
  });

  test('is never handed to an object', () => {
    const objects = ma.array(array([2n, {}], { dtype: 'O' }), { mask: [0, 1] });
    expect(dot(objects, array([2n ** 70n, 1n], { dtype: 'O' })).item()).toBe(2n ** 71n);
  });
});

describe('precision', () => {
  test('float16 and float32 are added up in float64', () => {
    const halves = ones([5000], { dtype: 'f2' });
    expect(dot(halves, halves).item()).toBe(5000);
    const singles = array([2 ** 30, 1, -(2 ** 30)], { dtype: 'f4' });
    expect(dot(singles, ones([3], { dtype: 'f4' })).item()).toBe(1);
  });

  test('the dot product of two vectors has the bits of the sum of their products', () => {
    const x = arange(1, 9001).divide(7);
    const y = ones([9000]).divide(x.add(0.3));
    expect(dot(x, y).item()).toBe(x.multiply(y).sum());
  });

  test('longdouble keeps its digits', () => {
    const third = new LongDouble(1).divide(new LongDouble(3));
    expect(dot([third, third], [1, 1]).item().equals(third.add(third))).toBe(true);
  });

  test('256 true terms are true', () => {
    const flags = ones([256], { dtype: 'bool' });
    expect(dot(flags, flags).item()).toBe(true);
  });
});

describe('out', () => {
  test('may be an input', () => {
    const a = square();
    expect(matmul(a, a, { out: a })).toBe(a);
    expect(a.ravel().tolist()).toEqual([7, 10, 15, 22]);
  });

  test('gets the mask of the result, whatever it had', () => {
    const out = ma.array([null, 0]);
    expect(dot(square(), [1, 1], { out }).tolist()).toEqual([3, 7]);
    const gappy = ma.array(square(), { mask: [0, 0, 1, 1] });
    expect(dot(gappy, [1, 1], { out }).tolist()).toEqual([3, null]);
  });

  test('stays as it was if the call throws', () => {
    const out = zeros([2]);
    const gappy = ma.array(square(), { mask: [0, 0, 1, 1] });
    expect(() => dot(gappy, [1, 1], { out })).toThrow(codeOf('MASKED'));
    expect(() => dot(square(), square(), { out })).toThrow(codeOf('SHAPE'));
    const overflow = () => dot(square(), [1e308, 1e308], { out });
    expect(() => errstate({ over: 'raise' }, overflow)).toThrow(codeOf('FLOAT'));
    expect(out.tolist()).toEqual([0, 0]);
  });
});

test.each([
  [[1e200, 1], [1e200, 1], ['over']],
  [[Infinity, 1], [0, 1], ['invalid']],
  [[1e-200], [1e-200], ['under']],
  [[Infinity, NaN], [1, 1], []],
  [[1, -1], [1, 1], []],
  [ma.array([1e200, 1], { mask: [1, 0] }), [1e200, 1], []],
])('the flags of %s times %s are %j', (a, b, flags) => {
  expect(raised(() => matmul(a, b))).toEqual(flags);
});

test('a result takes its class from the inputs, and its layout from order', () => {
  class Tagged extends NDArray {}
  const tagged = square().view(Tagged);
  expect(square().dot(tagged)).toBeInstanceOf(Tagged);
  expect(matmul(tagged, tagged, { subok: false })).not.toBeInstanceOf(Tagged);
  expect(matmul(tagged, tagged, { order: 'F' }).strides).toEqual([8, 16]);
});

test.each([
  [{ where: true }, 'OPTION'],
  [{ axes: [[0, 1]] }, 'ARGUMENT'],
  [{ axes: [[0, 1], [0], [0, 1]] }, 'AXIS'],
  [{ dtype: 'U3' }, 'DTYPE'],
  [{ dtype: 'i4' }, 'CAST'],
])('matmul refuses %j', (options, code) => {
  expect(() => matmul(square(), square(), options)).toThrow(codeOf(code));
});

test('plain arrays with no terms give zeros, whatever the mask of out', () => {
  const out = ma.array([[null, 5]]);
  expect(matmul(zeros([1, 0]), zeros([0, 2]), { out }).tolist()).toEqual([[0, 0]]);
});
