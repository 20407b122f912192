/**
 * The columns of the benchmark. `start(input)` gives a host, with a `description` for the report.
 * A peer's results must equal the reference's, unless it has its own `expected` result.
 */
import { readFileSync } from 'node:fs';

import { backend, ma } from 'ndmask';

import { pythonWith } from '../../scripts/python-env.js';
import { buildOptionalTarget } from '../../scripts/steps/addon.js';
import { run } from '../../scripts/support/commands.js';
import { fromRoot, readJson } from '../../scripts/support/project.js';
import { loadInput } from '../input.js';
import { inChildProcess, inThisProcess } from './hosts.js';
import { reduceByLoop } from './loops.js';

function startNdmask(input) {
  const { data, mask } = loadInput(input);
  const values = ma.array(data, { mask });
  const { name, simd, threads } = backend();
  return {
    description: `${readJson('package.json').version}, ${name}, SIMD ${simd}, threads ${threads}`,
    ...inThisProcess(
      ({ operation, axis }) => (axis === null ? values[operation]() : values[operation]({ axis })),
      (result) => (typeof result === 'number' ? [result] : result.tolist()),
    ),
  };
}

async function startNumpy({ path, shape }) {
  const python = await pythonWith('numpy');
  const version = await run(
    [python, '-c', 'import numpy; print(numpy.__version__)'],
    `${python} has no NumPy.`,
  );
  return {
    description: `NumPy ${version.trim()}, threads 1`,
    ...inChildProcess([python, fromRoot('bench/peers/numpy_ma.py'), path, ...shape]),
  };
}

function startLoop(input) {
  const arrays = loadInput(input);
  const [data, mask] = [arrays.data.toTypedArray(), arrays.mask.toTypedArray()];
  return {
    description: `Node ${process.versions.node}, threads 1`,
    ...inThisProcess((benchCase) => reduceByLoop(data, mask, input.shape, benchCase), Array.from),
  };
}

async function startRead({ path }) {
  await buildOptionalTarget('bench_read');
  const { threads } = backend();
  const { buffer, byteOffset, length } = readFileSync(path);
  const words = new Uint32Array(buffer, byteOffset, length / Uint32Array.BYTES_PER_ELEMENT);
  return {
    description: `${length / 1e6} MB of data and mask, threads ${threads}`,
    // The checksum shows that the read skips nothing.
    expected: [words.reduce((sum, word) => (sum + word) >>> 0, 0)],
    ...inChildProcess([fromRoot('build/Release/bench_read'), path, threads]),
  };
}

export const SUBJECT = 'ndmask';
export const REFERENCE = 'numpy.ma';
export const LIMIT = 'SIMD read';

export const PEERS = {
  [SUBJECT]: startNdmask,
  [REFERENCE]: startNumpy,
  'JS loop': startLoop,
  [LIMIT]: startRead,
};
