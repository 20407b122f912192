/** Only Workers load the addon: several at once, and then again after all of those have gone. */
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

async function sumInWorker(count) {
  const worker = new Worker(new URL(import.meta.url), { workerData: count });
  const [[sums]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
  return sums;
}

if (isMainThread) {
  const counts = process.argv.slice(2).map(Number);
  const together = () => Promise.all(counts.map((count) => sumInWorker(count)));
  console.log(JSON.stringify([await together(), await together()]));
} else {
  const { sumOfOnes } = await import('./reducing.js');
  parentPort.postMessage([...new Set(Array.from({ length: 30 }, () => sumOfOnes(workerData)))]);
}
