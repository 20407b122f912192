import { writeFileSync } from 'node:fs';

import { arange, saveSync, savezSync } from 'ndmask';
import { expect, test } from 'vitest';

import { inFolder, ndmask } from './run.js';

const input = 'site,hour,level\noslo,2,1\nlima,10,5\noslo,10,3\n,2,100\noslo,2,-9\n';

async function rowsOf(args, options) {
  const { stdout, stderr } = await ndmask(['describe', '--json', ...args], options);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('--by gives rows for each key, in order, without the rows of no key', async () => {
  expect(await rowsOf(['-', '--by', 'site', '--missing', '-9'], { input })).toMatchObject([
    { by: { site: 'lima' }, name: 'hour', mean: 10 },
    { by: { site: 'lima' }, name: 'level', shape: [1], mean: 5 },
    { by: { site: 'oslo' }, name: 'hour', shape: [3] },
    { by: { site: 'oslo' }, name: 'level', valid: 2, masked: 1, mean: 2, std: 1 },
  ]);
});

test('several keys lead in the table', async () => {
  const { stdout } = await ndmask(['describe', '-', '--by', 'hour', '--by', 'site'], { input });
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => line.split(/ +/).slice(0, 3)),
  ).toEqual([
    ['hour', 'site', 'name'],
    ['2', "'oslo'", 'level'],
    ['10', "'lima'", 'level'],
    ['10', "'oslo'", 'level'],
  ]);
});

test('keys may have several axes, and an array that they do not fit is described whole', async () => {
  savezSync(inFolder('zones.npz'), {
    x: [1, 2, 3],
    zone: [
      [1, 0],
      [1, 1],
    ],
    rain: arange(8).reshape([2, 2, 2]),
  });
  expect(await rowsOf(['zones.npz', '--by', 'zone'])).toMatchObject([
    { by: { zone: 0 }, name: 'rain', shape: [1, 2], mean: 2.5 },
    { by: { zone: 1 }, name: 'rain', shape: [3, 2], min: 0, max: 7 },
    { by: null, name: 'x', mean: 2 },
  ]);
});

test('a key may first come in a late chunk', async () => {
  const filler = `m,1,${'m'.repeat(1000)}\n`.repeat(17_000);
  writeFileSync(inFolder('late.csv'), `key,x,text\nz,2,a\n${filler}a,7,b\nz,4,c\n`);
  const rows = await rowsOf(['late.csv', '--by', 'key']);
  expect(rows.filter(({ name }) => name === 'x')).toMatchObject([
    { by: { key: 'a' }, valid: 1, mean: 7 },
    { by: { key: 'm' }, valid: 17_000, mean: 1 },
    { by: { key: 'z' }, valid: 2, mean: 3 },
  ]);
});

test('an unknown key, or one with too many values, is a wrong command line', async () => {
  saveSync(inFolder('many.npy'), arange(10_001));
  const outcomes = await Promise.all([
    ndmask(['describe', '-', '--by', 'sight'], { input }),
    ndmask(['describe', 'many.npy', '--by', 'array']),
  ]);
  expect(outcomes).toMatchObject([
    { status: 2, stderr: expect.stringContaining("did you mean 'site'?") },
    { status: 2, stderr: expect.stringContaining('more than 10000 groups') },
  ]);
});
