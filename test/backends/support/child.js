import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** This process's environment, without what would choose a backend. */
const NEUTRAL = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^NDMASK_(BACKEND|RECYCLE|SIMD|THREADS)$/.test(name),
  ),
);

/** Runs a script of ../children in a fresh process, and gives the JSON that it printed. */
export function runChild(name, { args = [], env = {} } = {}) {
  const script = fileURLToPath(new URL(`../children/${name}.js`, import.meta.url));
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [script, ...args], {
    env: { ...NEUTRAL, ...env },
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${name} ended with ${signal ?? status}:\n${stderr}`);
  return JSON.parse(stdout);
}
