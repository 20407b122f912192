import { array, Complex, frombuffer } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { FLOAT_NAMES, mismatches, SMALL_FLOATS } from './support/small-floats.js';

const INTEGERS = [8, 16, 32, 64].flatMap((bits) => {
  const count = 1n << BigInt(bits);
  return [
    { name: `int${bits}`, min: -count / 2n, max: count / 2n - 1n },
    { name: `uint${bits}`, min: 0n, max: count - 1n },
  ];
});

const clamped = (x, { min, max }) => (x < min ? min : x > max ? max : x);
const wrapped = (x, { min, max }) => ((x - min) & (max - min)) + min;
const bigints = (a) => a.tolist().map(BigInt);

function truncated(x, target) {
  if (Number.isNaN(x)) return 0n;
  return clamped(Number.isFinite(x) ? BigInt(Math.trunc(x)) : x, target);
}

describe.each(INTEGERS)('to $name', (target) => {
  test.each(SMALL_FLOATS)('every $name is truncated and clamped', ({ name, patterns, values }) => {
    const results = bigints(frombuffer(patterns, { dtype: name }).astype(target.name));
    const wanted = values.map((x) => truncated(x, target));
    expect(mismatches(results, wanted, values)).toEqual([]);
  });

  test.each(['float32', 'float64', 'longdouble'])('%s is clamped at both ends', (dtype) => {
    const round = dtype === 'float32' ? Math.fround : Number;
    const near = (bound) => [1 - 2 ** -24, 1 - 2 ** -53, 1, 1.5].map((k) => k * Number(bound));
    const inputs = [target.min, target.max, target.max + 1n, -1, Infinity, -Infinity, NaN]
      .flatMap(near)
      .map(round);
    const wanted = inputs.map((x) => truncated(x, target));
    expect(bigints(array(inputs, { dtype }).astype(target.name))).toEqual(wanted);
  });

  test.each(INTEGERS)('$name wraps, unless it is asked to saturate', (source) => {
    const inputs = [
      source.min,
      source.max,
      target.min - 1n,
      target.max,
      target.max + 1n,
      -1n,
      5n,
    ].map((x) => clamped(x, source));
    const cast = (options) =>
      bigints(array(inputs, { dtype: source.name }).astype(target.name, options));
    expect(cast()).toEqual(inputs.map((x) => wrapped(x, target)));
    expect(cast({ saturate: true })).toEqual(inputs.map((x) => clamped(x, target)));
  });
});

test('float32 overflows at the midpoint above its largest number', () => {
  const [max, middle] = [2n ** 128n - 2n ** 104n, 2n ** 128n - 2n ** 103n].map(Number);
  const a = array([middle * (1 - 2 ** -53), middle, -Infinity, NaN]);
  expect(a.astype('f4').tolist()).toEqual([max, Infinity, -Infinity, NaN]);
  expect(a.astype('f4', { saturate: true }).tolist()).toEqual([max, max, -max, NaN]);
});

test('saturating to the same dtype removes the infinities', () => {
  const clamp = (dtype) => array([-Infinity], { dtype }).astype(dtype, { saturate: true }).get(0);
  expect(['f2', 'float8_e5m2', 'f8'].map(clamp)).toEqual([-65504, -57344, -Number.MAX_VALUE]);
});

test('each part of a complex number saturates', () => {
  const a = array([new Complex(1e9, -0.1)]);
  const tenth = SMALL_FLOATS.find(({ name }) => name === 'float16').nearest(-0.1);
  expect(a.astype('complex32').get(0)).toEqual(new Complex(Infinity, tenth));
  expect(a.astype('complex32', { saturate: true }).get(0)).toEqual(new Complex(65504, tenth));
});

test.each(FLOAT_NAMES.filter((name) => name !== 'float8_e8m0fnu'))(
  'in %s only the zeros are false',
  (dtype) => {
    const a = array([0, -0, 0.25, -3, NaN], { dtype });
    expect(a.astype('bool').tolist()).toEqual([false, false, true, true, true]);
  },
);

test('saturate must be a boolean', () => {
  expect(() => array([1]).astype('f2', { saturate: 1 })).toThrow(coded(TypeError, 'ARGUMENT'));
});
