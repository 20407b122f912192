/** Runs one scenario of large results that die, or only seem to, and reports what came of it. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';

import { chosenBackend } from '#internals';
import { full, zeros } from '../../../dist/index.js';

// Too large for malloc to keep, so memory that was not recycled holds zeros.
const SIZE = 40e6;
const MARK = 7;

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

/** The second collection waits until the first has let go of its buffers. */
function collect() {
  gc();
  gc();
}

const resultOf = (value, size = SIZE) => full([size], value, { dtype: 'u1' }).toTypedArray();
const isMarked = (bytes) => bytes[0] === MARK && bytes.at(-1) === MARK;
const resultsHeld = () => Math.round(process.memoryUsage().arrayBuffers / SIZE);

function leaveDeadResult() {
  resultOf(MARK);
  collect();
}

/** Each gives a way to read the bytes later, and keeps nothing else of them. */
const HOLDERS = {
  view(bytes) {
    const part = bytes.subarray(1);
    return () => part;
  },
  transfer(bytes) {
    const moved = structuredClone(bytes, { transfer: [bytes.buffer] });
    return () => moved;
  },
  message(bytes) {
    const { port1, port2 } = new MessageChannel();
    port1.postMessage(bytes, [bytes.buffer]);
    return () => receiveMessageOnPort(port2).message;
  },
  worker(bytes) {
    const echo = `const { parentPort, workerData } = require('node:worker_threads');
      parentPort.once('message', () => parentPort.postMessage(workerData));`;
    const worker = new Worker(echo, {
      eval: true,
      workerData: bytes,
      transferList: [bytes.buffer],
    });
    return async () => {
      worker.postMessage('send', []);
      return (await once(worker, 'message'))[0];
    };
  },
};

const SCENARIOS = {
  reuse() {
    // On a slow machine, a result may expire before it is collected.
    return Array.from({ length: 5 }).some(() => {
      leaveDeadResult();
      return (
        chosenBackend()
          .allocate(SIZE, false)
          .bytes.getUint8(SIZE / 2) === MARK
      );
    });
  },
  async holder(name) {
    const read = HOLDERS[name](resultOf(MARK));
    collect();
    for (let i = 0; i < 3; i++) resultOf(MARK + 1);
    return isMarked(await read());
  },
  zeros() {
    leaveDeadResult();
    return zeros([SIZE], { dtype: 'u1' }).max();
  },
  resized() {
    const shorten = ({ buffer }) => buffer.transfer?.(SIZE / 2);
    shorten(resultOf(MARK));
    collect();
    return resultOf(MARK).length;
  },
  otherSizes() {
    let most = 0;
    for (let i = 0; i < 8; i++) {
      resultOf(MARK, SIZE + i);
      collect();
      most = Math.max(most, resultsHeld());
    }
    return most;
  },
  heldWhenDead() {
    leaveDeadResult();
    return resultsHeld();
  },
  afterFailure() {
    resultOf(MARK);
    try {
      zeros([2 ** 50], { dtype: 'u1' });
    } catch ({ code }) {
      collect();
      return [code, resultsHeld()];
    }
    return null;
  },
  async expiry() {
    // As a test runner's fake timers would.
    globalThis.setTimeout = () => 1;
    leaveDeadResult();
    for (let tries = 0; tries < 50 && resultsHeld() > 0; tries++) await sleep(100);
    return resultsHeld();
  },
  async fromWorker() {
    const send = `import('${new URL('../../../dist/index.js', import.meta.url)}').then(({ full }) => {
      const [bytes] = [1, 2].map(() => full([${SIZE}], ${MARK}, { dtype: 'u1' }).toTypedArray());
      require('node:worker_threads').parentPort.postMessage(bytes, [bytes.buffer]);
    });`;
    const worker = new Worker(send, { eval: true });
    const [[bytes]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
    return isMarked(bytes);
  },
};

const [scenario, argument] = process.argv.slice(2);
console.log(JSON.stringify(await SCENARIOS[scenario](argument)));
