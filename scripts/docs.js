/**
 * Writes the API reference to build/reference. Or:
 *   --check   fails if a public name has no doc comment, or the snapshot, public-api.txt, is stale
 *   --update  rewrites the snapshot
 */
import { readFileSync, writeFileSync } from 'node:fs';

import { ENTRIES } from './reference/entries.js';
import { checkNames, runAloud, runScript, ScriptError } from './support/commands.js';
import { whenStale } from './support/freshness.js';
import { fromRoot } from './support/project.js';

const TOOLS = 'scripts/reference';
const SITE = 'build/reference';
const SNAPSHOT = 'public-api.txt';

/** The modules that need these tools are imported only after this. */
async function installTools() {
  const inputs = [`${TOOLS}/package-lock.json`];
  const outputs = [`${TOOLS}/node_modules/.package-lock.json`];
  await whenStale('reference-tools', { inputs, outputs }, () =>
    runAloud(['npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund'], '`npm ci` failed.', {
      cwd: fromRoot(TOOLS),
      shell: process.platform === 'win32',
    }),
  );
}

async function currentSnapshot() {
  const { snapshotOf } = await import('./reference/snapshot.js');
  return snapshotOf(ENTRIES);
}

async function check() {
  const { findUncommented } = await import('./reference/comments.js');
  const problems = findUncommented(ENTRIES).map((name) => `An editor shows no comment for ${name}`);
  const committed = readFileSync(fromRoot(SNAPSHOT), 'utf8').replaceAll('\r\n', '\n');
  if (committed !== (await currentSnapshot()))
    problems.push(`${SNAPSHOT} is stale. Run \`npm run docs -- --update\`, and review the change.`);
  if (problems.length > 0) throw new ScriptError(problems.join('\n'));
  console.log('Every public name has a comment, and the snapshot is current.');
}

async function update() {
  writeFileSync(fromRoot(SNAPSHOT), await currentSnapshot());
  console.log(`Wrote ${SNAPSHOT}`);
}

async function generate() {
  const { writeSite } = await import('./reference/site.js');
  await writeSite(ENTRIES, fromRoot(SITE));
  console.log(`Wrote ${SITE}/index.html`);
}

const FLAGS = { '--check': check, '--update': update };

await runScript(async (flags) => {
  checkNames('flag', flags, Object.keys(FLAGS));
  await installTools();
  if (flags.length === 0) await generate();
  for (const flag of flags) await FLAGS[flag]();
});
