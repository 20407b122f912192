import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';

import { QueueEvents } from 'bullmq';
import { arange, concatenate, pack, saveSync, sin } from 'ndmask';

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

/** A folder and a Redis of the test's own. They and every worker end with it. */
async function startCluster(t) {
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
  return {
    connection,
    events,
    startWorker: () => start(process.execPath, 'worker.js', HOST, connection.port, 1500),
    save(a, i) {
      const path = join(folder, `${i}.npy`);
      saveSync(path, a);
      return { path, length: a.size };
    },
  };
}

const inOneProcess = async (ranges) =>
  mergeInOrder(await Promise.all(ranges.map((range) => summarizeRange(range))));

test(
  'a cluster that loses a worker gives the answer of one process',
  { timeout: 28_000 },
  async (t) => {
    const { connection, events, startWorker, save } = await startCluster(t);
    const arrays = [0, 1].map((i) => sin(arange(50_000).add(i / 2)).add(1e9));
    const ranges = rangesOf(arrays.map(save), { rowsPerJob: 30_000, rows: 250 });
    const stalled = once(events, 'stalled');

    const answer = summarizeOnCluster(ranges, connection);
    const workers = [startWorker(), startWorker()];
    const busy = await Promise.race(
      workers.map((worker) => printed(worker, ': 250 rows').then(() => worker)),
    );
    busy.kill('SIGKILL');

    const [summary] = await Promise.all([answer, stalled]);
    assert.deepEqual(summary.toJSON(), (await inOneProcess(ranges)).toJSON());
    assert.equal(summary.count(), 100_000);
    assert.ok(Math.abs(summary.var() / concatenate(arrays).var() - 1) < 1e-12);
  },
);

test(
  'a cluster gives a mean for each key, though no job meets every key',
  { timeout: 28_000 },
  async (t) => {
    const { connection, startWorker, save } = await startCluster(t);
    const logs = [
      ['oslo', 'lima'],
      ['pune', 'oslo'],
    ].map((sites, i) => {
      const site = Array.from({ length: 1000 }, (_, row) => sites[row % 2]);
      return pack({ site, level: arange(1000).add(1000 * i) }, { site: 'U4', level: 'i4' });
    });
    const ranges = rangesOf(logs.map(save), { rowsPerJob: 300, rows: 125, by: 'site' });

    const answer = summarizeOnCluster(ranges, connection);
    startWorker();
    startWorker();

    const summary = await answer;
    assert.deepEqual(summary.keys.tolist(), ['lima', 'oslo', 'pune']);
    assert.deepEqual(summary.count().level.tolist(), [500n, 1000n, 500n]);
    assert.deepEqual(summary.mean().level.tolist(), [500, 999.5, 1499]);
    assert.deepEqual(summary.toJSON(), (await inOneProcess(ranges)).toJSON());
  },
);
