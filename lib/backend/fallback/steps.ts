/** The fallback's operations in steps, between which other code may run. */
import type { Memory } from '../../memory/memory.js';
import { View } from '../../memory/view.js';
import type { Backend } from '../types.js';
import { compress, copy } from './copy.js';
import { map } from './maps/map.js';
import { matmul } from './matmul.js';
import { select } from './order/select.js';
import { search, sort } from './order/sort.js';
import { gather, nonzero, scatter } from './pick.js';
import { reduce, scan } from './reduce.js';
import { CHUNK } from './stream/stream.js';
import type { Work } from './stream/work.js';

/** Each `next()` handles a few thousand elements. Nothing happens before the first. */
export type Steps = Generator<void, void, void>;

export type SteppedBackend = {
  readonly [Name in Exclude<keyof Backend, 'info' | 'allocate' | 'limits'>]: (
    ...args: Parameters<Backend[Name]>
  ) => Steps;
};

function memoriesIn(request: unknown): Memory[] {
  if (request instanceof View) return [request.memory];
  const isPlain = Array.isArray(request) || request?.constructor === Object;
  return isPlain ? Object.values(request).flatMap(memoriesIn) : [];
}

/** Gathers a kernel's work into steps. Kernels keep hold of their bytes, so each step checks them. */
function stepped<Args extends unknown[]>(
  kernel: (...args: Args) => Work,
): (...args: Args) => Steps {
  return function* (...args) {
    let memories: Set<Memory> | undefined;
    let handled = 0;
    for (const count of kernel(...args)) {
      handled += count;
      if (handled < CHUNK) continue;
      handled = 0;
      yield;
      memories ??= new Set(memoriesIn(args));
      // Asking for any bytes throws if they are gone.
      for (const memory of memories) if (memory.isAllocated) memory.slice(0, 0);
    }
  };
}

export const fallbackSteps: SteppedBackend = {
  copy: stepped(copy),
  map: stepped(map),
  reduce: stepped(reduce),
  scan: stepped(scan),
  select: stepped(select),
  compress: stepped(compress),
  nonzero: stepped(nonzero),
  gather: stepped(gather),
  scatter: stepped(scatter),
  sort: stepped(sort),
  search: stepped(search),
  matmul: stepped(matmul),
};
