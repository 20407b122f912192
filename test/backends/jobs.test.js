/** Nothing that a caller does during a job crashes the process. Each case has a process of its own. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { describe, expect, onTestFinished, test } from 'vitest';

import { trustsV8 } from '#internals';

import { addon } from './support/agreement.js';
import { ROOT, runChild } from './support/child.js';
import { ELEMENTS_PER_THREAD } from './support/shapes.js';

const BUFFER = 'ERR_NDMASK_BUFFER';
const envOf = (name) => ({ NDMASK_BACKEND: name, NDMASK_THREADS: '3' });
const endsOf = (upset, name) => runChild('upsets', { args: [upset], env: envOf(name) });

describe.each(['native', 'fallback'])('on the %s backend, jobs', (name) => {
  test.each([
    ['transfer', ['right', BUFFER]],
    ['detach', ['right', BUFFER]],
    ['shrink', ['right', BUFFER]],
    ['drop', ['right']],
    ['overwrite', ['other']],
    ['terminate', ['right']],
    ['exit', ['right']],
  ])('survive %s', (upset, allowed) => {
    const ends = endsOf(upset, name);
    expect(ends).not.toEqual([]);
    expect(allowed).toEqual(expect.arrayContaining(ends));
  });
});

test.runIf('transfer' in ArrayBuffer.prototype)('jobs survive a transfer to a new length', () => {
  const ends = endsOf('reallocate', 'native');
  expect(ends).not.toEqual([]);
  expect(['right', BUFFER]).toEqual(expect.arrayContaining(ends));
});

test('where nothing can be pinned, jobs work on copies', () => {
  const ends = endsOf('unpinned', 'native');
  expect(ends).toContain(BUFFER);
  expect(['right', BUFFER]).toEqual(expect.arrayContaining(ends));
});

test("buffers are pinned where V8's internals are trusted, and nowhere else", () => {
  expect(addon.pinsOutlastDetaching).toBe(trustsV8(process));
});

test.each([
  ['linux', 'x64', { node: '20.20.2' }, true],
  ['linux', 'arm64', { node: '24.1.0' }, true],
  ['linux', 'x64', { node: '99.0.0' }, false],
  ['linux', 'x64', { node: '24.3.0', bun: '1.3.0' }, false],
  ['win32', 'x64', { node: '22.0.0' }, false],
])("V8's internals on %s-%s with %j are trusted: %s", (platform, arch, versions, isTrusted) => {
  expect(trustsV8({ platform, arch, versions })).toBe(isTrusted);
});

test('a job rejects a bad request as the synchronous call throws', async () => {
  const { done, cancel } = addon.jobs.reduce(Float64Array.of(0, 1));
  await expect(done).rejects.toMatchObject({ name: 'RangeError', code: 'ERR_NDMASK_BACKEND' });
  cancel();
});

test.runIf(process.platform !== 'win32' && ['x64', 'arm64'].includes(process.arch))(
  "a caller's flush-to-zero mode changes no result, and is left as found",
  () => {
    const folder = mkdtempSync(join(tmpdir(), 'ndmask-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const library = join(folder, 'flushing.node');
    const source = join(ROOT, 'test/backends/children/flushing.cc');
    execFileSync('c++', ['-shared', '-fPIC', source, '-o', library]);
    const size = 6 * ELEMENTS_PER_THREAD;
    expect(runChild('float-mode', { args: [library, size], env: envOf('native') })).toEqual({
      flushes: [false, true],
      doubled: [2, 2],
      sums: [size, size],
    });
  },
);
