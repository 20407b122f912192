import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { arange, saveSync, Summary } from 'ndmask';
import { afterAll, beforeAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'ndmask-'));
let server, url;

beforeAll(async () => {
  server = spawn(process.execPath, [
    fileURLToPath(new URL('../../examples/server/main.js', import.meta.url)),
    '0',
  ]);
  [url] = /http\S+/.exec(await once(server.stdout, 'data'));
});

afterAll(() => {
  server.kill();
  rmSync(folder, { recursive: true });
});

const post = (body) => fetch(url, { method: 'POST', body });

function npyOf(array) {
  saveSync(join(folder, 'a.npy'), array);
  return readFileSync(join(folder, 'a.npy'));
}

test('the server summarises an uploaded array', async () => {
  const response = await post(npyOf(arange(100_001)));
  const summary = Summary.fromJSON(await response.json());
  expect([summary.count(), summary.mean(), summary.max()]).toEqual([100_001, 50_000, 100_000]);
});

test.each([0, 1_200_000])('the server counts all of %i rows', async (rows) => {
  const response = await post(npyOf(arange(rows)));
  expect(Summary.fromJSON(await response.json()).count()).toBe(rows);
});

test('the server refuses what it cannot read, and says why', async () => {
  const responses = [
    await fetch(url),
    await post('text'),
    await post(npyOf(arange(99)).subarray(0, 300)),
  ];
  expect(responses.map(({ status }) => status)).toEqual([405, 415, 422]);
  expect((await responses[2].json()).error).toContain('bytes');
});
