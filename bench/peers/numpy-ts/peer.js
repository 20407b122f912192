/** numpy-ts, with NaN for missing. Its arrays are in its WebAssembly heap, where it is fastest. */
import * as np from 'numpy-ts';

import { readJson } from '../../../scripts/support/project.js';
import { each, loadWithNaN, serve } from '../node/host.js';

np.configureWasm({ maxMemory: 2000 * 2 ** 20 });

function loadArrays(input) {
  const values = loadWithNaN(input);
  const [a, b] = [np.zeros(input.shape), np.zeros(input.shape)];
  a.data.set(values);
  b.data.set(values.reverse());
  return { a, b, flat: a.reshape(values.length) };
}

function toLists(result) {
  if (typeof result !== 'object') return [[result]];
  return [result.flatten().data.slice()];
}

await serve({
  description: `numpy-ts ${readJson('bench/peers/numpy-ts/package.json').dependencies['numpy-ts']}`,
  loaders: { array: loadArrays, csv: ({ data }) => data },
  operations: {
    ...each(
      ['sum', 'mean', 'min', 'max', 'argmax', 'var', 'std', 'median'],
      (name, { a }, { axis }) =>
        () =>
          np[`nan${name}`](a, axis ?? undefined),
    ),
    quantile:
      ({ a }, { q }) =>
      () =>
        np.nanquantile(a, q),
    sort:
      ({ flat }) =>
      () =>
        np.sort(flat),
    ...each(
      ['add', 'divide'],
      (name, { a, b }) =>
        () =>
          np[name](a, b),
    ),
    filled:
      ({ a }, { fill }) =>
      () =>
        np.nan_to_num(a, fill),
    readCsv: (path) => () => np.genfromtxtFileSync(path, { delimiter: ',', skiprows: 1 }),
  },
  toLists,
  release: (result) => result.dispose?.(),
});
