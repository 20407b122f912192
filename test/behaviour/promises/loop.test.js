/** What happens on the event loop during a job. These tests count turns, and never time anything. */
import { getEventListeners } from 'node:events';
import { stat } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';

import { backend, broadcastTo, ma, ones, zeros } from 'ndmask';
import * as promises from 'ndmask/promises';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { LARGE, readings, withGaps } from './inputs.js';

const ABORTED = expect.objectContaining({ name: 'AbortError', code: 'ABORT_ERR' });

/** It takes no memory, and more time than any test has. */
const endless = broadcastTo(ones([1]), [2 ** 46]);
const square = broadcastTo(ones([1]), [64, 2 ** 36]);

const ENDLESS_JOBS = {
  sum: (options) => promises.sum(endless, options),
  var: (options) => promises.var(endless, options),
  dot: (options) => promises.dot(square, square.T, options),
};

describe('signal', () => {
  test.each(Object.entries(ENDLESS_JOBS))('stops %s, while the loop turns', async (_, start) => {
    const controller = new AbortController();
    const job = start({ signal: controller.signal });
    for (let turn = 0; turn < 20; turn++) await setImmediate();
    controller.abort('enough');
    await expect(job).rejects.toThrow(ABORTED);
    await expect(job).rejects.toHaveProperty('cause', 'enough');
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  test('that has fired already keeps a job from starting', async () => {
    const out = zeros([]);
    await expect(promises.sum([1, 2], { out, signal: AbortSignal.abort() })).rejects.toThrow(
      ABORTED,
    );
    expect(out.item()).toBe(0);
  });

  test('must be one', async () => {
    await expect(promises.sum([1], { signal: true })).rejects.toThrow(
      coded(TypeError, 'ARGUMENT', 'signal'),
    );
  });

  test('stays in the options of the caller', async () => {
    const options = Object.freeze({ signal: new AbortController().signal });
    expect(await promises.sum([1, 2], options)).toBe(3);
  });
});

test('many jobs hold up neither fs nor a small job, and those that wait can be stopped', async () => {
  const controllers = Array.from({ length: 24 }, () => new AbortController());
  const jobs = controllers.map(({ signal }) =>
    ENDLESS_JOBS.sum({ signal }).catch((error) => error),
  );
  for (let i = 0; i < 8; i++) expect((await stat('.')).isDirectory()).toBe(true);
  expect(await promises.median(ma.array([1, null, 3, 8]))).toBe(3);
  for (const [i, controller] of [...controllers.entries()].toReversed()) {
    controller.abort();
    expect(await jobs[i]).toEqual(ABORTED);
  }
});

const data = withGaps(readings(4 * LARGE));
const records = await promises.pack({ x: data }, { x: '>f4' });

test.each([
  ['mean', data],
  ['median', data, { axis: 0 }],
  ['quantile', data, [0.1, 0.9]],
  ['sort', data],
  ['astype', data, 'f2'],
  ['pack', { x: data }, { x: '>f4' }],
  ['unpack', records],
  ['dot', data.T, data],
])('%s is left to later turns of the loop', async (name, ...args) => {
  let isDone = false;
  const job = promises[name](...args).then(() => (isDone = true));
  // All microtasks come before this.
  await new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
  expect(isDone).toBe(false);
  await job;
});

test('jobs leave the backend as it was', async () => {
  const before = backend();
  await Promise.allSettled([promises.quantile(data, 0.5), promises.quantile(data, 2)]);
  expect(backend()).toBe(before);
  expect(ones([3]).sum()).toBe(3);
});

test('jobs share one listener on a signal, and all hear it', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const long = broadcastTo(ones([1]), [2 ** 34]);
  const jobs = Array.from({ length: 12 }, () => promises.sum(long, { signal }));
  await setImmediate();
  const listeners = getEventListeners(signal, 'abort').length;
  controller.abort();
  for (const { reason } of await Promise.allSettled(jobs)) expect(reason.name).toBe('AbortError');
  expect(listeners).toBeLessThanOrEqual(1);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});
