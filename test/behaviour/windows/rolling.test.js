import * as nd from 'ndmask';
import * as promises from 'ndmask/promises';
import { describe, expect, test } from 'vitest';

import { Random } from '../../backends/support/random.js';
import pandas from '../../fixtures/windows.json' with { type: 'json' };
import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';
import { snapped } from './support.js';

const { ma, rolling } = nd;
const STATISTICS = ['count', 'sum', 'mean', 'var', 'std', 'min', 'max', 'median', 'quantile'];
const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));
const argumentsOf = (name) => (name === 'quantile' ? [0.3] : []);
const statisticOf = (windows, name) => windows[name](...argumentsOf(name));
const counts = (a) => a.astype('i8').tolist();

describe.each(pandas.rolling)("pandas' windows of $args", ({ args: [n, options], results }) => {
  test.each(Object.entries(results))('%s', (name, { whole, byKey }) => {
    const times = typeof n === 'string' ? nd.array(pandas.times, { dtype: 'M8[h]' }) : null;
    const args = name === 'var' || name === 'std' ? [{ ddof: 1 }] : argumentsOf(name);
    const run = (by) => rolling(pandas.values, n, { ...options, times, by })[name](...args);
    expect(snapped(run(null).tolist(), whole)).toEqual(whole);
    expect(snapped(run(pandas.keys).tolist(), byKey)).toEqual(byKey);
  });
});

test.each(STATISTICS)('%s is the reduction of each window, for any dtype and layout', (name) => {
  const random = new Random(name);
  for (const dtype of ['i1', 'u2', 'i8', 'u8', 'f2', 'f4', 'f8', 'f8', 'f8']) {
    const [length, n] = [random.pick([1, 9, 30]), random.pick([1, 2, 5, 50])];
    const element = () => (dtype === 'f8' && random.chance(0.1) ? NaN : random.integer(0, 99));
    const row = () => listOf(2, () => (random.chance(0.3) ? null : element()));
    const a = ma.array(listOf(length, row), { dtype });
    const by = listOf(length, () => random.pick([0, 0, 0, 1, 1, null]));
    const [center, axis] = [random.chance(0.5), random.pick([0, -1])];
    const laid = inLayout(axis === 0 ? a : a.T, random.pick(Object.keys(LAYOUTS)));
    const result = rolling(laid, n, { axis, center, by })[name](...argumentsOf(name));
    const rows = (axis === 0 ? result : result.T).astype('f8').tolist();
    for (const [i, key] of by.entries()) {
      const members = [...by.keys()].filter((k) => by[k] === key);
      const stop = members.indexOf(i) + 1 + (center ? (n - 1) >> 1 : 0);
      const window = a.take(members.slice(Math.max(stop - n, 0), stop), { axis: 0 });
      const reduced = ma[name](window, ...argumentsOf(name), { axis: 0 });
      expect(result.dtype.name).toBe(reduced.dtype.name);
      const wanted = key === null ? [null, null] : reduced.astype('f8').tolist();
      expect(snapped(rows[i], wanted, { f2: 1e-3, f4: 2e-7 }[dtype])).toEqual(wanted);
    }
  }
});

describe('a value that has left the window', () => {
  test.each(STATISTICS)('leaves no trace in %s', (name) => {
    const tail = [0.1, 0.7, 0.3, 0.2, 0.9, 0.4, 0.8];
    for (const options of [{}, { times: nd.arange(9) }]) {
      const windows = (x) => rolling([0.5, x, ...tail], 3, options);
      const after = (x) => statisticOf(windows(x), name).tolist().slice(4);
      for (const x of [1e300, -Infinity, NaN]) expect(after(x)).toEqual(after(0));
    }
  });
});

test('the variance is accurate beside a large mean, 0 for equal values, and NaN beside infinity', () => {
  const large = [4, 7, 13, 16, 4, 7].map((x) => 1e15 + x);
  const wanted = [null, 4.5, 21, 30, 30, 30];
  expect(snapped(rolling(large, 4).var({ correction: 1 }).tolist(), wanted, 1e-15)).toEqual(wanted);
  expect(rolling([5, 0.1, 0.1, 0.1, 0.1], 3).std().tolist().slice(3)).toEqual([0, 0]);
  expect(rolling([1, Infinity, 2, 4], 2).var().tolist()).toEqual([0, NaN, NaN, 1]);
});

test('the variance is accurate beside an outlier, and infinite where it overflows', () => {
  const [n, outlier] = [20_000, 1e8 + 0.1];
  const variances = rolling([outlier, ...Array(n - 1).fill(0)], n).var();
  const wanted = [(outlier ** 2 * (n - 1)) / n ** 2];
  expect(snapped([variances.get(-1)], wanted, n * Number.EPSILON)).toEqual(wanted);
  expect(rolling([1e200, -1e200], 2).var().tolist()).toEqual([0, Infinity]);
});

test('integers stay exact', () => {
  const big = 2n ** 61n;
  const windows = rolling([big + 1n, big + 3n, -big], 2);
  expect(windows.sum().tolist()).toEqual([big + 1n, 2n * big + 4n, 3n]);
  expect(windows.max().tolist()).toEqual([big + 1n, big + 3n, big + 3n]);
  expect(windows.quantile(0.5, { method: 'lower' }).tolist()).toEqual([big + 1n, big + 1n, -big]);
});

test('windows may be far longer than a tile, or than the array', () => {
  const a = nd.arange(7000).astype('f8');
  const first = (i) => Math.max(i - 4999, 0);
  const middles = listOf(7000, (i) => (first(i) + i) / 2);
  for (const windows of [rolling(a, 5000), rolling(a, 5000, { times: a })]) {
    expect(windows.mean().tolist()).toEqual(middles);
    expect(windows.median().tolist()).toEqual(middles);
    expect(windows.min().tolist()).toEqual(listOf(7000, first));
  }
  expect(rolling([1, 2, 4], 1e300).sum().tolist()).toEqual([1, 3, 7]);
  expect(
    rolling([1, 2, 4], 2n ** 70n, { center: true })
      .median()
      .tolist(),
  ).toEqual([2, 2, 2]);
});

test('minCount masks every statistic but count, and at 0 an empty sum is 0', () => {
  const a = [1, null, null, 2, 3];
  expect(rolling(a, 2, { minCount: 2 }).max().tolist()).toEqual([null, null, null, null, 3]);
  expect(rolling(a, 2, { minCount: 2 }).count().tolist()).toEqual([1n, 1n, 0n, 1n, 2n]);
  expect(rolling(a, 2, { minCount: 0 }).sum().tolist()).toEqual([1, 1, 0, 2, 5]);
  expect(rolling(a, 2, { minCount: 0 }).mean().tolist()).toEqual([1, 1, null, 2, 2.5]);
});

test('quantiles take every method, and several q', () => {
  const a = [3, 1, 4, 1.5, 9, 2.5, 6];
  const methods = `inverted_cdf averaged_inverted_cdf closest_observation interpolated_inverted_cdf
    hazen weibull linear median_unbiased normal_unbiased lower higher midpoint nearest`;
  for (const method of methods.split(/\s+/)) {
    const q = [0, 0.3, 0.5, 1];
    const each = a.map((_, i) => nd.quantile(a.slice(Math.max(i - 3, 0), i + 1), q, { method }));
    expect(rolling(a, 4).quantile(q, { method }).T.tolist()).toEqual(each.map((x) => x.tolist()));
  }
});

test('bools, complex numbers, text, fields and a dtype of choice', () => {
  expect(rolling([true, true, false], 2).sum().tolist()).toEqual([1n, 2n, 1n]);
  expect(rolling([true, false, false], 2).max().tolist()).toEqual([true, true, false]);
  const complex = rolling([new nd.Complex(1, 2), new nd.Complex(7, 10)], 2);
  expect(complex.mean().get(1)).toEqual(new nd.Complex(4, 6));
  expect([complex.var().get(1), complex.std().get(1)]).toEqual([25, 5]);
  expect(rolling(['a', null, 'c'], 3).count().tolist()).toEqual([1n, 1n, 2n]);
  const records = nd.zeros(2, { dtype: { id: 'u1', x: '>f4' } });
  records.field('x').assign([100.5, 100.25]);
  expect(rolling(records.field('x'), 2).sum({ dtype: 'i1' }).tolist()).toEqual([100, -56]);
});

test('times as values: NaT spreads as NaN does, and a sum that does not fit throws', () => {
  const NAT = -(2n ** 63n);
  const windows = rolling(ma.array([-3, -4, 'NaT', 8, null, null], { dtype: 'm8[s]' }), 2);
  expect(counts(windows.sum())).toEqual([-3n, -7n, NAT, NAT, 8n, null]);
  expect(counts(windows.min())).toEqual([-3n, -4n, NAT, NAT, 8n, null]);
  for (const result of [windows.max(), windows.mean(), windows.median(), windows.quantile(0.5)]) {
    expect(result.dtype.name).toBe('timedelta64[s]');
    expect(counts(result)).toEqual([-3n, -3n, NAT, NAT, 8n, null]);
  }
  const long = nd.array([2n ** 62n, 2n ** 62n + 2n]).astype('m8[ns]');
  expect(counts(rolling(long, 2).mean())).toEqual([2n ** 62n, 2n ** 62n + 1n]);
  expect(() => rolling(long, 2).sum()).toThrow(coded(RangeError, 'VALUE', 'out of range'));
});

test.each(STATISTICS)('%s of nothing has its shape', (name) => {
  const run = (shape, options) => rolling(nd.zeros(shape), 2, options)[name](...argumentsOf(name));
  expect(run([0, 3], { times: [], by: [] }).shape).toEqual([0, 3]);
  expect(run([2, 0], { times: [1, 2] }).shape).toEqual([2, 0]);
});

describe('times', () => {
  const sizes = (times, n, by) =>
    rolling(nd.zeros(nd.size(times)), n, { times, by })
      .count()
      .astype('f8')
      .tolist();
  const dates = (unit, ...texts) => nd.array(texts, { dtype: `M8[${unit}]` });

  test.each(pandas.months)('go back $n by the calendar', ({ n, hours, counts: wanted }) => {
    const times = nd.array(hours, { dtype: 'i8' }).astype('M8[h]');
    for (const unit of ['h', 'ns', '20m'])
      expect(sizes(times.astype(`M8[${unit}]`), n)).toEqual(wanted);
    const ones = rolling(nd.ones(hours.length), n, { times });
    expect(ones.sum().tolist()).toEqual(wanted);
    const places = rolling(nd.arange(hours.length).astype('f8'), n, { times });
    expect(places.quantile(0).tolist()).toEqual(wanted.map((count, i) => i + 1 - count));
  });

  test('and their step may differ in unit', () => {
    const months = dates('M', '2023-01', '2023-02', '2023-03', '2024-01');
    expect(sizes(months, '1Y')).toEqual([1, 2, 3, 3]);
    expect(sizes(months, '30D')).toEqual([1, 1, 2, 1]);
    expect(sizes(dates('W', '1970-01-01', '1970-01-29', '1970-02-05'), '1M')).toEqual([1, 2, 2]);
    expect(sizes(dates('D', '2020-01-01', '2020-01-02'), '25h')).toEqual([1, 2]);
    expect(sizes(dates('D', '2020-01-01', '2020-01-02'), new nd.Timedelta64(24, 'h'))).toEqual([
      1, 1,
    ]);
    expect(sizes(dates('ns', '1700-01-01', '2200-01-01'), '900Y')).toEqual([1, 2]);
  });

  test('may be numbers of any size, and a tie counts only the elements so far', () => {
    expect(sizes([0, 0, 0.5, 1, 1], 1)).toEqual([1, 2, 3, 2, 3]);
    expect(sizes([1e300, 1e300, Infinity], 1)).toEqual([1, 2, 1]);
    expect(sizes([-(2n ** 63n), 2n ** 62n, 2n ** 62n + 1n, 2n ** 62n + 3n], 1.5)).toEqual([
      1, 1, 2, 1,
    ]);
  });

  test('need rise only within each group', () => {
    expect(sizes([5, 1, 6, 2, 0], 2, ['a', 'b', 'a', 'b', null])).toEqual([1, 1, 2, 2, null]);
    expect(() => sizes([5, 1, 6, 0], 2, [0, 1, 0, 1])).toThrow(
      coded(RangeError, 'VALUE', 'times must ascend in each group, got 0 after 1 at [3]'),
    );
  });

  test.each([
    [[2, 1], 1, RangeError, 'VALUE', 'got 1 after 2 at [1]'],
    [[1, NaN], 1, RangeError, 'VALUE', 'got NaN at [1]'],
    [dates('D', 'NaT', '2020'), '1D', RangeError, 'VALUE', 'got NaT at [0]'],
    [[1, null], 1, RangeError, 'MASKED', 'must not be masked, but is at [1]'],
    [[[1, 2]], 1, RangeError, 'SHAPE', 'times must have shape [2]'],
    [['a', 'b'], 1, TypeError, 'DTYPE', 'times'],
    [[1, 2], 0, RangeError, 'ARGUMENT', 'above 0'],
    [[1, 2], '1m', TypeError, 'ARGUMENT', 'must be a number'],
    [dates('D', '2020', '2021'), 3, TypeError, 'ARGUMENT', 'Timedelta64'],
    [nd.array([1, 2], { dtype: 'm8[D]' }), '1M', TypeError, 'ARGUMENT', 'no fixed length'],
  ])('are refused: case %#', (times, n, ...error) => {
    expect(() => sizes(times, n)).toThrow(coded(...error));
  });
});

test.each([
  [() => rolling([1], 0), RangeError, 'ARGUMENT', 'n must be at least 1'],
  [() => rolling([1], 1.5), TypeError, 'ARGUMENT', 'n must be an integer'],
  [() => rolling([1], '5m'), TypeError, 'ARGUMENT', 'without times'],
  [() => rolling([1], 2, { minCount: 3 }), RangeError, 'ARGUMENT', 'minCount'],
  [() => rolling([1], 2, { center: true, times: [1] }), RangeError, 'ARGUMENT', 'center'],
  [() => rolling(1, 2), RangeError, 'AXIS', '0 dimensions'],
  [() => rolling([1], 2, { by: [1, 2] }).sum(), RangeError, 'SHAPE', 'by must have shape [1]'],
  [() => rolling(['a'], 2).max(), TypeError, 'DTYPE', 'rolling max'],
  [() => rolling(nd.zeros(1, { dtype: 'M8[s]' }), 2).mean(), TypeError, 'DTYPE', 'rolling mean'],
  [() => rolling(nd.zeros(1, { dtype: 'longdouble' }), 2).sum(), TypeError, 'DTYPE', 'float64'],
  [() => rolling([1], 2).quantile(2), RangeError, 'VALUE', 'q must be'],
])('refuses %s', (call, ...error) => {
  expect(call).toThrow(coded(...error));
});

describe('promises.rolling', () => {
  const a = ma.array(listOf(5000, (i) => (i % 7 ? Math.sin(i) : null)));
  const options = { times: nd.arange(5000), by: listOf(5000, (i) => i % 3) };

  test.each(STATISTICS)('agrees on %s, and aborts', async (name) => {
    const [args, signal] = [argumentsOf(name), AbortSignal.abort()];
    const windows = promises.rolling(a, 20, options);
    expect((await windows[name](...args)).tolist()).toEqual(
      statisticOf(rolling(a, 20, options), name).tolist(),
    );
    const aborted = { name: 'AbortError' };
    await expect(windows[name](...args, { signal })).rejects.toMatchObject(aborted);
    await expect(promises.rolling(a, 2, { signal })[name](...args)).rejects.toMatchObject(aborted);
  });

  test('keeps its own copy of lists', async () => {
    const [values, by] = [
      [1, 2],
      [0, 0],
    ];
    const windows = promises.rolling(values, 2, { by });
    values[0] = by[0] = 9;
    expect((await windows.sum()).tolist()).toEqual([1, 3]);
  });
});
