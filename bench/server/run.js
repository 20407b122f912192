/** `npm run bench:server`: the latency of small requests on loopback while large ones run. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

import { random, saveSync } from 'ndmask';

const SECONDS = 10;
const SMALL_EVERY_MS = 5;

function npyOf(length) {
  const folder = mkdtempSync(join(tmpdir(), 'ndmask-'));
  const path = join(folder, 'a.npy');
  saveSync(path, random.rand(length).astype('float16'));
  const bytes = readFileSync(path);
  rmSync(folder, { recursive: true });
  return bytes;
}

/** Resolves to the milliseconds that the answer took. */
async function post(port, body) {
  const start = performance.now();
  const [response] = await once(
    request({ host: '127.0.0.1', port, method: 'POST' }).end(body),
    'response',
  );
  await once(response.resume(), 'end');
  if (response.statusCode !== 200) throw new Error(`The server answered ${response.statusCode}`);
  return performance.now() - start;
}

async function measure(mode, small, large) {
  const host = fork(new URL('host.js', import.meta.url), [mode]);
  const [port] = await once(host, 'message');
  for (let i = 0; i < 300; i++) await post(port, small);
  const end = performance.now() + 1000 * SECONDS;
  const larges = [];
  const uploading = (async () => {
    while (performance.now() < end) larges.push(await post(port, large));
  })();
  // Sent on a clock and not one after another, which would hide the requests that a stall delays.
  const pending = [];
  while (performance.now() < end) {
    pending.push(post(port, small));
    await pause(SMALL_EVERY_MS);
  }
  const smalls = await Promise.all(pending);
  await uploading;
  host.disconnect();
  return { smalls, larges };
}

const percentile = (times, share) =>
  times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))].toFixed(1);

random.seed(0);
const [small, large] = [npyOf(1000), npyOf(50_000_000)];
console.log('| Server | Small, median | Small, p99 | Large, median |\n| --- | --: | --: | --: |');
for (const mode of ['synchronous', 'promises']) {
  const { smalls, larges } = await measure(mode, small, large);
  const cells = [percentile(smalls, 0.5), percentile(smalls, 0.99), percentile(larges, 0.5)];
  console.log(`| ${mode} | ${cells.map((cell) => `${cell} ms`).join(' | ')} |`);
}
