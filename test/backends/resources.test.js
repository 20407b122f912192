import { expect, test } from 'vitest';

import { REDUCE_KERNELS } from './cases/lines.js';
import { runChild } from './support/child.js';
import { ELEMENTS_PER_THREAD } from './support/shapes.js';

const native = (threads) => ({ NDMASK_BACKEND: 'native', NDMASK_THREADS: String(threads) });
const listsThreads = process.platform === 'linux';

test.runIf(listsThreads)('threads start only for large work, up to the limit, and stay', () => {
  const args = [0.01, 1.5, 2, 2, 50, 0.01, 50].map((share) =>
    Math.ceil(share * ELEMENTS_PER_THREAD),
  );
  const alive = runChild('threads', { args, env: native(4) });
  expect(alive.map((ids) => ids.length)).toEqual([0, 0, 1, 1, 3, 3, 3]);
  expect(new Set(alive.flat()).size).toBe(3);
});

test.runIf(listsThreads)('a limit of one thread starts none', () => {
  expect(runChild('threads', { args: [50 * ELEMENTS_PER_THREAD], env: native(1) })).toEqual([[]]);
});

test('Workers share the pool, which outlives them', () => {
  const counts = [3, 4, 5].map((share) => share * ELEMENTS_PER_THREAD + 1);
  const sums = counts.map((count) => [count]);
  expect(runChild('workers', { args: counts, env: native(3) })).toEqual([sums, sums]);
});

// AddressSanitizer holds on to freed memory.
const isSanitized = Boolean(process.env.NDMASK_SANITIZED);

test.skipIf(isSanitized).each([
  ['the addon', native(3), REDUCE_KERNELS],
  ['the fallback', { NDMASK_BACKEND: 'fallback' }, ['mean']],
])('reductions in %s make no temporary the size of their input', (_, env, args) => {
  // The engine grows its young generation by some megabytes when it likes, which is no temporary.
  const steady = { ...env, NODE_OPTIONS: '--max-semi-space-size=1' };
  const { input, reductions, copy } = runChild('peak-memory', { args, env: steady });
  expect(reductions).toBeLessThan(input / 2);
  // The measure does see a real copy.
  expect(copy).toBeGreaterThan(input / 2);
});

test.skipIf(isSanitized)(
  'a long synchronous loop of large operations keeps resident memory bounded',
  () => {
    const { allocated, peak } = runChild('long-loop', { env: native(2) });
    expect(allocated).toBeGreaterThan(4e9);
    expect(peak).toBeLessThan(600e6);
  },
);
