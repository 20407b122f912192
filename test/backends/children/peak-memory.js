/** Reports by how many bytes each step raises the peak resident size, and the size of its input. */
import { readFileSync } from 'node:fs';

import { NUMERIC } from '#internals';
import { reduced, strided } from './reducing.js';

const SIDE = 2048;
const SIZE = SIDE * SIDE;
const { bool, float64, int64 } = NUMERIC;
const values = new Float64Array(2 * SIZE).fill(1.5);
const flags = new Uint8Array(2 * SIZE).fill(1, 0, 1000);

const LAYOUTS = {
  packed: [float64, [SIZE], [1]],
  stepped: [float64, [SIZE], [2]],
  swapped: [float64.newbyteorder(), [SIZE], [1]],
  'integer columns': [int64, [SIDE, SIDE], [1, SIDE]],
  'stepped and swapped columns': [float64.newbyteorder(), [SIDE, SIDE], [2, 2 * SIDE]],
};

/** On Linux, maxRSS starts at the size of the parent process, which could hide any growth. */
function peakKibibytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

function growthDuring(step) {
  const before = peakKibibytes();
  step();
  return 1024 * (peakKibibytes() - before);
}

const kernels = process.argv.slice(2);
// The first call loads the backend, which takes memory of its own.
reduced('sum', strided(values, float64, [10_000], [1]));
const reductions = growthDuring(() => {
  for (const [dtype, shape, steps] of Object.values(LAYOUTS)) {
    const [data, mask] = [strided(values, dtype, shape, steps), strided(flags, bool, shape, steps)];
    for (const kernel of kernels) reduced(kernel, data, mask);
  }
});
const copy = growthDuring(() => values.slice(0, SIZE));
console.log(JSON.stringify({ input: 8 * SIZE, reductions, copy }));
