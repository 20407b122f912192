/** Keeps node_modules in step with the lockfile. */
import { existsSync, lstatSync } from 'node:fs';

import { runNpm } from '../support/commands.js';
import { fromRoot, readJson } from '../support/project.js';

/** npm's own record of what it installed. It is written last, so a broken install has none. */
const INSTALL_RECORD = 'node_modules/.package-lock.json';

function matchesLockfile() {
  if (!existsSync(fromRoot(INSTALL_RECORD))) return false;
  const installed = readJson(INSTALL_RECORD).packages;
  const locked = readJson('package-lock.json').packages;
  const isPresent = (path) => path in installed && existsSync(fromRoot(path));
  return (
    Object.keys(installed).every((path) => installed[path].version === locked[path]?.version) &&
    Object.keys(locked).every((path) => path === '' || locked[path].optional || isPresent(path))
  );
}

export async function installDependencies() {
  if (matchesLockfile()) return;
  if (lstatSync(fromRoot('node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    // `npm ci` would empty the folder that another checkout is using.
    console.error(
      'node_modules differs from package-lock.json, but is a link and so is left alone. ' +
        'Remove the link to give this checkout its own.',
    );
    return;
  }
  console.error('Installing dependencies');
  // `npm pack --dry-run` hands its flag down through the environment.
  const flags = ['--include=dev', '--no-dry-run', '--no-audit', '--no-fund'];
  await runNpm(['ci', ...flags], '`npm ci` failed.');
}
