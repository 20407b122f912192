/** `npm run prebuilds:cross [target ...]`: builds and checks the binaries of a release. */
import { statSync } from 'node:fs';

import { checkNames, runScript } from './support/commands.js';
import { fromRoot } from './support/project.js';
import { buildPrebuild } from './targets/prebuild.js';
import { prebuildOf, TARGETS } from './targets/targets.js';

await runScript(async (names) => {
  checkNames('target', names, Object.keys(TARGETS));
  for (const name of names.length > 0 ? names : Object.keys(TARGETS)) {
    await buildPrebuild(name);
    const megabytes = statSync(fromRoot(prebuildOf(name))).size / 1e6;
    console.log(`${name}: ${prebuildOf(name)}, ${megabytes.toFixed(2)} MB`);
  }
});
