/** The package without a binary that it can load: in an application's bundle, or damaged. */
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import { buildSync } from 'esbuild';
import findBinary from 'node-gyp-build';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';

import { fromRoot, ROOT } from '../../scripts/support/project.js';

const APP = `
  import { backend, loadSync, ma, readCsvSync, savezCompressedSync } from 'ndmask';
  savezCompressedSync('a.npz', { a: [1, 2] });
  console.log(JSON.stringify({
    mean: ma.array([1, null, 3]).mean(),
    npz: loadSync('a.npz').a.tolist(),
    csv: readCsvSync(Buffer.from('x,y\\n1.5,a\\n,b\\n')).field('x').tolist(),
    backend: backend().name,
  }));`;
const RESULTS = { mean: 2, npz: [1, 2], csv: [1.5, null] };

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'ndmask-app-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

function write(path, contents) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), contents);
}

function run(script, backend = 'auto') {
  const env = { ...process.env, NDMASK_BACKEND: backend };
  const child = spawnSync(process.execPath, [script], { cwd: folder, env, encoding: 'utf8' });
  expect(child.status, child.stderr).toBe(0);
  const warnings = child.stderr.split('\n').filter((line) => line.includes('Warning:'));
  return { ...JSON.parse(child.stdout), warnings };
}

const fallsBack = (cause) => ({
  ...RESULTS,
  backend: 'fallback',
  warnings: [expect.stringMatching(`NDMASK_FALLBACK.*${cause}.*Reinstall.*--external:ndmask`)],
});

describe.each([
  ['esm', 'out/app/main.mjs'],
  ['cjs', 'out/app/main.cjs'],
])('an application that esbuild bundles as %s', (format, script) => {
  function bundle(external = []) {
    const stdin = { contents: APP, resolveDir: ROOT };
    const outfile = join(folder, script);
    buildSync({
      stdin,
      outfile,
      format,
      external,
      bundle: true,
      platform: 'node',
      logLevel: 'error',
    });
  }

  test('warns once, and reads npz and CSV with no node_modules', () => {
    bundle();
    expect(run(script)).toEqual(fallsBack('bundled'));
    expect(run(script, 'fallback').warnings).toEqual([]);
  });

  test("does not take the application's own addon for ndmask's", () => {
    bundle();
    write('package.json', '{ "name": "app" }');
    write('build/Release/app.node', 'not ours');
    expect(run(script)).toEqual(fallsBack('bundled'));
  });

  test('is native with ndmask left external', () => {
    bundle(['ndmask']);
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules/ndmask'), 'junction');
    expect(run(script)).toEqual({ ...RESULTS, backend: 'native', warnings: [] });
  });
});

describe('a prebuilt binary', () => {
  const whole = readFileSync(findBinary.resolve(ROOT));
  const truncated = process.platform === 'linux' ? 'ndmask.node is truncated' : '';

  function runWith(binary) {
    for (const path of ['dist', 'package.json']) {
      cpSync(fromRoot(path), join(folder, path), { recursive: true });
    }
    symlinkSync(fromRoot('node_modules'), join(folder, 'node_modules'), 'junction');
    if (binary) write(`prebuilds/${process.platform}-${process.arch}/ndmask.node`, binary);
    write('app.js', APP);
    return run('app.js');
  }

  test('that is whole loads', () => {
    expect(runWith(whole)).toEqual({ ...RESULTS, backend: 'native', warnings: [] });
  });

  test.each([
    ['absent', null, 'No native build was found for platform='],
    ['empty', whole.subarray(0, 0), ''],
    ['cut within its header', whole.subarray(0, 20), ''],
    ['cut after a page', whole.subarray(0, 4096), truncated],
    ['cut in half', whole.subarray(0, whole.length >> 1), truncated],
  ])('that is %s gives one warning, then the fallback', (_, binary, cause) => {
    expect(runWith(binary)).toEqual(fallsBack(cause));
  });
});
