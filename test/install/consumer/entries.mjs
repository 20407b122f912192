import { createRequire } from 'node:module';

import * as imported from 'ndmask';
import { sort } from 'ndmask/promises';

const required = createRequire(import.meta.url)('ndmask');
const { ma, savezSync, loadSync, readCsvSync, backend } = imported;

savezSync('a.npz', { a: [1, 2] });
console.log(
  JSON.stringify({
    backend: backend().name,
    npz: loadSync('a.npz').a.tolist(),
    csv: readCsvSync('readings.csv').field('y').tolist(),
    isOneCopy: required.NDArray === imported.NDArray,
    sharesClasses: (await sort(ma.array([2, null, 1]))) instanceof ma.MaskedArray,
  }),
);
