/** Runs one kernel call without holding up the event loop. */
import type { RunningJob } from '../backend/addon.js';
import { fallbackSteps } from '../backend/fallback-backend.js';
import { NativeBackend } from '../backend/native.js';
import { type Backend, type Operation, perOperation } from '../backend/operations.js';
import { canPin } from '../backend/v8.js';
import type { Memory } from '../memory/memory.js';
import { invoke, type KernelCall, needsFallback, viewsOf } from './calls.js';
import type { Pace } from './pace.js';
import { withCopies } from './staging.js';

async function runOnThreads(backend: NativeBackend, pace: Pace, call: KernelCall): Promise<void> {
  const { addon } = backend;
  const starts: (() => RunningJob)[] = [];
  const record =
    (operation: Operation) =>
    (numbers: Float64Array, ...memories: DataView[]) => {
      const kept = numbers.slice();
      starts.push(() => addon.jobs[operation](kept, ...memories));
    };
  invoke(backend.withAddon({ ...addon, ...perOperation(record) }), call);
  for (const start of starts) {
    const { done, cancel } = start();
    const stopListening = pace.onAbort(cancel);
    try {
      await done;
    } finally {
      stopListening();
      pace.resume();
    }
  }
}

async function runInSlices(pace: Pace, call: KernelCall): Promise<void> {
  // Otherwise the first slices of jobs that start together would add up to one stall.
  await pace.pause();
  for (const _ of invoke<Iterable<unknown>>(fallbackSteps, call)) {
    if (pace.isDue) await pace.pause();
  }
}

/** `isPrivate` tells the memories that no caller can reach yet, and so none can detach. */
export function runInBackground(
  backend: Backend,
  pace: Pace,
  call: KernelCall,
  isPrivate: (memory: Memory) => boolean,
): Promise<void> {
  if (!(backend instanceof NativeBackend) || needsFallback(backend, viewsOf(call).all))
    return runInSlices(pace, call);
  const needsCopy = (memory: Memory): boolean =>
    !isPrivate(memory) && !canPin(backend.addon, memory.bytes.buffer);
  return withCopies(backend, pace, call, needsCopy, (safe) => runOnThreads(backend, pace, safe));
}
