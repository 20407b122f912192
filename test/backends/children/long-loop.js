/** Makes large results without ever returning to the event loop, and reports the peak resident size. */
import { arange, ma } from '../../../dist/index.js';

const a = ma.maskedLess(arange(2_000_000), 1000);
let [allocated, peak] = [0, 0];
for (let round = 0; round < 100; round++) {
  for (const result of [a.add(round), a.filled(), a.compressed()]) allocated += result.nbytes;
  if (round % 10 === 0) ma.median(a);
  peak = Math.max(peak, process.memoryUsage.rss());
}
console.log(JSON.stringify({ allocated, peak }));
