/** Runs other programs. Progress goes to stderr, which leaves stdout to a script's own result. */
import { spawn, spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';

import { ROOT } from './project.js';

const STDERR = 2;

/** A failure that its message explains in full, so that a stack trace would only be noise. */
export class ScriptError extends Error {}

export async function runScript(main) {
  try {
    await main(process.argv.slice(2));
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}

export function checkNames(kind, names, known) {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new ScriptError(`There is no ${kind} named ${unknown}. Choose from: ${known.join(', ')}.`);
}

export const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;

/** Resolves to whether the command succeeded and what it printed, on `stdout` and on both streams. */
export function attempt([program, ...args], { input, ...options } = {}) {
  return new Promise((resolve) => {
    const child = spawn(program, args, { cwd: ROOT, ...options });
    let stdout = '';
    let output = '';
    child.stdout?.setEncoding('utf8').on('data', (text) => {
      stdout += text;
      output += text;
    });
    child.stderr?.setEncoding('utf8').on('data', (text) => (output += text));
    child.stdin?.end(input);
    child.on('error', (error) => resolve({ ok: false, stdout, output: `${error.message}\n` }));
    child.on('close', (status) => resolve({ ok: status === 0, stdout, output }));
  });
}

/** Resolves to the command's stdout. If it fails, throws all that it printed and then `failure`. */
export async function run(command, failure, options) {
  const { ok, stdout, output } = await attempt(command, options);
  if (!ok) throw new ScriptError(output + failure);
  return stdout;
}

/** Like `run`, for a slow command whose progress is worth seeing. */
export async function runAloud(command, failure, options) {
  await run(command, failure, { ...options, stdio: ['ignore', STDERR, STDERR] });
}

/** On Windows npm is a batch file, which only a shell can run. */
export const runNpm = (args, failure) =>
  runAloud(['npm', ...args], failure, { shell: process.platform === 'win32' });

/** Node sees no container's CPU quota. The package does, once it is compiled. */
export async function cpuCount() {
  const internals = await import('#internals').catch(() => null);
  return internals?.usableCpus() ?? availableParallelism();
}
