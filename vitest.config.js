import { fileURLToPath } from 'node:url';

import { defineConfig } from 'vitest/config';

const fromRoot = (path) => fileURLToPath(new URL(path, import.meta.url));

function project(name, folder, env = {}) {
  // Loading ndmask anew for each file would take longer than most of them run. The files of
  // test/package share helpers that clean up after each, and so must be loaded for each.
  const isolate = folder === 'package';
  return { extends: true, test: { name, env, isolate, include: [`test/${folder}/**/*.test.js`] } };
}

export default defineConfig({
  resolve: {
    alias: {
      'ndmask/promises': fromRoot('dist/promises.js'),
      'ndmask/arrow': fromRoot('dist/arrow.js'),
      ndmask: fromRoot('dist/index.js'),
      '#internals': fromRoot('dist/internals.js'),
    },
  },
  test: {
    // Node itself loads the built package, so tests see what users get, at its real speed.
    server: { deps: { external: [/\/dist\//] } },
    // A limit for hangs, not for speed: bench/ measures that.
    testTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      project('native', 'behaviour', { NDMASK_BACKEND: 'native' }),
      project('fallback', 'behaviour', { NDMASK_BACKEND: 'fallback' }),
      project('backends', 'backends'),
      project('package', 'package'),
    ],
  },
});
