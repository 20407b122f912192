/** Builds what a tarball holds. It prints nothing to stdout, which `npm pack --json` shares. */
import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';

import { installDependencies } from './steps/dependencies.js';
import { buildDist } from './steps/dist.js';
import { ensurePrebuild } from './steps/prebuild.js';
import { runScript } from './support/commands.js';
import { fromRoot, ROOT } from './support/project.js';

/**
 * Of a dependency from git, npm runs only `prepare`. It also runs that after every install in a
 * checkout, our own `npm ci` included, and there it has been started from inside.
 */
function isUnbuiltDependency() {
  const [startedIn, root] = [process.env.INIT_CWD ?? '.', ROOT].map((path) => realpathSync(path));
  return !(startedIn + sep).startsWith(root + sep) && !existsSync(fromRoot('dist'));
}

await runScript(async (flags) => {
  if (flags.includes('--if-dependency') && !isUnbuiltDependency()) return;
  await installDependencies();
  await buildDist();
  await ensurePrebuild();
});
