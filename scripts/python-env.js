/** Python environments, made on first use from scripts/requirements/ and kept under .cache/. */
import { join } from 'node:path';

import { isInstalled, run, ScriptError } from './support/commands.js';
import { whenStale } from './support/freshness.js';
import { fromRoot } from './support/project.js';

const WINDOWS = process.platform === 'win32';
const REMEDY = 'Install Python 3.11 or later with its venv module, or set NDMASK_PYTHON.';

async function createEnvironment(folder, python, requirements) {
  const base = ['python3', 'python'].find(isInstalled);
  if (base === undefined) throw new ScriptError(`The PATH has no Python. ${REMEDY}`);
  console.error(`Making a Python environment in ${folder}`);
  await run([base, '-m', 'venv', '--clear', folder], REMEDY);
  await run(
    [python, '-m', 'pip', 'install', ...requirements.flatMap((file) => ['-r', file])],
    `pip could not install ${requirements.join(' and ')}. ${REMEDY}`,
  );
}

/** An interpreter with the named requirement files installed, or the one in NDMASK_PYTHON. */
export async function pythonWith(...names) {
  const given = process.env.NDMASK_PYTHON;
  if (given) {
    if (isInstalled(given)) return given;
    throw new ScriptError(`NDMASK_PYTHON must name a Python interpreter, got ${given}`);
  }
  const name = `python-${names.join('+')}`;
  const folder = `.cache/${name}`;
  const interpreter = `${folder}/${WINDOWS ? 'Scripts/python.exe' : 'bin/python'}`;
  const inputs = names.map((file) => `scripts/requirements/${file}.txt`);
  await whenStale(name, { inputs, outputs: [interpreter] }, () =>
    createEnvironment(folder, fromRoot(interpreter), inputs),
  );
  return fromRoot(interpreter);
}

/** The path of a program that pip installed for this interpreter. */
export async function pythonProgram(python, program) {
  const folder = await run(
    [python, '-c', 'import sysconfig; print(sysconfig.get_path("scripts"))'],
    `${python} did not run.`,
  );
  return join(folder.trim(), program);
}
