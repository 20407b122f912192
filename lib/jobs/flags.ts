/** Carries a job's floating-point flags to the caller's `errstate`, each one once. */
import { AsyncResource } from 'node:async_hooks';

import { errstate, type FloatFlag, isWatched, report } from '../operand/float-status.js';

const FLAGS: readonly FloatFlag[] = ['divide', 'over', 'under', 'invalid'];

/**
 * Gives a function that makes one run of a job. Every run looks for the flags that the caller
 * listens for now, and so takes the same course. `once` skips what an earlier run has handled.
 */
export function flagRelay(
  once: (step: string, handle: () => void) => void,
): <T>(compute: () => T) => T {
  if (!isWatched()) return (compute) => compute();
  const reportToCaller = AsyncResource.bind(report);
  const relay = (flag: FloatFlag, operation: string): void =>
    once(flag, () => reportToCaller(operation, { [flag]: () => true }));
  const handlers: Partial<Record<FloatFlag, typeof relay>> = {};
  // `report` runs only the tests that someone listens for.
  const listenFor = (flag: FloatFlag) => (): boolean => {
    handlers[flag] = relay;
    return false;
  };
  report('', Object.fromEntries(FLAGS.map((flag) => [flag, listenFor(flag)])));
  return (compute) => errstate({ all: 'ignore', ...handlers }, compute);
}
