/** Runs clang-tidy on each source with the flags that CMake compiles it with. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

import { buildAddon } from '../steps/addon.js';
import { attempt, cpuCount } from '../support/commands.js';
import { fromRoot, readJson } from '../support/project.js';

const DATABASE_FOLDER = '.cache/clang-tidy';

/** CMake lists a SIMD source once for each instruction set, and clang-tidy would check them all. */
function writeDatabase() {
  const entries = readJson('build/compile_commands.json');
  const firsts = entries.filter(
    (entry) => entry === entries.find(({ file }) => resolve(file) === resolve(entry.file)),
  );
  mkdirSync(fromRoot(DATABASE_FOLDER), { recursive: true });
  writeFileSync(fromRoot(DATABASE_FOLDER, 'compile_commands.json'), JSON.stringify(firsts));
}

export async function runClangTidy(program, sources) {
  await buildAddon();
  writeDatabase();
  const command = [program, '-p', DATABASE_FOLDER, '--quiet', '--warnings-as-errors=*'];
  const waiting = [...sources];
  const results = [];
  const work = async () => {
    while (waiting.length > 0) results.push(await attempt([...command, waiting.shift()]));
  };
  await Promise.all(Array.from({ length: await cpuCount() }, work));
  return results;
}
