/** Runs the command that package.json names, in a folder that lasts as long as the test file. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

import { afterAll, expect } from 'vitest';

import { fromRoot, readJson } from '../../../scripts/support/project.js';

export const BIN = fromRoot(readJson('package.json').bin.ndmask);

const folder = mkdtempSync(join(tmpdir(), 'ndmask-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

export const inFolder = (name) => join(folder, name);

export function start(args, env = {}) {
  return spawn(process.execPath, [BIN, ...args], { cwd: folder, env: { ...process.env, ...env } });
}

export async function ndmask(args, { input, env } = {}) {
  const child = start(args, env);
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, stdout, stderr };
}

/** The rows of `describe --json`, by name. */
export async function described(args, options) {
  const { status, stdout, stderr } = await ndmask(['describe', '--json', ...args], options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return Object.fromEntries(JSON.parse(stdout).map((row) => [row.name, row]));
}
