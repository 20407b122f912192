import { expect, test } from 'vitest';

import { NUMERIC } from '#internals';

import { nonzeroFamilies, pickFamilies } from './cases/pick.js';
import { ALL_BACKENDS, firstDisagreement } from './support/agreement.js';
import { viewOver } from './support/views.js';

for (const family of [...nonzeroFamilies, ...pickFamilies('gather'), ...pickFamilies('scatter')]) {
  test(`equal bits: ${family.name}`, () => {
    expect(firstDisagreement(family)).toBeNull();
  });
}

test.each([
  [4, 4n],
  [4, -5n],
  [4, 2n ** 61n],
  [4, -(2n ** 63n)],
  [0, 0n],
])('on an axis of size %i, index %s throws before anything moves', (extent, bad) => {
  const places = new BigInt64Array(5000).fill(bad, -1);
  const [array, items] = [new Float64Array(4).fill(1), new Float64Array(places.length).fill(2)];
  const request = {
    array: viewOver(array, NUMERIC.float64).withLayout([items.length, extent], [0, 8]),
    indices: [viewOver(places, NUMERIC.int64)],
    items: viewOver(items, NUMERIC.float64),
  };
  const message = `index ${bad} is out of range for an axis of size ${extent}`;
  for (const backend of ALL_BACKENDS) {
    for (const method of ['gather', 'scatter']) {
      expect(() => backend[method](request)).toThrow(
        expect.objectContaining({ code: 'ERR_NDMASK_INDEX', message }),
      );
    }
  }
  expect([new Set(array), new Set(items)]).toEqual([new Set([1]), new Set([2])]);
});
