/** How long the event loop waits while two large jobs run at once. */
import { randomFill } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

import { ma, pack, random, unpack } from 'ndmask';
import * as jobs from 'ndmask/promises';

const [ROWS, COLUMNS, ROUNDS] = [10_000, 1000, 15];

random.seed(1);
const values = random.rand(ROWS, COLUMNS);
const masked = ma.maskedLess(values, 0.1);
const columns = { x: values.ravel(), y: values.ravel() };
const dtype = { x: '>f8', y: '<f8' };
const records = pack(columns, dtype);
const unpacked = unpack(records);
const narrow = values.index(':', ':8').T.copy().T.index(':1000');

const JOBS = {
  'no job': () => setTimeout(50),
  // What the garbage collector makes any program pay for results of the size that pack has.
  "Node's randomFill": () => promisify(randomFill)(Buffer.allocUnsafeSlow(records.nbytes)),
  mean: () => jobs.mean(masked, { axis: 0 }),
  std: () => jobs.std(masked),
  median: () => jobs.median(masked),
  quantile: () => jobs.quantile(masked, [0.1, 0.9], { axis: 1 }),
  sort: () => jobs.sort(masked, { axis: null }),
  astype: () => jobs.astype(masked, 'float32'),
  pack: () => jobs.pack(columns, dtype),
  unpack: () => jobs.unpack(records),
  'unpack with out': () => jobs.unpack(records, { out: unpacked }),
  dot: () => jobs.dot(values, narrow),
  summarize: () => jobs.summarize(masked),
};

/** The most by which a timer of 1 ms came late, counting the calls that start the jobs. */
async function longestStall(start) {
  let [last, longest] = [performance.now(), 0];
  const tick = () => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last - 1)];
  };
  const timer = setInterval(tick, 1);
  await Promise.all([start(), start()]);
  clearInterval(timer);
  tick();
  return longest;
}

const wanted = process.argv.slice(2);
console.log('| Two jobs | Median of the longest stalls | Longest of all | Both done in |');
console.log('| --- | ---: | ---: | ---: |');
for (const [name, start] of Object.entries(JOBS)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  await longestStall(start);
  const [stalls, began] = [[], performance.now()];
  for (let round = 0; round < ROUNDS; round++) stalls.push(await longestStall(start));
  stalls.sort((a, b) => a - b);
  const cells = [stalls[ROUNDS >> 1], stalls.at(-1), (performance.now() - began) / ROUNDS];
  console.log(`| ${name} | ${cells.map((ms) => `${ms.toFixed(1)} ms`).join(' | ')} |`);
}
