/**
 * The peers. `command(threads)` installs what one needs and gives its command line. One that
 * `compiles` is never timed on its first call. A limit is a yardstick and no rival, with no result to check.
 */
import { backend, dtype } from 'ndmask';

import { pythonWith } from '../../scripts/python-env.js';
import { buildOptionalTarget } from '../../scripts/steps/addon.js';
import { run } from '../../scripts/support/commands.js';
import { whenStale } from '../../scripts/support/freshness.js';
import { fromRoot } from '../../scripts/support/project.js';
import { startProcess } from './process.js';

const NUMPY_TS = 'bench/peers/numpy-ts';

const nodeCommand = (script) => [process.execPath, '--expose-gc', fromRoot(script)];

const inNode = (label, script) => ({
  label,
  compiles: true,
  command: () => nodeCommand(`bench/peers/node/${script}.js`),
});

const inPython = (label, script, requirements) => ({
  label,
  command: async () => [
    await pythonWith('numpy', requirements),
    fromRoot(`bench/peers/python/${script}_peer.py`),
  ],
});

const bytesWithMask = ({ itemsize, names }) => itemsize + (names?.length ?? 1);

/** It runs beside the cases whose `limit` is `serves`. */
const limit = (mode, serves = mode) => ({
  label: `SIMD ${mode}`,
  isLimit: true,
  async command(threads) {
    const program = `build/Release/bench_read${process.platform === 'win32' ? '.exe' : ''}`;
    const files = { inputs: ['bench/peers/read.cc', 'CMakeLists.txt'], outputs: [program] };
    await whenStale('bench-read', files, () => buildOptionalTarget('bench_read'));
    return [fromRoot(program), mode, threads];
  },
  task: ({ limit, input }) =>
    limit === serves ? input.size * bytesWithMask(dtype(input.dtype)) : 0,
});

async function numpyTsCommand() {
  const files = {
    inputs: [`${NUMPY_TS}/package-lock.json`],
    outputs: [`${NUMPY_TS}/node_modules/.package-lock.json`],
  };
  const options = { cwd: fromRoot(NUMPY_TS), shell: process.platform === 'win32' };
  await whenStale('numpy-ts', files, () =>
    run(['npm', 'ci', '--no-audit', '--no-fund'], 'npm could not install numpy-ts.', options),
  );
  return nodeCommand(`${NUMPY_TS}/peer.js`);
}

export const PEERS = {
  ndmask: inNode('ndmask', 'ndmask'),
  tenth: {
    ...inNode('a tenth of the rows', 'ndmask'),
    isLimit: true,
    task: ({ input, ...rest }) =>
      JSON.stringify({ ...rest, input: { ...input, rows: Math.round(input.shape[0] / 10) } }),
  },
  steps: {
    ...inNode('ndmask in steps', 'ndmask'),
    isLimit: true,
    task: (task) => JSON.stringify({ ...task, inSteps: true }),
  },
  numpy: inPython('NumPy', 'numpy', 'ml-dtypes'),
  plain: inPython('plain NumPy', 'plain', 'ml-dtypes'),
  polars: inPython('Polars', 'polars', 'peers'),
  bottleneck: inPython('Bottleneck', 'bottleneck', 'peers'),
  numbagg: {
    ...inPython('numbagg', 'numbagg', 'peers'),
    compiles: true,
    // Keeps its compiled code, of which it warns only for the sake of multiprocessing.
    env: { NUMBAGG_CACHE: '1', PYTHONWARNINGS: 'ignore:Numba caching' },
  },
  torch: {
    ...inPython('PyTorch', 'torch', 'torch'),
    isHeavy: true,
    // Huge pages for large tensors, as NumPy and ndmask have.
    env: { THP_MEM_ALLOC_ENABLE: '1' },
  },
  'numpy-ts': { label: 'numpy-ts', compiles: true, command: numpyTsCommand },
  loop: inNode('JS loop', 'loops'),
  read: limit('read'),
  copy: limit('copy'),
  update: limit('update', 'copy'),
};

/** Every peer may use as many threads as ndmask, and none is held to an older CPU's kernels. */
function environment(threads, additions) {
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...inherited } = process.env;
  const pools = ['OMP_NUM_THREADS', 'NUMBA_NUM_THREADS', 'POLARS_MAX_THREADS'];
  return {
    ...inherited,
    ...Object.fromEntries(pools.map((name) => [name, threads])),
    ...additions,
  };
}

export async function startPeer(name, tableEnv) {
  const { command, env, task = JSON.stringify, ...traits } = PEERS[name];
  const threads = String(backend().threads);
  const started = await startProcess(
    name,
    await command(threads),
    environment(threads, { ...env, ...tableEnv }),
  );
  return { name, task, ...traits, ...started };
}
