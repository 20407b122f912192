import { writeFileSync } from 'node:fs';

import { arange, saveSync, savezSync } from 'ndmask';
import { expect, test } from 'vitest';

import { described, inFolder } from './run.js';

test('an .npy that is read in chunks is described as it is in memory', async () => {
  const a = arange(2_200_000).multiply(1e300).reshape([-1, 4]);
  a.set([0, 0], NaN);
  a.set([-1, -1], Infinity);
  saveSync(inFolder('large.npy'), a);
  savezSync(inFolder('large.npz'), { array: a });
  const [{ array: chunked }, { array: whole }] = await Promise.all(
    ['large.npy', 'large.npz'].map((name) => described([name])),
  );
  expect(chunked).toMatchObject({ shape: [550_000, 4], nan: 1, inf: 1 });
  expect([chunked.mean / whole.mean, chunked.std / whole.std]).toEqual(
    Array(2).fill(expect.closeTo(1, 12)),
  );
  expect({ ...chunked, mean: 0, std: 0 }).toEqual({ ...whole, mean: 0, std: 0 });
});

test('a large CSV file has its extremes found in any chunk', async () => {
  const filler = `1,${'m'.repeat(1000)}\n`.repeat(8500);
  writeFileSync(inFolder('large.csv'), `x,name\n,z\n${filler}1,a\n${filler}2.5,b\n`);
  expect(await described(['large.csv'])).toMatchObject({
    x: { dtype: 'float64', shape: [17_003], masked: 1, min: 1, max: 2.5 },
    name: { min: 'a', max: 'z' },
  });
});
