/** A Worker that overwrites shared arrays until it is stopped. One index at a time is far too large. */
import { parentPort, workerData } from 'node:worker_threads';

import { Random } from '../support/random.js';

const { floats, flags, places } = workerData;
const random = new Random('scribbler');

parentPort.postMessage('started', []);
for (;;) {
  const at = random.integer(0, flags.length - 1);
  const isWild = at % 4096 === 0;
  places[at] = isWild ? 2n ** 40n : 0n;
  for (const array of floats) array[at] = (random.fraction() - 0.5) * 2 ** random.integer(-99, 99);
  flags[at] ^= 1;
  places[at] = BigInt(at);
}
