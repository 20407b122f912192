import fc from 'fast-check';
import { array, frexp, fromBits, ldexp, LongDouble, ma, toBits } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { exact, LONG_DOUBLE_DIGITS } from './support/exact.js';
import { FLOAT_NAMES, mismatches, SMALL_FLOATS } from './support/small-floats.js';

describe.each(SMALL_FLOATS)('$name', (format) => {
  const { name, patterns, values } = format;

  test('every pattern survives fromBits and toBits, NaN payloads included', () => {
    const floats = fromBits(patterns, name);
    expect(mismatches(floats.tolist(), values)).toEqual([]);
    expect(mismatches(toBits(floats).tolist(), patterns)).toEqual([]);
  });

  test('a scalar is rounded to the format and gives a scalar', () => {
    fc.assert(
      fc.property(fc.double({ min: -format.max, max: format.max, noNaN: true }), (x) => {
        const bits = toBits(x, { dtype: name });
        expect(values[bits]).toBe(format.nearest(x));
        expect(fromBits(bits, name)).toBe(values[bits]);
      }),
    );
  });
});

test.each([
  ['float32', Float32Array, Uint32Array],
  ['float64', Float64Array, BigUint64Array],
])('the bits of %s are those that a typed array holds', (dtype, Floats, Words) => {
  fc.assert(
    fc.property(fc.double({ noNaN: true }), (x) => {
      const cell = Floats.of(x);
      const [bits] = new Words(cell.buffer);
      expect(toBits(x, { dtype })).toBe(bits);
      expect(toBits(array([x], { dtype: `>${dtype}` })).tolist()).toEqual([bits]);
      expect(fromBits(bits, dtype)).toBe(cell[0]);
    }),
  );
});

test('the bits of a longdouble are those of its format, without padding', () => {
  const minusThree = { 53: 0xc008n << 48n, 64: 0xc000cn << 60n, 113: 0xc0008n << 108n };
  const bits = minusThree[LONG_DOUBLE_DIGITS];
  expect(toBits(new LongDouble(-3))).toBe(bits);
  expect(toBits(-3, { dtype: 'longdouble' })).toBe(bits);
  expect(fromBits(bits + 1n, 'longdouble').compare(-3)).toBe(-1);
  expect(exact(fromBits(bits, 'longdouble'))).toBe('-3p0');
});

test('a mask stays with the bits', () => {
  expect(toBits(ma.array([1, null], { dtype: 'f2' })).tolist()).toEqual([0x3c00, null]);
});

test('a pattern must be an integer that fits, of a real float', () => {
  for (const bits of [-1, 0x10000]) {
    expect(() => fromBits(bits, 'float16')).toThrow(coded(RangeError, 'VALUE'));
  }
  expect(() => fromBits(1n << 128n, 'longdouble')).toThrow(coded(RangeError, 'VALUE'));
  expect(() => fromBits(1, 'int16')).toThrow(coded(TypeError, 'DTYPE', /got int16/));
  expect(() => toBits(1, { dtype: 'complex64' })).toThrow(coded(TypeError, 'DTYPE'));
});

test.each(FLOAT_NAMES)('ldexp undoes frexp in %s, and takes any exponent', (dtype) => {
  const a = array([0.015625, 0.3, -7, 200], { dtype });
  expect(
    ldexp(...frexp(a))
      .tolist()
      .map(exact),
  ).toEqual(a.tolist().map(exact));
  const [zero, infinity] = array([0, Infinity], { dtype }).tolist().map(exact);
  expect(exact(ldexp(1, -(2 ** 31), { dtype }))).toBe(zero);
  expect(exact(ldexp(1, 2 ** 31 - 1, { dtype }))).toBe(infinity);
});
