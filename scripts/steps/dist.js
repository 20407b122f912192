/** Compiles lib/ into dist/. */
import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';

import { run } from '../support/commands.js';
import { whenStale } from '../support/freshness.js';
import { fromRoot, packageCommand } from '../support/project.js';

/** tsc never deletes. Emptying dist/ instead would break whatever is running from it. */
function removeLeftovers(folder) {
  for (const entry of readdirSync(fromRoot('dist', folder), { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    const output = fromRoot('dist', path);
    if (entry.isDirectory()) {
      removeLeftovers(path);
      if (readdirSync(output).length === 0) rmdirSync(output);
    } else if (!existsSync(fromRoot('lib', path.replace(/\.(js|d\.ts)(\.map)?$/, '.ts')))) {
      rmSync(output);
    }
  }
}

export async function buildDist() {
  const inputs = ['lib', 'tsconfig.json', 'package-lock.json'];
  await whenStale('dist', { inputs, outputs: ['dist'] }, async () => {
    console.error('Compiling TypeScript');
    if (existsSync(fromRoot('dist'))) removeLeftovers('.');
    await run(packageCommand('typescript', 'tsc'), 'lib/ did not compile.');
  });
}
