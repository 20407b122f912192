/** A Worker that counts in every odd element of a shared array, until its first flag is set. */
import { parentPort, workerData } from 'node:worker_threads';

const { counts, stop } = workerData;

parentPort.postMessage('started', []);
let rounds = 0;
for (; Atomics.load(stop, 0) === 0; rounds++) {
  for (let i = 1; i < counts.length; i += 2) counts[i]++;
}
parentPort.postMessage(rounds, []);
