import { describe, expect, test } from 'vitest';

import { NUMERIC } from '#internals';

import { LONG_LINE, searchFamilies, sortFamilies } from './cases/order.js';
import { ALL_BACKENDS, firstDisagreement, NATIVE_BACKENDS } from './support/agreement.js';
import { sortCall } from './support/calls.js';
import { Random } from './support/random.js';
import { viewOver } from './support/views.js';

const { bool, float64, int64 } = NUMERIC;

for (const family of [...sortFamilies, ...searchFamilies]) {
  test(`equal bits: ${family.name}`, () => {
    expect(firstDisagreement(family)).toBeNull();
  });
}

/** Far more distinct values than a pool has, in shapes that take a sort down each of its paths. */
const DISTRIBUTIONS = {
  uniform: (random) => random.fraction() + random.fraction() / 2 ** 32,
  'of every size and sign': (random) => (random.fraction() - 0.5) * 2 ** random.integer(-900, 900),
  rising: (_, i) => i,
  falling: (_, i) => -1 - i,
  'with many ties': (random) => random.integer(1, 300),
  'tight, between outliers': (random) =>
    random.chance(0.02) ? random.pick([-9999, 1e30]) : 280 + random.fraction() / 1000,
  'in clusters within clusters': (random) =>
    [1e300, 1e3, 2, 1.001, 1 + 1e-8].find(() => random.chance(0.004)) ??
    1 + random.integer(0, 9999) * Number.EPSILON,
};

/** Cheaper than a deep comparison, and as exact. */
const firstDifference = (got, want) => want.findIndex((value, i) => value !== got[i]);

describe.each(Object.entries(DISTRIBUTIONS))('values that are %s', (name, draw) => {
  const lineOf = (length, masked = 0.1) => {
    const random = new Random(`${name} ${length}`);
    const values = Float64Array.from({ length }, (_, i) => draw(random, i));
    const flags = Uint8Array.from(values, () => (random.chance(masked) ? 1 : 0));
    const sorted = values.filter((_, i) => flags[i] === 0).toSorted();
    const input = { data: viewOver(values, float64), mask: viewOver(flags, bool) };
    const backends = length < LONG_LINE ? ALL_BACKENDS : NATIVE_BACKENDS.slice(-4);
    return { random, values, sorted, input, backends };
  };

  test.each([50, 3000, 6 * LONG_LINE])('sort as a typed array does: %i', (length) => {
    const { values, sorted, input, backends } = lineOf(length);
    for (const backend of backends) {
      const [out, indices] = [new Float64Array(length), new Float64Array(length)];
      backend.sort(sortCall(input, { outData: viewOver(out, float64) }));
      backend.sort(sortCall(input, { outIndices: viewOver(indices, float64) }));
      expect(firstDifference(out, sorted)).toBe(-1);
      const isOutOfPlace = (value, i) =>
        values[indices[i]] !== value || (value === sorted[i - 1] && indices[i] <= indices[i - 1]);
      expect(sorted.findIndex(isOutOfPlace)).toBe(-1);
    }
  });

  test.each([
    [50, 0.1],
    [3000, 0.1],
    [3000, 0.99],
    [6 * LONG_LINE, 0.1],
    [6 * LONG_LINE, 0.98],
  ])('have the ranks of a sorted typed array: %i, %d masked', (length, masked) => {
    const { random, sorted, input, backends } = lineOf(length, masked);
    const middle = sorted.length >> 1;
    const many = Array.from({ length: 40 }, () => random.integer(0, sorted.length - 1));
    for (const ranks of [[middle, middle + 1], many].map((list) => Float64Array.from(list))) {
      for (const backend of backends) {
        const out = new Float64Array(ranks.length);
        const views = { ranks: viewOver(ranks, float64), out: viewOver(out, float64) };
        backend.select({ input, lineAxes: 1, ...views });
        expect(out).toEqual(ranks.map((rank) => sorted[rank]));
      }
    }
  });

  test.each([false, true])(
    'are found where counting puts them; after equals: %s',
    (afterEquals) => {
      const { values, sorted, backends } = lineOf(700);
      const keys = Float64Array.of(-Infinity, Infinity, NaN, ...values.subarray(0, 200));
      const goesBefore = (value, key) => (afterEquals ? !(key < value) : !(key <= value));
      const want = Array.from(
        keys,
        (key) => sorted.filter((value) => goesBefore(value, key)).length,
      );
      for (const backend of backends) {
        const out = new BigInt64Array(keys.length);
        const views = { sorted: viewOver(sorted, float64), keys: viewOver(keys, float64) };
        backend.search({ ...views, afterEquals, out: viewOver(out, int64) });
        expect(Array.from(out, Number)).toEqual(want);
      }
    },
  );
});
