import * as nd from 'ndmask';
import * as promises from 'ndmask/promises';
import { describe, expect, test } from 'vitest';

import pandas from '../../fixtures/windows.json' with { type: 'json' };
import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';
import { snapped } from './support.js';

const { ewm, ma } = nd;
const HALF = { alpha: 0.5 };

describe.each(pandas.ewm)("pandas' weights for $args", ({ args: [rate], results }) => {
  test.each(Object.entries(results))('%s', (name, { whole, byKey }) => {
    expect(snapped(ewm(pandas.values, rate)[name]().tolist(), whole)).toEqual(whole);
    for (const layout of Object.keys(LAYOUTS)) {
      const rows = inLayout(ma.array([pandas.values, pandas.values]), layout);
      const result = ewm(rows, { ...rate, axis: -1, by: pandas.keys })[name]();
      for (const row of result.tolist()) expect(snapped(row, byKey)).toEqual(byKey);
    }
  });
});

test('a long series follows the plain recurrence, also through a long gap', () => {
  const values = Array.from({ length: 200_000 }, (_, i) =>
    i % 5 === 0 || (i > 60_000 && i < 135_000) ? null : Math.sin(i) + i / 1e5,
  );
  const decay = 1 - 2 ** -15;
  let [weights, squaredWeights, total, squares] = [0, 0, 0, 0];
  for (const x of values) {
    weights = weights * decay + Number(x !== null);
    squaredWeights = squaredWeights * decay ** 2 + Number(x !== null);
    [total, squares] = [total * decay + x, squares * decay + x * x];
  }
  const variance = (squares * weights - total ** 2) / (weights ** 2 - squaredWeights);
  const windows = ewm(values, { alpha: 1 - decay });
  const wanted = [total / weights, variance];
  expect(snapped([windows.mean().get(-1), windows.var().get(-1)], wanted, 1e-10)).toEqual(wanted);
});

test('a mean outlasts a gap in which its weight underflows', () => {
  const means = ewm([3, ...Array(2000).fill(null), 5], HALF).mean();
  expect([means.get(-2), means.get(-1)]).toEqual([3, 5]);
});

test('the variance is accurate beside a large mean', () => {
  const small = [4, 7, 13, 16, 4];
  const of = (values) => ewm(values, { alpha: 0.3 }).var().tolist();
  expect(of(small.map((x) => x + 1e15))).toEqual(of(small));
});

test('NaN and infinity are values, and stay unless alpha is 1', () => {
  expect(ewm([1, Infinity, 2, NaN, 3], HALF).mean().tolist()).toEqual([
    1,
    Infinity,
    Infinity,
    NaN,
    NaN,
  ]);
  expect(ewm([1, Infinity, 2], HALF).std().tolist()).toEqual([null, NaN, NaN]);
  expect(ewm([NaN, 2], { alpha: 1 }).mean().tolist()).toEqual([NaN, 2]);
});

test('has the dtype of a mean, and masks the elements of no group', () => {
  const dtypeFor = (dtype) => ewm(nd.zeros(0, { dtype }), HALF).std().dtype.name;
  expect(['?', 'i2', 'f2', '>f4'].map(dtypeFor)).toEqual([
    'float64',
    'float64',
    'float16',
    'float32',
  ]);
  expect(
    ewm([1, 9, 4], { ...HALF, by: [0, null, 0] })
      .mean()
      .tolist(),
  ).toEqual([1, null, 3]);
});

test.each([
  [{}, TypeError, 'got none'],
  [{ alpha: 0.5, span: 2 }, TypeError, 'got alpha and span'],
  [{ alpha: 0 }, RangeError, 'alpha must be above 0'],
  [{ alpha: 1.5 }, RangeError, 'at most 1'],
  [{ span: 0.5 }, RangeError, 'at least 1'],
  [{ halflife: Infinity }, RangeError, 'finite'],
  [{ halflife: '5m' }, TypeError, 'must be a number'],
])('refuses %o', (options, type, text) => {
  expect(() => ewm([1], options)).toThrow(coded(type, 'ARGUMENT', text));
});

test.each(['mean', 'var', 'std'])('promises.ewm agrees on %s, and aborts', async (name) => {
  const [signal, aborted] = [AbortSignal.abort(), { name: 'AbortError' }];
  const windows = promises.ewm(pandas.values, HALF);
  expect((await windows[name]()).tolist()).toEqual(ewm(pandas.values, HALF)[name]().tolist());
  await expect(windows[name]({ signal })).rejects.toMatchObject(aborted);
  await expect(promises.ewm([1], { ...HALF, signal })[name]()).rejects.toMatchObject(aborted);
});
