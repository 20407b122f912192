import { arange, array, Complex, ma, summarize, Summary, zeros } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';

const viaJSON = (summary) => Summary.fromJSON(JSON.stringify(summary));
const noise = (size) => arange(size).multiply(7919).remainder(101);

function expectNear(actual, expected) {
  expect(ma.getmaskarray(actual).tolist()).toEqual(ma.getmaskarray(expected).tolist());
  expect(ma.allclose(actual, expected, { rtol: 1e-12, atol: 1e-12 })).toBe(true);
}

describe('statistics', () => {
  test.each(Object.keys(LAYOUTS))('skip masked elements in a %s array', (layout) => {
    const a = ma.array([2, 4, 4, NaN, 4, 5, 5, 7, 9], { mask: [0, 0, 0, 1, 0, 0, 0, 0, 0] });
    const s = summarize(inLayout(a.reshape([3, 3]), layout));
    const found = [s.count(), s.sum(), s.mean(), s.var(), s.std(), s.min(), s.max()];
    expect(found).toEqual([8, 40, 5, 4, 2, 2, 9]);
    expect(s.var({ ddof: 1 })).toBeCloseTo(32 / 7, 14);
    expect(s.std({ ddof: 8 })).toBe(ma.masked);
  });

  const numbers = ['bool', 'i1', 'u2', 'i8', 'u8', 'f2', 'bfloat16', 'f4', 'g', 'c8', 'G'];
  test.each(numbers)('of %s are those of the reductions, and survive JSON', (dtype) => {
    const data = noise(24).astype(dtype).reshape([2, 3, 4]);
    if (data.dtype.kind === 'c') data.imag.assign(arange(4));
    const a = ma.array(data, { mask: arange(24).remainder(4).equal(1).reshape([2, 3, 4]) });
    for (const axis of [0, -1, [0, 1], []]) {
      const s = summarize(a, { axis });
      for (const name of ['count', 'sum', 'mean', 'var', 'std', 'min', 'max'])
        expectNear(s[name]().astype('c16'), a.astype('c16')[name]({ axis }).astype('c16'));
      expect(viaJSON(s).toJSON()).toEqual(s.toJSON());
    }
  });

  test.each([0, 1])('span several slabs along axis %i', (axis) => {
    const a = ma.maskedLess(noise(900 * 1330).reshape([900, 1330]), 9);
    const s = summarize(a, { axis });
    expect(s.count().tolist()).toEqual(a.count({ axis }).tolist());
    for (const name of ['mean', 'var', 'max']) expectNear(s[name](), a[name]({ axis }));
  });

  test('keep every digit of integers', () => {
    const top = 2n ** 63n - 1n;
    const s = summarize([top, top - 2n, top - 1n]);
    expect([s.sum(), s.min(), s.max()]).toEqual([3n * top - 3n, top - 2n, top]);
    expect(viaJSON(s.merge(s)).sum()).toBe(6n * top - 6n);
    expect(summarize([-top, -top, 1n]).sum()).toBe(1n - 2n * top);
    expect(() => summarize([top, top], { axis: 0 }).sum()).toThrow(coded(RangeError, 'VALUE'));
  });

  test('of times spread NaT', () => {
    const s = summarize(array([1, 2, 6], { dtype: 'm8[s]' }));
    expect([s.sum(), s.mean(), s.max()].map(({ value }) => value)).toEqual([9n, 3n, 6n]);
    const days = viaJSON(summarize(array(['2020-01-01', 'NaT'], { dtype: 'M8[D]' })));
    expect(days.max().isNaT).toBe(true);
    expect(() => days.mean()).toThrow(coded(TypeError, 'DTYPE'));
  });

  test('of records go by field', () => {
    const dtype = { id: 'U2', note: 'T', any: 'O', at: { x: '>i2' }, v: ['f4', [2]] };
    const a = ma.array(zeros(3, { dtype }));
    a.field('v').assign([
      [1, 2],
      [3, null],
      [5, 4],
    ]);
    const s = viaJSON(summarize(a));
    expect(s.count()).toEqual({ id: 3, note: 3, any: 3, at: { x: 3 }, v: 5 });
    expect(s.sum()).toEqual({ at: { x: 0n }, v: 15 });
    expect(
      viaJSON(summarize(a, { axis: 0 }).field('v'))
        .max()
        .tolist(),
    ).toEqual([5, 4]);
    expect(() => s.field('w')).toThrow(coded(RangeError, 'FIELD'));
  });
});

describe('merge', () => {
  test('keeps a spread of 1 around 1e9', () => {
    const a = noise(600).divide(32).add(1e9);
    let s = summarize([]);
    for (let i = 0; i < 600; i += 3) s = s.merge(summarize(a.index(`${i}:${i + 3}`)));
    const small = a.subtract(1e9);
    expect(s.var() / small.var()).toBeCloseTo(1, 13);
    expect(s.mean()).toBe(1e9 + small.mean());
  });

  test('with nothing changes no bit', () => {
    const [s, empty] = [summarize([0.1, 0.7, 0.3]), summarize([])];
    expect([empty.count(), empty.sum(), empty.min()]).toEqual([0, ma.masked, ma.masked]);
    expect(viaJSON(empty).merge(s).toJSON()).toEqual(s.toJSON());
  });

  test('refuses another dtype, shape or set of fields', () => {
    const s = summarize([[1, 2]], { axis: 0 });
    expect(() => s.merge(summarize([[1n, 2n]], { axis: 0 }))).toThrow(coded(TypeError, 'DTYPE'));
    expect(() => s.merge(summarize([[1]], { axis: 0 }))).toThrow(coded(RangeError, 'SHAPE'));
    const [x, y] = ['x', 'y'].map((name) => summarize(zeros(1, { dtype: [[name, 'f4']] })));
    expect(() => x.merge(y)).toThrow(coded(TypeError, 'DTYPE'));
  });
});

describe('JSON', () => {
  test('holds NaN, the infinities and -0', () => {
    const s = viaJSON(summarize([[NaN, Infinity, -Infinity, -0]], { axis: 0 }));
    expect(s.min().tolist()).toEqual([NaN, Infinity, -Infinity, -0]);
    expect(s.mean().tolist()).toEqual([NaN, Infinity, -Infinity, 0]);
  });

  test('that is damaged is refused', () => {
    const good = summarize([1n, 2n]).toJSON();
    const parts = [
      { count: ['-1'] },
      { count: ['1.5'] },
      { count: [2] },
      { sum: [''] },
      { sum: ['NaN'] },
      { min: ['3'] },
      { max: undefined },
      { shape: [2 ** 40] },
      { dtype: 'i4,i4' },
    ].map((change) => ({ ...good, tallies: { ...good.tallies, ...change } }));
    for (const bad of [null, '{', {}, { ...good, version: 2 }, { ...good, shape: [1] }, ...parts])
      expect(() => Summary.fromJSON(bad)).toThrow(coded(RangeError, 'VALUE'));
  });
});

test('timedeltas have a mean even if their sum overflows', () => {
  const big = 2n ** 62n;
  const a = array(
    [
      [big, big + 3n],
      [-big, -big],
      [-big, -big - 3n],
      [1n, 4n],
      [big, 'NaT'],
    ],
    { dtype: 'm8[ns]' },
  );
  const means = summarize(a, { axis: 1 }).mean().astype('i8').tolist();
  expect(means).toEqual([big + 1n, -big, -big - 1n, 2n, -(2n ** 63n)]);
  expect(summarize(a.index(0)).mean().value).toBe(big + 1n);
});

test('a sum that is not finite gives the statistics of the array', () => {
  expect(summarize([1e308, 1e308]).var()).toBe(Infinity);
  expect(summarize([1, Infinity]).var()).toBeNaN();
  const z = array([new Complex(Infinity, 1), new Complex(1, 1)]);
  expect([summarize(z).mean(), z.mean()]).toEqual([
    new Complex(Infinity, 1),
    new Complex(Infinity, 1),
  ]);
});

test('records without fields merge only with their like', () => {
  const empty = summarize(zeros(2, { dtype: [] }));
  expect(empty.merge(empty).names).toEqual([]);
  expect(() => empty.merge(summarize([1]))).toThrow(coded(TypeError, 'DTYPE'));
});
