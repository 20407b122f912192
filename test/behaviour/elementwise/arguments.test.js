import fc from 'fast-check';
import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { array, ma } = nd;

test('an out that overlaps the inputs gives what a copy would', () => {
  const length = 2500;
  const window = fc.record({ start: fc.nat(3), step: fc.constantFrom(1, 1, 2, -1) });
  const cut = (whole, { start, step }) =>
    whole.index(`::${step}`).index(`${start}:${start + length}`);
  const call = fc.constantFrom(
    (a, b, out) => nd.subtract(a, b, { out }),
    (a, b, out) => nd.floorDivide(a, b, { out }),
    (a, b, out) => nd.maximum(a, b.index('1:2'), { out, where: b.greater(3) }),
    (a, b, out) => nd.clip(a, 2, b, { out }),
    (a, b, out) => nd.divmod(a, b, { out: [out, null] }),
    (a, _, out) => nd.round(a, -1, { out }),
  );
  const dtype = fc.constantFrom('i2', '>f4', 'f8');
  const holds = (run, type, isMasked, windows) => {
    const data = nd
      .arange(2 * length + 8)
      .multiply(7)
      .remainder(11)
      .astype(type);
    const whole = isMasked ? ma.maskedEqual(data, 5) : data;
    const [a, b, out] = windows.map((each) => cut(whole, each));
    const apart = out.copy();
    run(a.copy(), b.copy(), apart);
    run(a, b, out);
    expect(String(out.tolist())).toBe(String(apart.tolist()));
  };
  const windows = fc.tuple(window, window, window);
  fc.assert(fc.property(call, dtype, fc.boolean(), windows, holds), { seed: 1, numRuns: 120 });
});

test('integers of any size compare exactly', () => {
  const sizes = [
    -(2n ** 70n),
    -(2n ** 63n),
    -1n,
    0n,
    2n ** 63n - 1n,
    2n ** 63n,
    2n ** 64n - 1n,
    2n ** 70n,
  ];
  const forms = (n) => [
    n,
    ...(BigInt.asIntN(64, n) === n ? [array(n, { dtype: 'i8' })] : []),
    ...(BigInt.asUintN(64, n) === n ? [array(n, { dtype: 'u8' })] : []),
  ];
  const all = sizes.flatMap((n) => forms(n).map((form) => [n, form]));
  for (const [m, a] of all) {
    for (const [n, b] of all) {
      const got = [nd.less, nd.equal, nd.greaterEqual].map((compare) => nd.any(compare(a, b)));
      expect(got, `${m}, ${n}`).toEqual([m < n, m === n, m >= n]);
    }
  }
});

test('integer division never traps', () => {
  for (const dtype of ['i1', 'i2', 'i4', 'i8']) {
    const lowest = array([nd.iinfo(dtype).min], { dtype });
    expect(lowest.floorDivide(-1).tolist()).toEqual(lowest.tolist());
    const zeros = [lowest.floorDivide(0), lowest.remainder(-1), nd.fmod(lowest, 0)];
    expect(zeros.map((each) => Number(each.get(0)))).toEqual([0, 0, 0]);
  }
});

test('round loses nothing where NumPy overflows or goes through float64', () => {
  expect(nd.round([1e308, 1.256], 2).tolist()).toEqual([1e308, 1.26]);
  expect(array([1000], { dtype: 'f2' }).round(2).tolist()).toEqual([1000]);
  expect(nd.round([2n ** 62n + 1n, -25n], -1).tolist()).toEqual([4_611_686_018_427_387_900n, -20n]);
  expect([400, -400, 2 ** 60].map((decimals) => nd.round(1.5, decimals))).toEqual([1.5, 0, 1.5]);
  expect(array([1.25], { dtype: 'float8_e5m2' }).round(3).tolist()).toEqual([1.25]);
});

test('text never equals numbers', () => {
  expect([nd.arrayEqual(['1'], [1]), nd.arrayEqual(['1'], ['1'])]).toEqual([false, true]);
});

test('three inputs promote as in NumPy', () => {
  const [a, low, high] = ['u2', 'i1', 'f4'].map((dtype) => array([1], { dtype }));
  expect(nd.clip(a, low, high).dtype.name).toBe('float32');
});

test('order follows the inputs, unless it is given', () => {
  const fortran = nd.zeros([2, 3], { order: 'F' });
  const isFortran = (order) => nd.add(fortran, 1, { order }).flags.fContiguous;
  expect(['K', 'A', 'F', 'C'].map(isFortran)).toEqual([true, true, true, false]);
});

test('scalars give elements, and subclasses carry through', () => {
  expect([nd.floor(-0.5), nd.clip(5, null, 3), nd.isclose(1, 1 + 1e-9), nd.divmod(-7, 2)]).toEqual([
    -1,
    3,
    true,
    [-4, 1],
  ]);
  expect(nd.leftShift(1, 4, { dtype: 'u1' })).toBe(16);
  class Tagged extends nd.NDArray {}
  const tagged = array([1.5]).view(Tagged);
  for (const result of [nd.sin(tagged), tagged.round(1), nd.clip([1], tagged), nd.angle(tagged)])
    expect(result).toBeInstanceOf(Tagged);
  expect(nd.sin(tagged, { subok: false })).not.toBeInstanceOf(Tagged);
});

test('times are clipped, divided and compared', () => {
  const spans = array([1, 5, 9], { dtype: 'm8[s]' });
  const clipped = spans.clip(spans.index(1), null);
  expect(nd.arrayEqual(clipped, array([5, 5, 9], { dtype: 'm8[s]' }))).toBe(true);
  expect(nd.divmod(spans, clipped)[0].tolist()).toEqual([0n, 1n, 1n]);
  expect(nd.isclose(spans, clipped, { rtol: 0, atol: 3 }).tolist()).toEqual([false, true, true]);
});

test.each([
  [() => nd.bitwiseAnd([1], 1), TypeError, 'DTYPE', 'float64'],
  [() => nd.sqrt([1], { dtype: 'i4' }), TypeError, 'DTYPE', 'int32'],
  [() => nd.round(['a']), TypeError, 'DTYPE', 'round'],
  [() => nd.round([1], 0.5), TypeError, 'ARGUMENT', 'decimals'],
  [() => nd.hypot([1]), TypeError, 'ARGUMENT', 'missing'],
  [() => nd.divmod([1], 2, { out: array([0]) }), TypeError, 'ARGUMENT', 'two arrays'],
  [() => nd.isclose(1, 1, { equal_nan: true }), TypeError, 'OPTION', 'equalNan'],
  [() => nd.exp([1], { out: array([0n]) }), TypeError, 'CAST', 'same_kind'],
  [() => nd.exp([1, 2], { out: array([0]) }), RangeError, 'SHAPE', 'out'],
  [() => array([1], { dtype: 'u1' }).clip(300, 400), RangeError, 'VALUE', '300'],
])('%s throws', (call, type, topic, text) => {
  expect(call).toThrow(coded(type, topic, text));
});

test.each(['float8_e4m3fn', 'float8_e4m3fnuz', 'float8_e5m2fnuz'])(
  'a scalar beyond %s keeps its value in a comparison',
  (dtype) => {
    const x = array([nd.finfo(dtype).max], { dtype });
    for (const value of [1e6, 10n ** 6n, Infinity]) {
      const answers = [x.less(value), x.equal(value), nd.greater(value, x), nd.isclose(x, value)];
      expect(answers.map((flags) => flags.get(0))).toEqual([true, false, true, false]);
    }
    expect(x.greater(-Infinity).tolist()).toEqual([true]);
  },
);

test.each([
  ['subtract', [2, 'M8[D]'], [1, 'M8[D]'], 'm8[s]', 86_400n],
  ['add', [1500, 'm8[ms]'], [1500, 'm8[ms]'], 'm8[s]', 3n],
  ['add', [1500, 'M8[ms]'], [1500, 'm8[ms]'], 'M8[s]', 3n],
  ['multiply', [1500, 'm8[ms]'], [2, 'i8'], 'm8[s]', 3n],
  ['divide', [1, 'm8[s]'], [2, 'i8'], 'm8[ms]', 500n],
  ['add', [1500, 'm8[ms]'], [1, 'i8'], 'm8[s]', 2n],
])('%s of %j and %j gives a time in %s', (name, a, b, dtype, count) => {
  const inputs = [a, b].map(([value, spec]) => array([BigInt(value)], { dtype: spec }));
  const result = nd[name](...inputs, { dtype });
  expect([result.dtype.equals(nd.dtype(dtype)), result.get(0).value]).toEqual([true, count]);
});

test('a float without a sign is above any negative scalar', () => {
  expect(array([1], { dtype: 'float8_e8m0fnu' }).greater(-4).tolist()).toEqual([true]);
});
