/** The backend in plain TypeScript: the reference for what the addon must compute. */
import { allocating, Memory } from '../memory/memory.js';
import { limits } from './fallback/limits.js';
import { CHUNK } from './fallback/stream/stream.js';
import type { Work } from './fallback/stream/work.js';
import {
  type Backend,
  type Operation,
  OPERATIONS,
  type Operations,
  perOperation,
  viewsIn,
} from './operations.js';

/** Each `next()` handles a few thousand elements. Nothing happens before the first. */
type Steps = Generator<void, void, void>;

/** Gathers a kernel's work into steps. Kernels keep hold of their bytes, so each step checks them. */
function* stepsOf(operation: Operation, args: unknown[]): Steps {
  let memories: Set<Memory> | undefined;
  let handled = 0;
  for (const count of Reflect.apply(OPERATIONS[operation].run, null, args) as Work) {
    handled += count;
    if (handled < CHUNK) continue;
    handled = 0;
    yield;
    memories ??= new Set(viewsIn(args).map(({ memory }) => memory));
    // Asking for any bytes throws if they are gone.
    for (const memory of memories) if (memory.isAllocated) memory.slice(0, 0);
  }
}

/** The operations in steps, between which other code may run. */
export const fallbackSteps: Operations<Steps> = perOperation(
  (operation) =>
    (...args: unknown[]) =>
      stepsOf(operation, args),
);

export const fallbackBackend: Backend = {
  info: Object.freeze({ name: 'fallback', simd: null, threads: 1 }),
  allocate: (byteLength) => Memory.over(allocating(byteLength, () => new ArrayBuffer(byteLength))),
  limits,
  ...perOperation((operation) => (...args: unknown[]) => {
    const steps = stepsOf(operation, args);
    while (!steps.next().done);
  }),
};
