import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

import { describe, expect, test, vi } from 'vitest';

import { chooseBackend, setThreads, usableCpus } from '#internals';

import { addon } from './support/agreement.js';
import { ROOT, runChild } from './support/child.js';
import { folderWith } from './support/folders.js';

const FALLBACK = { name: 'fallback', simd: null, threads: 1 };
const BEST = { name: 'native', simd: addon.names.simd.at(-1), threads: usableCpus() };

const chosen = (env, load = () => addon) => chooseBackend(env, load).info;
const coded = (message) =>
  expect.objectContaining({
    code: expect.stringMatching(/^ERR_NDMASK_/),
    message: expect.stringContaining(message),
  });

describe('the environment', () => {
  test('leaves the best choice when it is unset or empty', () => {
    expect(chosen({})).toEqual(BEST);
    expect(chosen({ NDMASK_BACKEND: '', NDMASK_SIMD: '', NDMASK_THREADS: '' })).toEqual(BEST);
  });

  test('can keep the addon from loading at all', () => {
    const load = vi.fn();
    expect(chosen({ NDMASK_BACKEND: 'fallback' }, load)).toEqual(FALLBACK);
    expect(load).not.toHaveBeenCalled();
  });

  test.each([
    ['baseline', ['baseline', 'avx2', 'avx512'], 'baseline'],
    ['avx2', ['baseline', 'avx2', 'avx512'], 'avx2'],
    ['avx512', ['baseline', 'avx2'], 'avx2'],
    ['avx2', ['baseline'], 'baseline'],
  ])('with NDMASK_SIMD=%s on a CPU with %j gives %s', (wanted, simd, expected) => {
    const load = () => ({ ...addon, names: { ...addon.names, simd } });
    expect(chosen({ NDMASK_SIMD: wanted }, load).simd).toBe(expected);
  });

  test.each([
    ['NDMASK_BACKEND', 'wasm'],
    ['NDMASK_SIMD', 'sse9'],
    ['NDMASK_RECYCLE', 'no'],
    ...['0', '-1', '1.5', '1025', 'many'].map((value) => ['NDMASK_THREADS', value]),
  ])('is refused with %s=%s', (name, value) => {
    expect(() => chosen({ [name]: value })).toThrow(coded(name));
  });

  test('is read by a fresh process, and setThreads then overrides it', () => {
    const env = { NDMASK_SIMD: 'baseline', NDMASK_THREADS: '3' };
    expect(runChild('choice', { args: [ROOT], env })).toEqual({
      chosen: { name: 'native', simd: 'baseline', threads: 3 },
      afterSetThreads: { name: 'native', simd: 'baseline', threads: 7 },
      warnings: [],
    });
  });
});

test.each([0, 1.5, 1025, NaN, '2', null])('setThreads refuses %o', (count) => {
  expect(() => setThreads(count)).toThrow(coded('count'));
});

describe.each([
  ['missing', {}, 'No native build was found'],
  ['corrupt', { 'build/Release/ndmask.node': 'not a library' }, 'ndmask.node'],
])('an addon that is %s', (_, files, cause) => {
  function report(env) {
    const root = folderWith({ 'package.json': '{ "name": "ndmask", "type": "module" }', ...files });
    cpSync(join(ROOT, 'dist'), join(root, 'dist'), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
    // The run under sanitizers names its own addon in this variable.
    return runChild('choice', { args: [root], env: { ...env, NDMASK_PREBUILD: '' } });
  }
  const message = expect.stringContaining(cause);

  test('gives one warning with the cause, then the fallback', () => {
    expect(report({})).toEqual({
      chosen: FALLBACK,
      afterSetThreads: FALLBACK,
      warnings: [{ code: 'NDMASK_FALLBACK', message }],
    });
  });

  test('throws under NDMASK_BACKEND=native', () => {
    expect(report({ NDMASK_BACKEND: 'native' })).toEqual({
      error: { code: 'ERR_NDMASK_BACKEND', message, hasCause: true },
      warnings: [],
    });
  });
});
