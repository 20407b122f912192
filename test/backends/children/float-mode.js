/** Works on subnormals in a thread that flushes them to zero. Prints their bits, not their values. */
import { ones } from 'ndmask';
import * as promises from 'ndmask/promises';

const [library, size] = process.argv.slice(2);
const tiniest = ones([Number(size)], { dtype: 'u8' }).view('f8');
const bitsOf = (a) => a.view('u8');
const flushes = () => tiniest.get(0) * 3 === 0;

const before = flushes();
try {
  process.dlopen({ exports: {} }, library);
} catch (error) {
  // It is no addon, but it has run.
  if (error.code !== 'ERR_DLOPEN_FAILED') throw error;
}
const doubled = bitsOf(tiniest.add(tiniest));
const sums = [tiniest.sum({ axis: 0 }), await promises.sum(tiniest, { axis: 0 })];
console.log(
  JSON.stringify({
    flushes: [before, flushes()],
    doubled: [doubled.min(), doubled.max()].map(Number),
    sums: sums.map((sum) => Number(bitsOf(sum).item())),
  }),
);
