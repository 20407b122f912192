/** Chooses the backend, on first use. */
import { Memory } from '../memory/memory.js';
import { rangeError, show } from '../support/errors.js';
import { checkChoice, checkInteger, refuseOptions } from '../support/options.js';
import { type Addon, loadAddon } from './addon.js';
import { usableCpus } from './cpu-limit.js';
import { fallbackBackend } from './fallback-backend.js';
import { NativeBackend } from './native.js';
import type { Backend } from './operations.js';
import type { BackendInfo, SimdLevel } from './types.js';

const SIMD_LEVELS: readonly SimdLevel[] = ['baseline', 'avx2', 'avx512'];
const MAX_THREADS = 1024;

function checkThreads(name: string, threads: number, given: unknown): number {
  if (Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS) return threads;
  throw rangeError(
    'ARGUMENT',
    `${name} must be an integer from 1 to ${MAX_THREADS}, got ${show(given)}`,
  );
}

/** The addon, or null after a warning. Throws instead if the addon is `required`. */
function tryAddon(load: () => Addon, required: boolean): Addon | null {
  try {
    return load();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.trim().split('\n')[0] : String(cause);
    const problem = `ndmask could not load its native addon: ${reason}`;
    if (required) throw Object.assign(rangeError('BACKEND', problem), { cause });
    const remedy =
      'Reinstall or rebuild ndmask, and keep it out of bundles (in esbuild, --external:ndmask); ' +
      'or set NDMASK_BACKEND=fallback to accept this.';
    process.emitWarning(`${problem}. Using the slower TypeScript fallback. ${remedy}`, {
      code: 'NDMASK_FALLBACK',
    });
    return null;
  }
}

export function chooseBackend(env: NodeJS.ProcessEnv, load: () => Addon): Backend {
  // An empty variable counts as unset, as shells and container files often leave them so.
  const setting = (name: string): string | undefined => (env[name] === '' ? undefined : env[name]);
  const wanted = checkChoice(
    'NDMASK_BACKEND',
    setting('NDMASK_BACKEND'),
    ['auto', 'native', 'fallback'],
    'auto',
  );
  const widest = checkChoice('NDMASK_SIMD', setting('NDMASK_SIMD'), SIMD_LEVELS, 'avx512');
  const given = setting('NDMASK_THREADS');
  const threads = given === undefined ? null : checkThreads('NDMASK_THREADS', Number(given), given);
  const recycles =
    checkChoice('NDMASK_RECYCLE', setting('NDMASK_RECYCLE'), ['1', '0'], '1') === '1';

  const addon = wanted === 'fallback' ? null : tryAddon(load, wanted === 'native');
  if (addon === null) return fallbackBackend;
  const simd = addon.names.simd.findLast(
    (level) => SIMD_LEVELS.indexOf(level) <= SIMD_LEVELS.indexOf(widest),
  );
  return new NativeBackend(
    recycles ? addon : { ...addon, recycler: null },
    simd ?? 'baseline',
    threads ?? Math.min(usableCpus(), MAX_THREADS),
  );
}

let current: Backend | undefined;
/** What a job puts in place of the backend. */
export interface StandIn extends Backend {
  /** Runs `act` as if no job were running. */
  outside<T>(act: () => T): T;
  deferred(byteLength: number): Memory;
  stepwise(count: number, act: (step: number) => void): void;
}

let standIn: StandIn | null = null;

export function chosenBackend(): Backend {
  return (current ??= chooseBackend(process.env, loadAddon));
}

/** The backend that operations call: the chosen one, unless a job has put its own in between. */
export function currentBackend(): Backend {
  return standIn ?? chosenBackend();
}

export function isInJob(): boolean {
  return standIn !== null;
}

/** Runs `act`, which must be synchronous, with a stand-in for the chosen backend, or with none. */
export function withBackend<T>(wanted: StandIn | null, act: () => T): T {
  const outer = standIn;
  standIn = wanted;
  try {
    return act();
  } finally {
    standIn = outer;
  }
}

/** Runs work that is no part of any job, such as filling a cache. */
export const outsideJobs = <T>(act: () => T): T => (standIn ? standIn.outside(act) : act());

/** Calls `act` for each step. It may only call kernels, so that a job can pause between steps. */
export function stepwise(count: number, act: (step: number) => void): void {
  if (standIn) standIn.stepwise(count, act);
  else for (let step = 0; step < count; step++) act(step);
}

/** As `Memory.deferred`, but every run of a job gets the same memory, which kernels may have filled. */
export function deferredResult(byteLength: number): Memory {
  return (standIn ?? Memory).deferred(byteLength);
}

export function useBackend(chosen: Backend): void {
  current = chosen;
}

/** Which backend runs the loops, on which instruction set and how many threads. */
export function backend(): BackendInfo {
  refuseOptions('backend', arguments[0]);
  return currentBackend().info;
}

/** Sets the most threads that one operation may use, for this Worker or the main thread. Results do not change. */
export function setThreads(count: number): void {
  refuseOptions('setThreads', arguments[1]);
  const threads = checkThreads('count', checkInteger('count', count), count);
  const active = chosenBackend();
  if (active instanceof NativeBackend) useBackend(active.withThreads(threads));
}
