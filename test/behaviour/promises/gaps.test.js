import { setImmediate } from 'node:timers/promises';

import { arange, broadcastTo, Complex, interp, ma, ones } from 'ndmask';
import * as promises from 'ndmask/promises';
import { describe, expect, test } from 'vitest';

import { COLUMNS, LARGE, readings, snapshotOf, withGaps } from './inputs.js';

const sync = { ...ma, interp };
const ABORTED = expect.objectContaining({ code: 'ABORT_ERR' });

describe.each([12 * COLUMNS, LARGE])('on %i elements', (size) => {
  const a = withGaps(readings(size));
  const x = arange(0, a.shape[0]);
  const by = x.remainder(3);
  const packing = { scale: 0.01, offset: 1, missing: -32768 };

  test.each([
    ['ffill', a, { by }],
    ['bfill', a.astype('T'), { limit: 1 }],
    ['interpolate', a.multiply(new Complex(1, 2)), { x, by }],
    ['interp', a, [-50, 0, 50], [1, Infinity, 3], { left: 0 }],
    ['decode', ma.encode(a, 'i2', packing), { ...packing, validRange: [0, null], dtype: 'f4' }],
    ['encode', a, 'i2', packing],
    ['polyfit', x, a, 2, { independent: true, w: by }],
    ['polyfit', x, a, 2, { cov: true }],
    ['polyfit', x, a.multiply(new Complex(1, 2)), 1, { full: true }],
  ])('%s gives what its twin gives, unless it is aborted', async (name, ...args) => {
    expect(snapshotOf(await promises[name](...args))).toEqual(snapshotOf(sync[name](...args)));
    const options = { ...args.at(-1), signal: AbortSignal.abort() };
    await expect(promises[name](...args.with(-1, options))).rejects.toThrow(ABORTED);
  });
});

test.each([false, true])('a long fit stops midway, with independent %s', async (independent) => {
  const y = broadcastTo(ones([1]), independent ? [100, 2 ** 20] : [2 ** 36]);
  const x = independent ? arange(0, 100) : y;
  const controller = new AbortController();
  const job = promises.polyfit(x, y, 1, { independent, signal: controller.signal });
  for (let turn = 0; turn < 5; turn++) await setImmediate();
  controller.abort();
  await expect(job).rejects.toThrow(ABORTED);
});
