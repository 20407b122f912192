/** Histograms and joins as jobs. */
import * as nd from 'ndmask';
import * as promises from 'ndmask/promises';
import { describe, expect, test } from 'vitest';

import { LARGE, readings, snapshotOf, withGaps } from './inputs.js';

const sync = { ...nd, joinBy: nd.recfunctions.joinBy };
const x = withGaps(readings(LARGE)).ravel();
const ids = nd.absolute(x).astype('i4');
const rows = nd.pack({ id: ids, x }, { id: 'i4', x: 'f8' });
const names = nd.pack({ id: [3, 1, 3, 500], name: ['a', 'b', 'c', 'd'] }, { id: 'i4', name: 'U1' });

describe.each([
  ['histogram', [x], { bins: 20, weights: ids, density: true }],
  ['histogram', [x], { bins: 'auto' }],
  ['histogram2d', [x, ids], { bins: [4, [0, 10, 90]] }],
  ['histogramBinEdges', [x.index(':6000')], { bins: 'stone' }],
  ['bincount', [ids], { weights: x }],
  ['digitize', [x, [50, 0, -3]], { right: true }],
  ['joinBy', ['id', rows, names], {}],
  ['joinBy', [['id'], rows, names], { sort: false, jointype: 'outer' }],
])('%s, case %#', (name, args, options) => {
  test('gives what the function gives', async () => {
    const expected = snapshotOf(sync[name](...args, options));
    expect(snapshotOf(await promises[name](...args, options))).toEqual(expected);
  });

  test('can be aborted', async () => {
    const job = promises[name](...args, { ...options, signal: AbortSignal.abort() });
    await expect(job).rejects.toHaveProperty('name', 'AbortError');
  });
});

test('a join on a list of keys is still running when the call returns', async () => {
  const controller = new AbortController();
  const job = promises.joinBy(['id'], rows, names, { sort: false, signal: controller.signal });
  controller.abort();
  await expect(job).rejects.toHaveProperty('name', 'AbortError');
});
