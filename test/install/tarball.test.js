import { existsSync, mkdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { beforeAll, describe, expect, test } from 'vitest';

import { packageCommand, readJson } from '../../scripts/support/project.js';
import {
  CLONE,
  install,
  makeClone,
  npm,
  ONLY_NODE,
  PROJECT,
  runIn,
  SCRATCH,
  testInstalledPackage,
} from './project.js';

const isBinary = (path) => path.endsWith('.node');

async function pack(...flags) {
  const args = ['pack', '--json', '--pack-destination', SCRATCH, ...flags];
  const [{ filename, files }] = Object.values(JSON.parse(await npm(CLONE, args)));
  return { tarball: join(SCRATCH, filename), files, paths: files.map(({ path }) => path) };
}

let packed;
beforeAll(async () => {
  await makeClone();
  packed = await pack();
  await install(['--ignore-scripts', packed.tarball], ONLY_NODE);
});

describe('installed from the tarball, with no scripts and no compiler', () => {
  testInstalledPackage();
});

describe('the tarball', () => {
  test('holds only what users need', () => {
    const isDeclaration = (path) => /^dist\/.*\.d\.c?ts$/.test(path);
    expect(packed.paths.filter((path) => !isDeclaration(path)).toSorted()).toEqual([
      'LICENSE',
      'README.md',
      'THIRD_PARTY_NOTICES.md',
      'dist/arrow.cjs',
      'dist/arrow.js',
      ...['arrow', 'cli', 'core', 'promises', 'rolldown-runtime'].map((x) => `dist/chunks/${x}.js`),
      'dist/cli/main.js',
      'dist/index.cjs',
      'dist/index.js',
      'dist/promises.cjs',
      'dist/promises.js',
      'package.json',
      expect.stringMatching(`^prebuilds/${process.platform}-${process.arch}/ndmask.*\\.node$`),
    ]);
    expect(packed.paths).not.toContain('dist/cli/main.d.ts');
    expect(packed.files.find(({ path }) => isBinary(path)).size).toBeLessThan(5e6);
  });

  test('names no source map', () => {
    const read = (path) => readFileSync(join(PROJECT, 'node_modules/ndmask', path), 'latin1');
    expect(packed.paths.filter((path) => read(path).includes('sourceMappingURL'))).toEqual([]);
  });

  test('has no install script', () => {
    const { packages } = JSON.parse(readFileSync(join(PROJECT, 'package-lock.json')));
    expect(packages['node_modules/ndmask'].version).toBe(readJson('package.json').version);
    expect(Object.keys(packages).filter((path) => packages[path].hasInstallScript)).toEqual([]);
  });

  test('passes publint', async () => {
    const command = [...packageCommand('publint'), '--strict', packed.tarball];
    expect(await runIn(SCRATCH, command)).not.toMatch(/Warnings|Errors/);
  });

  test('passes Are the Types Wrong, in every mode', async () => {
    const command = [...packageCommand('@arethetypeswrong/cli', 'attw'), packed.tarball];
    expect(await runIn(SCRATCH, command)).toContain('No problems found');
  });
});

describe('packing again', () => {
  const binary = () => join(CLONE, packed.paths.find(isBinary));

  async function rebuildsAfter(prepare) {
    prepare();
    const before = statSync(binary()).mtimeMs;
    await pack('--dry-run');
    return statSync(binary()).mtimeMs !== before;
  }
  const backdate = () => utimesSync(binary(), 0, 0);

  test('keeps a current binary', async () => {
    expect(await rebuildsAfter(() => {})).toBe(false);
  });

  test('replaces one that is older than its sources', { timeout: 900_000 }, async () => {
    expect(await rebuildsAfter(backdate)).toBe(true);
  });

  test('keeps binaries that were gathered for several targets', async () => {
    mkdirSync(join(CLONE, 'prebuilds/aix-ppc64'));
    writeFileSync(join(CLONE, 'prebuilds/aix-ppc64/ndmask.node'), 'gathered');
    expect(await rebuildsAfter(backdate)).toBe(false);
    expect(existsSync(join(CLONE, 'prebuilds/aix-ppc64/ndmask.node'))).toBe(true);
  });
});
