import { readFileSync } from 'node:fs';

import * as nd from 'ndmask';
import { expect, test } from 'vitest';

const { array, floatStatus, ma } = nd;
const RECORDED = JSON.parse(
  readFileSync(new URL('../../fixtures/float_flags.json', import.meta.url), 'utf8'),
);

function flagsOf(action) {
  const { flags } = floatStatus(action);
  return Object.keys(flags)
    .filter((flag) => flags[flag])
    .toSorted();
}

function run(name, a, extra) {
  if (name === 'astype') return a.astype(extra);
  const call = nd[name.replace(/_(.)/, (_, letter) => letter.toUpperCase())];
  if (Array.isArray(extra)) return call(a, array(extra.map(Number), { dtype: a.dtype }));
  return call(a, extra ?? {});
}

test.each(RECORDED)(
  '%s of %s %j, %j raises %j, as in NumPy',
  (name, dtype, values, extra, flags) => {
    const a = array(values.map(Number), { dtype });
    expect(flagsOf(() => run(name, a, extra))).toEqual(flags);
  },
);

test('masked elements raise nothing', () => {
  for (const [name, dtype, values, extra] of RECORDED) {
    const a = ma.array(values.map(Number), { dtype, mask: true });
    expect(
      flagsOf(() => run(name, a, extra)),
      name,
    ).toEqual([]);
  }
  expect(flagsOf(() => ma.array([1, 0]).divide(0))).toEqual([]);
});

test('one line raises a flag though another holds NaN', () => {
  const a = array([
    [NaN, 1],
    [Infinity, -Infinity],
  ]);
  expect(flagsOf(() => a.sum({ axis: 1 }))).toEqual(['invalid']);
  expect(flagsOf(() => a.sum({ axis: 1, where: [true, false] }))).toEqual([]);
});

test('one element in a million is found, on any number of threads', () => {
  const a = nd.asarray(new Float64Array(1e6));
  a.set([-2], 1e300);
  const { threads } = nd.backend();
  for (const count of new Set([1, threads > 1 ? 3 : 1, threads])) {
    nd.setThreads(count);
    expect(flagsOf(() => a.var())).toEqual(['over']);
  }
});

test('formats without infinities report overflow, whether they saturate or give NaN', () => {
  for (const dtype of ['float8_e4m3fn', 'float8_e4m3fnuz']) {
    const a = array([200, 200, 200], { dtype });
    expect(flagsOf(() => array([1000]).astype(dtype))).toEqual(['over']);
    expect(flagsOf(() => array([Infinity]).astype(dtype))).toEqual(['invalid']);
    expect(flagsOf(() => a.sum())).toEqual(['over']);
    expect(flagsOf(() => a.cumsum())).toEqual(['over']);
    expect(flagsOf(() => a.multiply(a))).toEqual(['over']);
    expect(flagsOf(() => a.divide(0))).toEqual(['divide']);
    expect(flagsOf(() => a.mean())).toEqual([]);
  }
  expect(flagsOf(() => array([1e6]).astype('f2', { saturate: true }))).toEqual(['over']);
});

test('a masked line of linspace and a quotient of NaT raise nothing', () => {
  const start = ma.array([7, 0], { mask: [1, 0] });
  expect(flagsOf(() => nd.linspace(start, [Infinity, 1], { num: 3 }))).toEqual([]);
  expect(flagsOf(() => nd.divide(array(['NaT'], { dtype: 'm8[s]' }), -1))).toEqual([]);
});

test('a weighted average reports the overflow of a valid term', () => {
  expect(flagsOf(() => nd.average([1e308], { weights: [10] }))).toEqual(['over']);
  const hidden = ma.array([1e308, 1], { mask: [1, 0] });
  expect(flagsOf(() => nd.average(hidden, { weights: [10, 1] }))).toEqual([]);
  expect(flagsOf(() => nd.average(hidden, { weights: [10, 0] }))).toEqual([]);
});
