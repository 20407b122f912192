/** Times near the ends of their range. The expected values are exact arithmetic on bigints. */
import fc from 'fast-check';
import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { array, ma, Timedelta64 } = nd;
const LARGEST = 2n ** 63n - 1n;
const DAY = 86_400n * 10n ** 9n;
const OUT_OF_RANGE = coded(RangeError, 'VALUE', 'out of range');

const spans = (counts, unit = 'ns') => array(counts, { dtype: `m8[${unit}]` });
const instants = (texts) => array(texts, { dtype: 'M8[ns]' });
const countsOf = (times) => times.tolist().map((time) => time && time.value);
const total = (counts) => counts.reduce((a, b) => a + b, 0n);

const anyCount = fc.oneof(
  fc.bigInt(-LARGEST, LARGEST),
  fc.bigInt(-3n, 3n),
  fc.bigInt(0n, 3n).chain((less) => fc.constantFrom(LARGEST - less, less - LARGEST)),
);
const check = (...args) => fc.assert(fc.property(...args), { seed: 11, numRuns: 150 });

function expectExact(compute, exact) {
  const fits = exact.every((count) => -LARGEST <= count && count <= LARGEST);
  let outcome;
  try {
    outcome = compute();
  } catch (error) {
    outcome = error;
  }
  expect(outcome).toEqual(fits ? exact : OUT_OF_RANGE);
}

test('an average is exact although its sum does not fit', () => {
  const years = spans(Array(300).fill(365n * DAY));
  const gapped = ma.array(years, { mask: Array.from({ length: 300 }, (_, i) => i % 50 === 0) });
  for (const mean of [years.mean(), gapped.mean(), nd.average(years), nd.median(years)])
    expect(mean.value).toBe(365n * DAY);
  expect(nd.quantile(spans([-LARGEST, LARGEST]), 0.5).value).toBe(0n);
  expect(nd.quantile(spans([-(2n ** 62n), 2n ** 62n]), 0.75).value).toBe(2n ** 61n);
  expect(
    countsOf(
      spans([
        [LARGEST, 'NaT'],
        [LARGEST, LARGEST],
      ]).mean({ axis: 0 }),
    ),
  ).toEqual([LARGEST, -(2n ** 63n)]);
});

test('a reduction is exact, or throws if it does not fit', () => {
  check(fc.array(anyCount, { minLength: 1, maxLength: 9 }), (counts) => {
    const a = spans(counts);
    const sorted = counts.toSorted((x, y) => Number(x - y));
    const middles = sorted[(counts.length - 1) >> 1] + sorted[counts.length >> 1];
    expect(a.mean().value).toBe(total(counts) / BigInt(counts.length));
    expect(nd.median(a).value).toBe(middles / 2n);
    expectExact(() => [a.sum().value], [total(counts)]);
    expectExact(() => [a.ptp().value], [sorted.at(-1) - sorted[0]]);
    expectExact(
      () => countsOf(a.cumsum()),
      counts.map((_, i) => total(counts.slice(0, i + 1))),
    );
  });
});

test('arithmetic across units is exact, or throws if it does not fit', () => {
  check(anyCount, fc.oneof(fc.bigInt(-250_000n, 250_000n), anyCount), (count, days) => {
    const [a, b, other] = [spans([count]), spans([days], 'D'), days * DAY];
    expectExact(() => countsOf(a.add(b)), [count + other]);
    expectExact(() => countsOf(b.subtract(a)), [other - count]);
    expectExact(() => countsOf(a.multiply(days)), [count * days]);
    expectExact(() => countsOf(nd.minimum(a, b)), [count < other ? count : other]);
    expectExact(() => countsOf(nd.maximum(a, b)), [count > other ? count : other]);
    expect([a.less(b), a.equal(b), b.lessEqual(a)].map((flags) => flags.get(0))).toEqual([
      count < other,
      count === other,
      other <= count,
    ]);
    expect(nd.searchsorted(a, b).tolist()).toEqual([count < other ? 1n : 0n]);
    expect(nd.searchsorted(b, a, { side: 'right' }).tolist()).toEqual([other <= count ? 1n : 0n]);
    expect(nd.isin(a, b).get(0)).toBe(count === other);
  });
});

test('a result out of range throws, says where, and writes nothing', () => {
  const times = instants(['2000-01-01', '2200-01-01']);
  const century = new Timedelta64(36_500n, 'D');
  expect(() => times.add(century, { out: times })).toThrow(
    coded(RangeError, 'VALUE', 'add at [1]'),
  );
  expect(String(times.get(0))).toMatch(/^2000/);
  expect(() => instants(['2200-01-01']).subtract('1700-01-01')).toThrow(OUT_OF_RANGE);
  expect(() => spans([LARGEST]).multiply(1.5)).toThrow(OUT_OF_RANGE);
  expect(() => spans([LARGEST]).divide(0.5)).toThrow(OUT_OF_RANGE);
  expect(() => spans([1n]).multiply(array([2n ** 63n], { dtype: 'u8' }))).toThrow(OUT_OF_RANGE);
});

test('what is masked, NaT or not selected is never out of range', () => {
  const times = instants(['2000-01-01', '2200-01-01']);
  const century = new Timedelta64(36_500n, 'D');
  expect(
    ma
      .array(times, { mask: [0, 1] })
      .add(century)
      .count(),
  ).toBe(1);
  expect(String(times.add(century, { where: [true, false] }).get(0))).toMatch(/^2099/);
  expect(spans(['NaT']).multiply(400).get(0).isNaT).toBe(true);
  expect(spans([LARGEST, LARGEST, 'NaT']).sum().isNaT).toBe(true);
  expect(spans([5n]).multiply(Infinity).get(0).isNaT).toBe(true);
});

test('a date beyond the range of the unit can be compared with', () => {
  const times = instants(['2020-01-01', LARGEST, 'NaT']);
  expect(times.less('9999-12-31').tolist()).toEqual([true, true, false]);
  expect(times.greater('0001').tolist()).toEqual([true, true, false]);
  expect(times.notEqual('9999-12').tolist()).toEqual([true, true, true]);
  expect(countsOf(times.clip('0001-01-01', '9999-12-31'))).toEqual(countsOf(times));
  expect(nd.searchsorted(times, ['0001-01-01', '9999-12-31']).tolist()).toEqual([0n, 2n]);
  expect(nd.isin(times, ['2020-01-01', '9999-12-31']).tolist()).toEqual([true, false, false]);
  expect(ma.maskedOutside(times, '2021-01-01', '9999-12-31').count()).toBe(2);
  expect(countsOf(instants(['2200-01-01']).subtract('2300-01-01'))).toEqual([-36_524n * DAY]);
});
