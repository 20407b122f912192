/**
 * The peers of the reductions. `start(input)` gives a host, with a `description` for the report.
 * A peer's results must equal the reference's, unless it has its own `expected` result.
 */
import { readFileSync } from 'node:fs';

import { backend, ma } from 'ndmask';

import { buildOptionalTarget } from '../../scripts/steps/addon.js';
import { fromRoot } from '../../scripts/support/project.js';
import { checksum, loadInput } from '../input.js';
import { inChildProcess, inThisProcess, NDMASK, NODE, withNumpy } from './hosts.js';
import { reduceByLoop } from './loops.js';

function startNdmask(input) {
  const { data, mask } = loadInput(input);
  const values = ma.array(data, { mask });
  return {
    description: NDMASK,
    ...inThisProcess(
      ({ operation, axis }) => (axis === null ? values[operation]() : values[operation]({ axis })),
      (result) => (typeof result === 'number' ? [result] : result.tolist()),
    ),
  };
}

function startLoop(input) {
  const arrays = loadInput(input);
  const [data, mask] = [arrays.data.toTypedArray(), arrays.mask.toTypedArray()];
  return {
    description: NODE,
    ...inThisProcess((benchCase) => reduceByLoop(data, mask, input.shape, benchCase), Array.from),
  };
}

async function startRead({ path }) {
  await buildOptionalTarget('bench_read');
  const { threads } = backend();
  const bytes = readFileSync(path);
  return {
    description: `${bytes.length / 1e6} MB of data and mask, threads ${threads}`,
    // The checksum shows that the read skips nothing.
    expected: [checksum(bytes)],
    ...inChildProcess([fromRoot('build/Release/bench_read'), path, threads]),
  };
}

export const PEERS = {
  ndmask: startNdmask,
  'numpy.ma': ({ path, shape }) => withNumpy('bench/peers/numpy_ma.py', [path, ...shape]),
  'JS loop': startLoop,
  'SIMD read': startRead,
};
