/** `npm run fixtures [name ...]`: saves what scripts/fixtures/<name>.py prints in test/fixtures/. */
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';

import { pythonWith } from './python-env.js';
import { installDependencies } from './steps/dependencies.js';
import { checkNames, run, runScript, ScriptError } from './support/commands.js';
import { fromRoot } from './support/project.js';

const needsTorch = (name) => name.startsWith('torch');

function recorderNames() {
  return readdirSync(fromRoot('scripts/fixtures'))
    .filter((file) => file.endsWith('.py') && !file.startsWith('_'))
    .map((file) => file.slice(0, -'.py'.length));
}

async function record(name) {
  const recorder = `scripts/fixtures/${name}.py`;
  const fixture = `test/fixtures/${name}.json`;
  const python = await pythonWith(
    'numpy',
    'ml-dtypes',
    'safetensors',
    'pyarrow',
    'pandas',
    'xarray',
    ...(needsTorch(name) ? ['torch'] : []),
  );
  if (name === 'rasters') await run([process.execPath, 'scripts/samples.js'], 'No sample data.');
  const text = await run([python, '-X', 'utf8', recorder], `${recorder} failed.`);
  try {
    JSON.parse(text);
  } catch (error) {
    throw new ScriptError(`${recorder} did not print JSON: ${error.message}`);
  }
  mkdirSync(fromRoot('test/fixtures'), { recursive: true });
  writeFileSync(fromRoot(fixture), `${text.trimEnd()}\n`);
  console.log(`Recorded ${fixture}`);
}

await runScript(async (names) => {
  const known = recorderNames();
  checkNames('recorder', names, known);
  // Some recorders read data sets from npm packages.
  await installDependencies();
  // PyTorch takes gigabytes, so its recorders run only when named.
  const chosen = names.length > 0 ? names : known.filter((name) => !needsTorch(name));
  for (const name of chosen) await record(name);
});
