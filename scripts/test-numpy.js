/** `npm run test:numpy [seed [rounds]]`: asks NumPy about new random calls, and replays them. */
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';

import { pythonWith } from './python-env.js';
import { run, runAloud, runScript, ScriptError } from './support/commands.js';
import { fromRoot } from './support/project.js';

await runScript(async ([seed = String(Date.now() % 1e6), rounds = '10']) => {
  if (!/^\d+$/.test(seed) || !/^[1-9]\d*$/.test(rounds)) {
    throw new ScriptError(
      `The seed and the rounds must be whole numbers, got ${seed} and ${rounds}.`,
    );
  }
  const python = await pythonWith('numpy', 'ml-dtypes');
  const folder = fromRoot('.cache/numpy-calls');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const env = { ...process.env, NDMASK_SEED: seed, NDMASK_ROUNDS: rounds, NDMASK_CALLS: folder };
  for (const file of readdirSync(fromRoot('scripts/fixtures')).filter((name) =>
    name.startsWith('calls_'),
  )) {
    const calls = await run([python, '-X', 'utf8', `scripts/fixtures/${file}`], `${file} failed.`, {
      env,
    });
    writeFileSync(`${folder}/${file.replace(/py$/, 'json')}`, calls);
  }
  const vitest = [process.execPath, 'node_modules/vitest/vitest.mjs', 'run', 'numpy-calls'];
  await runAloud(vitest, `To repeat this run: npm run test:numpy ${seed} ${rounds}`, { env });
});
