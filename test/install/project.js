/** A fresh clone, and a user's project that installs from it, both outside the checkout. */
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterAll, expect, test } from 'vitest';

import { run } from '../../scripts/support/commands.js';
import { fromRoot, packageCommand, readJson } from '../../scripts/support/project.js';

export const SCRATCH = mkdtempSync(join(tmpdir(), 'ndmask-install-'));
export const [CLONE, PROJECT] = ['clone', 'project'].map((name) => join(SCRATCH, name));
afterAll(() => rmSync(SCRATCH, { recursive: true }));

/** As a user's shell has it: without what the npm that runs these tests has set for its script. */
const SHELL = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD|NDMASK_BACKEND)/.test(name),
  ),
);

export const runIn = (cwd, command, env = {}) =>
  run(command, `Failed: ${command.join(' ')}`, { cwd, env: { ...SHELL, ...env } });

export const npm = (cwd, args, env) =>
  runIn(cwd, [process.execPath, process.env.npm_execpath, ...args], {
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    ...env,
  });

/** A PATH with Node and nothing else: no compiler, CMake or Python. */
export const ONLY_NODE = { PATH: join(SCRATCH, 'bin') };
mkdirSync(ONLY_NODE.PATH);
symlinkSync(process.execPath, join(ONLY_NODE.PATH, 'node'));

/** Commits the files as they are now, so that changes can be tested before their own commit. */
export async function makeClone() {
  const listing = await runIn(fromRoot(), ['git', 'ls-files', '-zco', '--exclude-standard']);
  const paths = listing.split('\0').filter((path) => path !== '' && existsSync(fromRoot(path)));
  for (const path of paths) cpSync(fromRoot(path), join(CLONE, path));
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], ['commit', '--no-gpg-sign', '-m', 'Test']]) {
    await runIn(CLONE, [...git, ...args]);
  }
}

export async function install(args, env) {
  cpSync(fromRoot('test/install/consumer'), PROJECT, { recursive: true });
  for (const extension of ['mts', 'cts']) {
    cpSync(join(PROJECT, 'typed.ts'), join(PROJECT, `typed.${extension}`));
  }
  const { packages } = readJson('package-lock.json');
  const dependencies = Object.fromEntries(
    ['@types/node', 'apache-arrow'].map((name) => [name, packages[`node_modules/${name}`].version]),
  );
  writeFileSync(join(PROJECT, 'package.json'), JSON.stringify({ private: true, dependencies }));
  await npm(PROJECT, ['install', ...args], env);
}

export function testInstalledPackage() {
  const printed = async (...command) => JSON.parse(await runIn(PROJECT, command, ONLY_NODE));

  test('works through import', async () => {
    expect(await printed('node', 'entries.mjs')).toEqual({
      backend: 'native',
      npz: [1, 2],
      csv: [2.5, null],
      isOneCopy: true,
      sharesClasses: true,
    });
  });

  test('works through require', async () => {
    const expected = { backend: 'native', sharesClasses: true, mean: 1.5 };
    expect(await printed('node', 'entries.cjs')).toEqual(expected);
  });

  test('works from the command line', async () => {
    const env = { ...ONLY_NODE, NDMASK_BACKEND: 'native' };
    const ndmask = (...args) => runIn(PROJECT, ['node_modules/.bin/ndmask', ...args], env);
    expect(await ndmask('--version')).toBe(`${readJson('package.json').version}\n`);
    expect(await ndmask('describe', 'readings.csv')).toContain('2.5');
  });

  test.each([
    ['node16', 'node16', ['typed.mts', 'typed.cts']],
    ['bundler', 'preserve', ['typed.ts']],
  ])('compiles with %s resolution and no skipLibCheck', async (resolution, module, files) => {
    const flags = ['--moduleResolution', resolution, '--module', module, '--types', 'node'];
    const tsc = [...packageCommand('typescript', 'tsc'), '--noEmit', '--strict', ...flags];
    expect(await runIn(PROJECT, [...tsc, ...files])).toBe('');
  });
}
