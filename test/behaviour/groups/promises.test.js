import * as nd from 'ndmask';
import * as promises from 'ndmask/promises';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { COLUMNS, LARGE, readings, snapshotOf, withGaps } from '../promises/inputs.js';

const METHODS = Object.getOwnPropertyNames(nd.Groups.prototype).filter(
  (name) => name !== 'constructor',
);

describe.each([3 * COLUMNS, LARGE])('of %i elements', (size) => {
  const a = withGaps(readings(size));
  const keys = nd.arange(0, size).remainder(7).reshape(a.shape);
  const g = nd.groupBy(keys);
  const argumentsOf = (name) =>
    ({ quantile: [a, [0.1, 0.5]], expand: [nd.arange(7)] })[name] ?? [a];

  test.each(METHODS)('%s agrees with its twin, and can be aborted', async (name) => {
    const [twin, args] = [await promises.groupBy(keys), argumentsOf(name)];
    expect(snapshotOf(await twin[name](...args))).toEqual(snapshotOf(g[name](...args)));
    const aborted = twin[name](...args, { signal: AbortSignal.abort() });
    await expect(aborted).rejects.toHaveProperty('name', 'AbortError');
  });

  test('times, text and weights agree', async () => {
    const twin = await promises.groupBy(keys);
    const calls = [
      ['mean', a.astype('i8').astype('m8[s]')],
      ['max', a.astype('i1').astype('u1').view('S1')],
      ['average', a, { weights: keys }],
    ];
    for (const [name, ...args] of calls)
      expect((await twin[name](...args)).tolist()).toEqual(g[name](...args).tolist());
  });

  test('summarize takes keys, and groups of either kind', async () => {
    const expected = nd.summarize(a, { by: keys }).toJSON();
    for (const by of [keys, g, await promises.groupBy(keys)])
      expect((await promises.summarize(a, { by })).toJSON()).toEqual(expected);
  });
});

test('a statistic stops in mid-run', async () => {
  const a = readings(4 * LARGE);
  const [g, controller] = [await promises.groupBy(a.greater(0)), new AbortController()];
  const job = g.median(a, { signal: controller.signal });
  controller.abort();
  await expect(job).rejects.toHaveProperty('name', 'AbortError');
});

test('the signal of groupBy stops only groupBy, and errors are rejections', async () => {
  const controller = new AbortController();
  const g = await promises.groupBy([1, 2, 1], { signal: controller.signal });
  controller.abort();
  expect((await g.sum([1, 2, 4])).tolist()).toEqual([5, 2]);
  await expect(g.sum([1])).rejects.toThrow(coded(RangeError, 'SHAPE'));
  const late = promises.groupBy([1], { signal: controller.signal });
  await expect(late).rejects.toHaveProperty('name', 'AbortError');
});
