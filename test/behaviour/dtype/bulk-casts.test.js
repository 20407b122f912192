/** Casts and comparisons of whole arrays take shortcuts. These hold them to the exact routines. */
import fc from 'fast-check';
import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { floatText, ratioOfNumber } from '#internals';

import { coded } from '../../support/errors.js';

const { array, Datetime64, ma, Timedelta64 } = nd;

function outcome(call) {
  try {
    return call();
  } catch (error) {
    return error.code;
  }
}

test.each([
  ['M8', Datetime64],
  ['m8', Timedelta64],
])('an array of %s changes its unit as each element does', (kind, Time) => {
  const units = fc.constantFrom(...'Y 3M M W D 36h h 15m s ms us ns as'.split(' '));
  const counts = fc
    .constantFrom(8, 20, 40, 52, 62, 64)
    .chain((bits) => fc.array(fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n)));
  fc.assert(
    fc.property(counts, units, units, fc.constantFrom('<', '>'), (values, from, to, order) => {
      const times = array([...values, 'NaT'], { dtype: `${order}${kind}[${from}]` });
      expect(outcome(() => times.astype(`${order}${kind}[${to}]`).tolist())).toEqual(
        outcome(() => times.tolist().map((time) => new Time(time, to))),
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('days and months agree with Date over a whole cycle of the calendar', () => {
  const firsts = Array.from({ length: 4801 }, (_, i) => new Date(Date.UTC(1700, i)));
  const [days, months] = [
    array(firsts, { dtype: 'M8[D]' }),
    nd.arange('1700-01', 4801, { dtype: 'M8[M]' }),
  ];
  expect(nd.arrayEqual(months.astype('M8[D]'), days)).toBe(true);
  expect(nd.arrayEqual(days.astype('M8[M]'), months)).toBe(true);
  expect(nd.arrayEqual(days.subtract(1).astype('M8[M]'), months.subtract(1))).toBe(true);
});

test.each([
  ['float8_e4m3fn', 8],
  ['float8_e5m2fnuz', 8],
  ['float8_e8m0fnu', 8],
  ['float16', 16],
  ['bfloat16', 16],
  ['float32', 32],
])('%s is written with its shortest digits, and read back', (dtype, bits) => {
  nd.random.seed(bits);
  const powersOfTwo = nd.arange(256n).multiply(2 ** Math.max(bits - 9, 0));
  const patterns = nd.concatenate([
    powersOfTwo,
    nd.random.randint(2 ** bits, { size: bits === 8 ? 0 : 1000 }),
  ]);
  const floats = nd.fromBits(patterns, dtype);
  const exact = floats.tolist().map((x) => floatText(floats.dtype.type.format, ratioOfNumber(x)));
  expect(floats.astype('U').tolist()).toEqual(exact);
  expect(array(exact).astype(dtype).tolist()).toEqual(floats.tolist());
});

test('text just beside a tie of float32 rounds once', () => {
  const near = ['16777217', '16777217.000000000001', '16777218.999999999999', '3.5e38', '-0'];
  expect(array(near).astype('f4').tolist()).toEqual([16777216, 16777218, 16777218, Infinity, -0]);
});

test('text of fixed width compares as text of any length does', () => {
  const words = fc.array(
    fc.string({ unit: fc.constantFrom('a', 'b', '\uFFFD', '😀'), maxLength: 3 }),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(words, words, (first, second) => {
      const [a, b] = [array(first, { dtype: '>U5' }).reshape([-1, 1]), array(second)];
      for (const name of ['equal', 'less', 'greaterEqual'])
        expect(a[name](b).tolist()).toEqual(a.astype('T')[name](b.astype('T')).tolist());
    }),
    { seed: 2, numRuns: 30 },
  );
});

test('bytes and text convert if all that is valid is ASCII', () => {
  const words = array(['abc', '', 'é'], { dtype: '>U3' });
  expect(() => words.astype('S')).toThrow(coded(RangeError, 'VALUE', 'at [2]'));
  const there = (source, dtype) => source.astype(dtype).astype('>U6').tolist();
  expect(there(words.index(':2'), 'S2')).toEqual(['ab', '']);
  expect(there(ma.array(words, { mask: [0, 0, 1] }), 'S5')).toEqual(['abc', '', null]);
  expect(there(ma.array(['a', null, 'bc']), 'S5')).toEqual(['a', null, 'bc']);
});

test('bytes are reversed in place without loss', () => {
  const a = array([0x0102, 0x0304], { dtype: '<u2' });
  expect(a.byteswap({ inplace: true }).tolist()).toEqual([0x0201, 0x0403]);
  expect(a.assign(a.view('>u2')).tolist()).toEqual([0x0102, 0x0304]);
});

test('multiples of a unit promote with calendar units, and lose a unit, as in NumPy', () => {
  const promoted = ['6h', '5h'].map((unit) => nd.promoteTypes('M8[2Y]', `M8[${unit}]`).name);
  expect(promoted).toEqual(['datetime64[6h]', 'datetime64[h]']);
  expect(nd.canCast('m8[s]', 'm8', { casting: 'same_kind' })).toBe(false);
});

test("the rule 'same_value' refuses any cast that changes a valid number", () => {
  const cast = (values, from, to) =>
    ma.array(values, { dtype: from }).astype(to, { casting: 'same_value' }).tolist();
  expect(cast([255, null], 'f8', 'u1')).toEqual([255, null]);
  expect(cast([0.5, NaN, Infinity], 'f8', 'f2')).toEqual([0.5, NaN, Infinity]);
  expect(cast([2], 'c16', 'i1')).toEqual([2]);
  for (const [value, from, to] of [
    [0.1, 'f8', 'f4'],
    [NaN, 'f8', 'i4'],
    [-1, 'i1', 'u1'],
    [2n ** 63n - 1n, 'i8', 'f8'],
    [2 ** 63, 'f8', 'i8'],
    [new nd.Complex(1, 1), 'c8', 'f8'],
  ])
    expect(() => cast([0, value], from, to)).toThrow(coded(RangeError, 'VALUE', 'at [1]'));
  expect(() => cast(['1'], 'U', 'f8')).toThrow(coded(TypeError, 'CAST'));
});
