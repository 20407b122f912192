/** Keeps a target's release binary in prebuilds/ in step with the sources. */
import { mkdirSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';

import prebuildify from 'prebuildify';

import { ScriptError } from '../support/commands.js';
import { whenStale } from '../support/freshness.js';
import { fromRoot, ROOT } from '../support/project.js';
import { faultsOfBinary } from './binary-faults.js';
import { prebuildOf, TARGETS, workFolderOf } from './targets.js';
import { leaksOfWideCode } from './wide-code.js';

const INPUTS = [
  'cpp',
  'binding',
  'cmake',
  'CMakeLists.txt',
  'package-lock.json',
  'scripts/requirements/ziglang.txt',
];

async function compile(name) {
  const { platform, arch, libc } = TARGETS[name];
  const cwd = fromRoot(workFolderOf(name));
  mkdirSync(cwd, { recursive: true });
  // prebuildify gives its builder this process's environment.
  process.env.NDMASK_CROSS_TARGET = name;
  const nodeGyp = fromRoot('scripts/gyp-to-cmake.js');
  const naming = { name: 'ndmask', napi: true, tagLibc: true, platform, arch, libc };
  try {
    await promisify(prebuildify)({ ...naming, nodeGyp, cwd, out: ROOT });
  } catch (error) {
    throw new ScriptError(`prebuildify failed for ${name}: ${error.message}`);
  } finally {
    delete process.env.NDMASK_CROSS_TARGET;
  }
}

async function check(name) {
  const faults = [
    ...(await faultsOfBinary(fromRoot(prebuildOf(name)), TARGETS[name])),
    ...(TARGETS[name].arch === 'x64' ? await leaksOfWideCode(`${workFolderOf(name)}/build`) : []),
  ];
  if (faults.length === 0) return;
  // What fails here must not be packed.
  rmSync(fromRoot(prebuildOf(name)));
  throw new ScriptError([`The binary for ${name} cannot be released:`, ...faults].join('\n  '));
}

export async function buildPrebuild(name) {
  const files = { inputs: INPUTS, outputs: [prebuildOf(name)], settings: TARGETS[name] };
  await whenStale(`cross-${name}`, files, async () => {
    console.error(`Compiling ${name}`);
    await compile(name);
    await check(name);
  });
}
