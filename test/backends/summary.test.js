import { execFileSync } from 'node:child_process';

import { expect, test } from 'vitest';

const SCRIPT = `
  import { arange, ma, summarize } from 'ndmask';
  const a = ma.maskedLess(arange(1_200_000).multiply(0.7).remainder(1.3).reshape([-1, 3]), 0.1);
  const by = arange(100_000).remainder(7);
  console.log(JSON.stringify([summarize(a), summarize(a, { axis: 0 }), summarize(a.index(':100000'), { by })]));`;

function summaries(NDMASK_BACKEND, NDMASK_THREADS) {
  const env = { ...process.env, NDMASK_BACKEND, NDMASK_THREADS };
  return String(execFileSync(process.execPath, ['--input-type=module', '-e', SCRIPT], { env }));
}

test('a summary of several slabs has the same bits on each backend and thread count', () => {
  const expected = summaries('fallback', '1');
  expect([summaries('native', '1'), summaries('native', '3')]).toEqual([expected, expected]);
});
