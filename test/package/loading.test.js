/** What importing the package loads, and what it leaves for first use. */
import { execFileSync } from 'node:child_process';

import * as ndmask from 'ndmask';
import * as promises from 'ndmask/promises';
import { expect, test } from 'vitest';

import { ROOT } from '../../scripts/support/project.js';

const PRELUDE = `
  const fs = process.getBuiltinModule('node:fs');
  const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const loaded = () => ['fflate', 'papaparse', 'apache-arrow', 'node-gyp-build', '.node']
    .filter((name) => Object.keys(require.cache).some((path) =>
      name === '.node' ? path.endsWith(name) : path.includes(name)));`;

/** What the body of an async function returns in a new process. */
function inNewProcess(body) {
  const script = `${PRELUDE} console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const env = { ...process.env, NDMASK_BACKEND: 'native' };
  const args = ['--input-type=module', '--eval', script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT, env }));
}

test('each dependency loads when it is first needed', () => {
  const stages = inNewProcess(`
    const { backend, readCsvSync, savezSync } = await import('ndmask');
    await import('ndmask/promises');
    const stages = [loaded()];
    backend();
    stages.push(loaded());
    readCsvSync(Buffer.from('a,b\\n1,2\\n'));
    stages.push(loaded());
    const folder = fs.mkdtempSync(require('node:os').tmpdir() + '/ndmask-');
    savezSync(folder + '/a.npz', { a: [1] });
    fs.rmSync(folder, { recursive: true });
    return [...stages, loaded()];`);
  const addon = ['node-gyp-build', '.node'];
  expect(stages).toEqual([[], addon, ['papaparse', ...addon], ['fflate', 'papaparse', ...addon]]);
});

test("importing loads none of Node's heavy modules", () => {
  const added = inNewProcess(`
    const before = process.moduleLoadList.length;
    await import('ndmask');
    return process.moduleLoadList.slice(before);`);
  expect(added.filter((name) => /crypto|stream|zlib|worker_threads/.test(name))).toEqual([]);
});

test.runIf(process.platform === 'linux')('threads start with large work, not on import', () => {
  const [imported, small, large] = inNewProcess(`
    // Node starts a pool of its own to read the first module.
    await fs.promises.stat('.');
    const threads = () => fs.readdirSync('/proc/self/task').length;
    const before = threads();
    const { ones, setThreads } = await import('ndmask');
    await import('ndmask/promises');
    const started = [threads() - before];
    setThreads(2);
    for (const size of [10, 1e7]) {
      ones([size]).sum();
      started.push(threads() - before);
    }
    return started;`);
  expect([imported, small]).toEqual([0, 0]);
  expect(large).toBeGreaterThan(0);
});

test('functions and classes keep their names through bundling', () => {
  const { ma, random, rec, recfunctions } = ndmask;
  const functions = [ndmask, ma, random, rec, recfunctions, promises]
    .flatMap(Object.entries)
    .filter(([, value]) => typeof value === 'function');
  expect(functions.filter(([, { name }]) => /\$|^.?$/.test(name)).map(([key]) => key)).toEqual([]);
  expect(ma.array([1]).constructor.name).toBe('MaskedArray');
  const stack = inNewProcess(`
    const { ones } = await import('ndmask');
    try { ones([2]).reshape([3]); } catch (error) { return error.stack; }`);
  expect(stack).toMatch(/at rangeError [^]*at NDArray\.reshape /);
});
