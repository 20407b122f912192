/** Skips a build step whose inputs and outputs are as it last left them. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

import { filesUnder, fromRoot, ROOT } from './project.js';

const STAMPS = '.cache/stamps';
const LOCK_POLL_MS = 200;

function fingerprint(paths, settings) {
  const hash = createHash('sha256').update(JSON.stringify([ROOT, settings]));
  for (const file of paths.flatMap(filesUnder)) {
    const stats = statSync(fromRoot(file), { throwIfNoEntry: false });
    hash.update(`${file} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  return hash.digest('hex');
}

function holderIsRunning(lock) {
  try {
    return process.kill(Number(readFileSync(lock, 'utf8')), 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

/** Two builds in one folder corrupt each other, as when an editor and a terminal both start one. */
export async function whileLocked(name, action) {
  mkdirSync(fromRoot(STAMPS), { recursive: true });
  const lock = fromRoot(STAMPS, `${name}.lock`);
  for (let waited = false; ; waited = true) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
    if (!holderIsRunning(lock)) {
      rmSync(lock, { force: true });
      continue;
    }
    if (!waited) console.error(`Waiting for the build that holds ${lock}`);
    await sleep(LOCK_POLL_MS);
  }
  try {
    await action();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** Runs `build` if a file at or below `inputs` or `outputs`, or the JSON `settings`, has changed. */
export async function whenStale(name, { inputs, outputs, settings }, build) {
  const stamp = fromRoot(STAMPS, name);
  await whileLocked(name, async () => {
    // Taken first, so that an edit made during the build counts as a change next time.
    const sources = fingerprint(inputs, settings);
    const state = () => `${sources} ${fingerprint(outputs)}`;
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === state()) return;
    rmSync(stamp, { force: true });
    await build();
    writeFileSync(stamp, state());
  });
}
