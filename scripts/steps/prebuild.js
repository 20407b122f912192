/** Makes sure that prebuilds/ has a current binary for this machine. */
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';

import { runNpm } from '../support/commands.js';
import { filesUnder, fromRoot } from '../support/project.js';
import { ADDON_SOURCES } from './addon.js';

const modified = (path) => statSync(fromRoot(path)).mtimeMs;

/** By the rules with which the package chooses one. */
function suitsThisMachine(path) {
  const loader = createRequire(import.meta.url)('node-gyp-build');
  const [, folder, file] = path.split('/');
  return (
    loader.matchTuple(process.platform, process.arch)(loader.parseTuple(folder)) &&
    loader.matchTags('node', process.versions.modules)(loader.parseTags(file))
  );
}

export async function ensurePrebuild() {
  const binaries = filesUnder('prebuilds').filter((path) => path.endsWith('.node'));
  const lastEdit = Math.max(...ADDON_SOURCES.flatMap(filesUnder).map(modified));
  const own = binaries.filter(suitsThisMachine);
  const stale = binaries.filter((path) => modified(path) < lastEdit);
  // Binaries for several targets were gathered for a release. One built here would be less portable.
  const isGathered = binaries.length > own.length;
  const mustBuild = own.length === 0 || (!isGathered && stale.length > 0);
  if (mustBuild) await runNpm(['run', 'prebuilds'], '`npm run prebuilds` failed.');
  for (const path of isGathered ? stale : []) {
    console.error(`${path} is older than its sources, and is packed as it is.`);
  }
}
