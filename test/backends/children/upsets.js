/** Does to running jobs what a careless caller might, and prints how each of them ended. */
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread, MessageChannel, parentPort, Worker } from 'node:worker_threads';

import { chosenBackend, useBackend } from '#internals';
import { asarray, backend, broadcastTo, ones } from 'ndmask';
import * as promises from 'ndmask/promises';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

/** Over 32 MiB, which glibc unmaps when it is freed, so that any later use would crash. */
const SIZE = backend().name === 'native' ? 4_300_000 : 40_000;
const BYTES = 8 * SIZE;

const JOBS = {
  var: async (values) => (await promises.var(values)) === 0,
  quantile: async (values) => (await promises.quantile(values, 0.5)) === 1,
  sort: async (values) => (await promises.sort(values)).min() === 1,
  out: async (values) => {
    await promises.cumsum(broadcastTo(ones([1]), [SIZE]), { out: asarray(values) });
    return true;
  },
};

async function collect() {
  gc();
  await setImmediate();
  gc();
}

/** Starts every job on a buffer of its own, and upsets the buffers after some turns of the loop. */
async function during(makeBuffer, upset) {
  const ends = [];
  for (const turns of [0, 3]) {
    const buffers = Object.keys(JOBS).map(makeBuffer);
    const jobs = Object.values(JOBS).map((start, i) =>
      start(new Float64Array(buffers[i]).fill(1)).then(
        (isRight) => (isRight ? 'right' : 'other'),
        (error) => error.code ?? error.stack,
      ),
    );
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    buffers.splice(0).forEach(upset);
    await collect();
    ends.push(...(await Promise.all(jobs)));
  }
  return ends;
}

const ordinary = () => new ArrayBuffer(BYTES);
const resizable = () => new ArrayBuffer(BYTES, { maxByteLength: BYTES });
const detach = (buffer) => void structuredClone(buffer, { transfer: [buffer] });

function sendToNobody(buffer) {
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(buffer, [buffer]);
}

/** More than run at once, so that some wait. */
function startEndlessJobs() {
  const rows = broadcastTo(ones([SIZE]), [2 ** 24, SIZE]);
  for (let i = 0; i < 6; i++) void promises.sum(rows);
}

async function busyWorker() {
  const worker = new Worker(new URL(import.meta.url));
  await once(worker, 'message');
  return worker;
}

const UPSETS = {
  transfer: () => during(ordinary, sendToNobody),
  detach: () => during(ordinary, detach),
  reallocate: () => during(ordinary, (buffer) => void buffer.transfer(8)),
  shrink: () => during(resizable, (buffer) => buffer.resize(8)),
  drop: () => during(ordinary, () => {}),
  unpinned() {
    const chosen = chosenBackend();
    useBackend(chosen.withAddon({ ...chosen.addon, pinsOutlastDetaching: false }));
    return during(ordinary, detach);
  },
  async overwrite() {
    const values = new Float64Array(SIZE / 4).map((_, i) => Math.sin(i));
    let running = 0;
    const jobs = ['sort', 'argsort', 'median'].map(async (name) => {
      running++;
      await promises[name](values).finally(() => running--);
      return 'other';
    });
    for (let turn = 0; running > 0; turn++) {
      values.fill([NaN, -turn, 1e300][turn % 3], (turn * 7919) % values.length).reverse();
      await setImmediate();
    }
    return Promise.all(jobs);
  },
  async terminate() {
    const workers = await Promise.all(Array.from({ length: 4 }, busyWorker));
    await Promise.all(workers.map((worker) => worker.terminate()));
    return [(await JOBS.sort(new Float64Array(SIZE).fill(1))) ? 'right' : 'other'];
  },
  async exit() {
    startEndlessJobs();
    await busyWorker();
    console.log('["right"]');
    process.exit(0);
  },
};

if (isMainThread) {
  console.log(JSON.stringify([...new Set(await UPSETS[process.argv[2]]())]));
} else {
  // Some jobs end just as the Worker does.
  for (let i = 0; i < 20; i++) void promises.sum(broadcastTo(ones([1]), [SIZE / 4]));
  startEndlessJobs();
  parentPort.postMessage('started', []);
}
