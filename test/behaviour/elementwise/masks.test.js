import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { array, Complex, ma } = nd;
const integers = (values) => ma.array(values, { dtype: 'i4' });

test('a domain masks what is outside it or not finite, and nothing else', () => {
  expect(nd.log(ma.array([1, 0, -1, Infinity, null])).tolist()).toEqual([
    0,
    null,
    null,
    null,
    null,
  ]);
  expect(nd.divide(ma.array([1e308, 1]), [1, 0]).tolist()).toEqual([1e308, null]);
  expect(nd.arctanh(ma.array([1 - 2 ** -53, 1])).mask.tolist()).toEqual([false, true]);
  expect(nd.sqrt(ma.array([new Complex(-4)])).tolist()).toEqual([new Complex(0, 2)]);
  expect(nd.exp(ma.array([1000, NaN])).tolist()).toEqual([Infinity, NaN]);
  expect(nd.log([0, -1]).tolist()).toEqual([-Infinity, NaN]);
  expect(nd.log(ma.array([1, 0], { dtype: 'float8_e4m3fn' })).tolist()).toEqual([0, null]);
});

test('a mask does not change the dtype', () => {
  const [plain, masked] = [array, ma.array].map((make) => make([4, 9], { dtype: 'f4' }));
  for (const call of [nd.sqrt, (a) => a.power(1.5), (a) => a.clip(0, 4.5), (a) => a.round(1)])
    expect(call(masked).dtype).toBe(call(plain).dtype);
});

test('an integer over 0 is masked, in place too, where the data stays', () => {
  const [a, b] = [integers([7, 7, null]), integers([2, 0, 1])];
  expect(nd.divmod(a, b).map((part) => part.tolist())).toEqual([
    [3, null, null],
    [1, null, null],
  ]);
  a.floorDivide(b, { out: b });
  expect([b.tolist(), b.data.tolist()]).toEqual([
    [3, null, null],
    [3, 0, 1],
  ]);
});

test('a hard mask holds, and a soft one gives way', () => {
  for (const hardMask of [true, false]) {
    const out = ma.array([5, 5, 5], { mask: [true, false, false], hardMask });
    nd.sqrt([4, 9, -1], { out });
    expect(out.tolist()).toEqual([hardMask ? null : 2, 3, null]);
    expect(out.data.tolist()).toEqual([hardMask ? 5 : 2, 3, 5]);
  }
});

test('a negative integer exponent throws only where it counts', () => {
  const [base, exponent] = [integers([2, 2]).data, integers([3, -1]).data];
  const out = base.copy();
  expect(() => base.power(exponent, { out })).toThrow(coded(RangeError, 'VALUE', 'negative'));
  expect(out.tolist()).toEqual([2, 2]);
  expect(integers([2, null]).power(exponent).tolist()).toEqual([8, null]);
  expect(base.power(ma.maskedLess(exponent, 0)).tolist()).toEqual([8, null]);
  expect(base.power(exponent, { out, where: [true, false] }).tolist()).toEqual([8, 2]);
});

test('a plain out refuses a masked result, and neither out of a pair is written', () => {
  const [first, second] = [ma.array([9, 9]), array([9, 9])];
  const call = () => nd.divmod(ma.array([7, 7]), [2, 0], { out: [first, second] });
  expect(call).toThrow(coded(RangeError, 'MASKED'));
  expect([...first.tolist(), ...second.tolist()]).toEqual([9, 9, 9, 9]);
});

test('the other functions keep masks', () => {
  const z = ma.array([new Complex(0, 1.26), null]);
  expect(nd.abs(z).tolist()).toEqual([1.26, null]);
  expect(nd.imag(z).tolist()).toEqual([1.26, null]);
  expect(nd.angle(z, { deg: true }).tolist()).toEqual([90, null]);
  expect(z.round(1).tolist()).toEqual([new Complex(0, 1.3), null]);
  expect(nd.clip([1, 5], [2, null], 4).tolist()).toEqual([2, null]);
  expect(nd.isclose([1, null], 1).tolist()).toEqual([true, null]);
});

test('allclose skips masked elements, and arrayEqual wants the same ones masked', () => {
  const [a, b] = [9, 7].map((hidden) => ma.array([1, hidden], { mask: [false, true] }));
  expect(nd.allclose(a, [1, 2])).toBe(true);
  expect(nd.allclose(a, [2, 9])).toBe(false);
  expect(nd.allclose(a, b, { maskedEqual: false })).toBe(false);
  expect(nd.arrayEqual(a, b)).toBe(true);
  expect(nd.arrayEqual(a, [1, 9])).toBe(false);
  expect(nd.arrayEqual(a, ma.array([1, 9], { mask: [true, false] }))).toBe(false);
  expect(nd.arrayEqual(ma.array([1, 9], { mask: [false, false] }), [1, 9])).toBe(true);
});

test('the functions can treat every input as masked', () => {
  expect(ma.log([1, 0]).tolist()).toEqual([0, null]);
  expect(ma.divide(1, array([2, 0], { dtype: 'f4' })).dtype.name).toBe('float32');
  expect([ma.sqrt(4), ma.sqrt(-1), ma.mod(1n, 0n)]).toEqual([2, ma.masked, ma.masked]);
  for (const name of ['round', 'clip', 'angle'])
    expect(ma[name]([1]), name).toBeInstanceOf(ma.MaskedArray);
});

test('a domain masks times and objects that are not finite', () => {
  const spans = (...values) => array(values, { dtype: 'm8[s]' });
  expect(ma.divide(spans('NaT', 4n, 4n), spans(2n, 0n, 2n)).tolist()).toEqual([null, null, 2]);
  expect(ma.divide(spans('NaT', 4n), 2).mask.tolist()).toEqual([true, false]);
  const objects = array([1, 0, 2], { dtype: 'O' });
  expect(ma.divide(objects, [0, 0, 2]).tolist()).toEqual([null, null, 1]);
  expect(nd.divide(objects, [0, 0, 2]).tolist()).toEqual([Infinity, NaN, 1]);
  const out = ma.zeros(3, { dtype: 'O' });
  expect(nd.divide(objects, [0, 0, 2], { out }).tolist()).toEqual([null, null, 1]);
});
