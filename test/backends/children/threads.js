/** Sums each given number of elements in turn, and reports the new threads alive after each. */
import { readdirSync } from 'node:fs';

import { sumOfOnes } from './reducing.js';

const threads = () => readdirSync('/proc/self/task');
const before = new Set(threads());
const report = process.argv.slice(2).map((count) => {
  sumOfOnes(Number(count));
  return threads().filter((id) => !before.has(id));
});
console.log(JSON.stringify(report));
