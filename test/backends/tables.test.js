import { expect, test } from 'vitest';

import { fallbackBackend, MAPS, REDUCTIONS } from '#internals';

import { REDUCE_KERNELS, SCAN_KERNELS } from './cases/lines.js';
import { MAP_KERNELS, TRANSCENDENTAL_KERNELS } from './cases/map.js';
import { addon, NATIVE_BACKENDS } from './support/agreement.js';
import { DTYPES, dtypesOf } from './support/values.js';

const sorted = (names) => names.toSorted();
const withKernels = (rows) =>
  Object.keys(rows).filter((name) => typeof rows[name].kernel !== 'string');

test('both backends have the kernels and types that the cases cover, and no others', () => {
  const { maps, reductions, scans, types } = addon.names;
  expect(sorted(maps)).toEqual(sorted(Object.keys({ ...MAP_KERNELS, ...TRANSCENDENTAL_KERNELS })));
  expect(sorted(maps)).toEqual(sorted(withKernels(MAPS)));
  expect(sorted(reductions)).toEqual(sorted(REDUCE_KERNELS));
  expect(sorted(reductions)).toEqual(sorted(withKernels(REDUCTIONS)));
  expect(sorted(scans)).toEqual(sorted(SCAN_KERNELS));
  expect(sorted(types)).toEqual(sorted([...DTYPES.map(({ type }) => type.id), 'bytes']));
});

/** As text, which tells long doubles apart, and with each value's type. */
function described(limits, fields) {
  return fields.map((field) => `${field}: ${typeof limits[field]} ${limits[field]}`);
}

for (const dtype of dtypesOf('iuf')) {
  test(`std::numeric_limits of ${dtype.type.id} is what the fallback derives`, () => {
    const [native, derived] = [NATIVE_BACKENDS[0].limits(dtype), fallbackBackend.limits(dtype)];
    const fields = Object.keys(derived);
    expect(sorted(Object.keys(native))).toEqual(sorted(fields));
    expect(described(native, fields)).toEqual(described(derived, fields));
  });
}
