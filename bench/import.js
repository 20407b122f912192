/** `npm run bench:import`: how long a new process takes to import each entry, beside NumPy. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

import { pythonWith } from '../scripts/python-env.js';
import { runScript } from '../scripts/support/commands.js';

const RUNS = 21;
const IN_PYTHON = `from time import perf_counter
started = perf_counter()
import numpy
print((perf_counter() - started) * 1000)`;

const inNode = (...args) => [
  process.execPath,
  fileURLToPath(new URL('peers/import.js', import.meta.url)),
  ...args,
];

await runScript(async () => {
  const commands = {
    'import numpy': [await pythonWith('numpy'), '-c', IN_PYTHON],
    "import 'ndmask'": inNode('ndmask'),
    "import 'ndmask/promises'": inNode('ndmask/promises'),
    "import 'ndmask', then a first mean": inNode('ndmask', 'mean'),
  };
  // Without its bytecode NumPy would take three times as long.
  delete process.env.PYTHONDONTWRITEBYTECODE;
  // They take turns, so that a slow spell of the machine falls on all of them.
  const rounds = Array.from({ length: RUNS }, () =>
    Object.values(commands).map(([program, ...args]) => Number(execFileSync(program, args))),
  );
  const median = (column) =>
    rounds.map((times) => times[column]).toSorted((a, b) => a - b)[RUNS >> 1];
  console.log(`| Median of ${RUNS} processes | ms | Share of NumPy's |\n| --- | ---: | ---: |`);
  for (const [column, name] of Object.keys(commands).entries()) {
    const time = median(column);
    console.log(`| ${name} | ${time.toFixed(1)} | ${(time / median(0)).toFixed(2)} |`);
  }
});
