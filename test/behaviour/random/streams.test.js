import { readFileSync } from 'node:fs';

import { arange, NDArray, random } from 'ndmask';
import { expect, test } from 'vitest';

const { runs, far } = JSON.parse(
  readFileSync(new URL('../../fixtures/random_streams.json', import.meta.url), 'utf8'),
  (_, value) =>
    /^-?\d+n$/.test(value) && typeof value === 'string' ? BigInt(value.slice(0, -1)) : value,
);

const flat = (value) => [value instanceof NDArray ? value.tolist() : value].flat(Infinity);

test.each(runs)('the stream from seed $seed is that of NumPy', ({ seed, calls }) => {
  random.seed(seed);
  for (const { name, args, options, want } of calls) {
    const got = random[name](...args, ...(Object.keys(options).length > 0 ? [options] : []));
    expect(got instanceof NDArray, name).toBe(Array.isArray(want));
    const wanted = flat(want);
    const values = flat(got).map((value) => (typeof wanted[0] === 'string' ? `${value}` : value));
    expect(values, `${name}(${args.join(', ')})`).toEqual(wanted);
  }
});

test('it holds for a long seed and far down the stream', () => {
  random.seed(arange(700));
  expect(random.rand(100_000).get(-1)).toBe(far.uniform);
  expect(random.permutation(70_000).get(0)).toBe(BigInt(far.place));
  expect(random.randn(400).tolist()).toEqual(far.normals);
});
