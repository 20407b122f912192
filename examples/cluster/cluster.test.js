import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';

import { QueueEvents } from 'bullmq';
import { arange, concatenate, saveSync, sin } from 'ndmask';

import { mergeInOrder, QUEUE, rangesOf, summarizeOnCluster, summarizeRange } from './jobs.js';

const HOST = '127.0.0.1';

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function printed(child, text) {
  return new Promise((resolve, reject) => {
    child.stdout.on('data', (data) => String(data).includes(text) && resolve());
    child.on('error', reject).on('exit', () => reject(new Error(`${child.spawnfile} ended`)));
  });
}

test(
  'a cluster that loses a worker gives the answer of one process',
  { timeout: 28_000 },
  async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'ndmask-cluster-'));
    const children = [];
    const start = (command, ...args) => {
      const options = { cwd: import.meta.dirname, stdio: ['ignore', 'pipe', 'inherit'] };
      children.unshift(spawn(command, args.map(String), options));
      return children[0];
    };
    let events = null;
    t.after(async () => {
      await events?.close();
      for (const child of children) child.kill('SIGKILL');
      rmSync(folder, { recursive: true });
    });

    const arrays = [0, 1].map((i) => sin(arange(50_000).add(i / 2)).add(1e9));
    const files = arrays.map((a, i) => {
      const path = join(folder, `${i}.npy`);
      saveSync(path, a);
      return { path, length: a.size };
    });
    const ranges = rangesOf(files, { rowsPerJob: 30_000, rows: 250 });

    const connection = { host: HOST, port: await freePort() };
    const redis = start(
      'redis-server',
      '--bind',
      HOST,
      '--port',
      connection.port,
      '--save',
      '',
      '--dir',
      folder,
    );
    await printed(redis, 'Ready to accept connections');
    events = new QueueEvents(QUEUE, { connection, lastEventId: '0' });
    const stalled = once(events, 'stalled');

    const answer = summarizeOnCluster(ranges, connection);
    const workers = [0, 1].map(() =>
      start(process.execPath, 'worker.js', HOST, connection.port, 1500),
    );
    const busy = await Promise.race(
      workers.map((worker) => printed(worker, ': 250 rows').then(() => worker)),
    );
    busy.kill('SIGKILL');

    const [summary] = await Promise.all([answer, stalled]);
    const alone = mergeInOrder(await Promise.all(ranges.map((range) => summarizeRange(range))));
    assert.deepEqual(summary.toJSON(), alone.toJSON());
    assert.equal(summary.count(), 100_000);
    assert.ok(Math.abs(summary.var() / concatenate(arrays).var() - 1) < 1e-12);
  },
);
