/** A copy of the checkout with no `build` folder, so that it loads a prebuilt binary as users do. */
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';

import { fromRoot, ROOT } from '../support/project.js';
import { TARGETS } from './targets.js';
import { installedZig } from './zig.js';

export const STAGE = fromRoot('.cache/stage');

const LEFT_OUT = ['.cache', '.git', 'build', 'node_modules'];

const filter = (path) => basename(path) !== 'node_modules';

export function stageCheckout() {
  rmSync(STAGE, { recursive: true, force: true });
  for (const name of readdirSync(ROOT).filter((entry) => !LEFT_OUT.includes(entry))) {
    cpSync(fromRoot(name), join(STAGE, name), { recursive: true, filter });
  }
  symlinkSync(fromRoot('node_modules'), join(STAGE, 'node_modules'));
}

function writeProgram(path, command) {
  const words = command.map((word) => `'${word.replaceAll("'", String.raw`'\''`)}'`);
  writeFileSync(path, `#!/bin/sh\nexec ${words.join(' ')} "$@"\n`, { mode: 0o755 });
}

/**
 * A machine's Node as one program, and an environment whose `node` and `c++` are the machine's.
 * A process that imports test/targets/use-node.cjs there starts its children with that Node too.
 */
export async function enter(machine) {
  const { libc, triple } = TARGETS[machine.target];
  const programs = join(STAGE, '.cache/bin');
  const node = join(programs, 'node');
  const preload = ['--require', join(STAGE, 'test/targets/use-node.cjs')];
  const command = await machine.node();
  mkdirSync(programs, { recursive: true });
  writeProgram(node, command.length > 1 ? [...command, ...preload] : command);
  writeProgram(join(programs, 'c++'), [await installedZig(), 'c++', '-target', triple]);
  const PATH = programs + delimiter + process.env.PATH;
  return { node, preload, env: { ...process.env, PATH, LIBC: libc, NDMASK_TEST_NODE: node } };
}
