/** Compiles lib/ into dist/. Checking its types is left to `npm run lint`. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';

import { run, ScriptError } from '../support/commands.js';
import { whenStale } from '../support/freshness.js';
import { filesUnder, fromRoot, packageCommand, ROOT } from '../support/project.js';
import { bundle } from './bundle.js';

const ENTRIES = ['index', 'promises', 'arrow'];

const tsc = (...flags) =>
  run([...packageCommand('typescript', 'tsc'), ...flags], 'lib/ did not compile.');

/** Resolves to the paths of the declarations that the entries reach. */
async function emitDeclarations() {
  await tsc('--noCheck', '--emitDeclarationOnly');
  const entries = ENTRIES.map((entry) => `dist/${entry}.d.ts`);
  const listing = await tsc(
    '--ignoreConfig',
    '--listFilesOnly',
    '--module',
    'nodenext',
    ...entries,
  );
  return listing.split(/\r?\n/).map((path) => relative(ROOT, path).replaceAll('\\', '/'));
}

/**
 * Node can require the ES modules as they are, but TypeScript's `node16` mode refuses to compile
 * that. These files let it, and hand over the same module, so there is never a second copy.
 */
const commonJsEntries = () =>
  ENTRIES.flatMap((entry) => [
    [`dist/${entry}.cjs`, `module.exports = require('./${entry}.js');\n`],
    [
      `dist/${entry}.d.cts`,
      `// @ts-ignore Node can require an ES module.\nexport * from './${entry}.js';\n`,
    ],
  ]);

async function compile() {
  const bundling = bundle([...ENTRIES, 'cli/main', 'internals']).catch((error) => {
    throw new ScriptError(`${error.message}\nlib/ could not be bundled.`);
  });
  const [bundled, declarations] = await Promise.all([bundling, emitDeclarations()]);
  const written = new Map([...bundled, ...commonJsEntries()]);
  for (const [path, text] of written) {
    mkdirSync(dirname(fromRoot(path)), { recursive: true });
    writeFileSync(fromRoot(path), text);
  }
  // Emptying dist/ first would break whatever is running from it.
  const wanted = new Set([...written.keys(), ...declarations]);
  for (const path of filesUnder('dist')) if (!wanted.has(path)) rmSync(fromRoot(path));
}

export async function buildDist() {
  const steps = ['scripts/steps/bundle.js', 'scripts/steps/dist.js'];
  const inputs = ['lib', 'tsconfig.json', 'package-lock.json', ...steps];
  await whenStale('dist', { inputs, outputs: ['dist'] }, async () => {
    console.error('Compiling TypeScript');
    await compile();
  });
}
