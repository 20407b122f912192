/**
 * `node scripts/test-interop.js [name ...]`: test/interop/<name>.js writes files into the folder
 * that it is given, and test/interop/<name>.py checks that Python's libraries read them.
 */
import { mkdirSync, readdirSync, rmSync } from 'node:fs';

import { pythonWith } from './python-env.js';
import { checkNames, run, runScript } from './support/commands.js';
import { fromRoot } from './support/project.js';

await runScript(async (names) => {
  const known = readdirSync(fromRoot('test/interop'))
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.slice(0, -'.js'.length));
  checkNames('pair', names, known);
  const python = await pythonWith('numpy', 'ml-dtypes', 'safetensors', 'pyarrow');
  for (const name of names.length > 0 ? names : known) {
    const [writer, checker] = ['js', 'py'].map((suffix) => `test/interop/${name}.${suffix}`);
    const folder = fromRoot('.cache/interop', name);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await run([process.execPath, writer, folder], `${writer} failed.`);
    // -P keeps a checker from being imported in place of the package that it is named after.
    await run([python, '-P', '-X', 'utf8', checker, folder], `${checker} failed on ${folder}.`);
    console.log(`Python reads what ${writer} writes.`);
  }
});
