/** The backend in plain TypeScript: the reference for what the addon must compute. */
import { allocating, Memory } from '../../memory/memory.js';
import type { Backend } from '../types.js';
import { limits } from './limits.js';
import { fallbackSteps, type Steps } from './steps.js';

function atOnce<Args extends unknown[]>(start: (...args: Args) => Steps): (...args: Args) => void {
  return (...args) => {
    const steps = start(...args);
    while (!steps.next().done);
  };
}

export const fallbackBackend: Backend = {
  info: Object.freeze({ name: 'fallback', simd: null, threads: 1 }),
  allocate: (byteLength) => Memory.over(allocating(byteLength, () => new ArrayBuffer(byteLength))),
  limits,
  copy: atOnce(fallbackSteps.copy),
  map: atOnce(fallbackSteps.map),
  reduce: atOnce(fallbackSteps.reduce),
  scan: atOnce(fallbackSteps.scan),
  select: atOnce(fallbackSteps.select),
  compress: atOnce(fallbackSteps.compress),
  nonzero: atOnce(fallbackSteps.nonzero),
  gather: atOnce(fallbackSteps.gather),
  scatter: atOnce(fallbackSteps.scatter),
  sort: atOnce(fallbackSteps.sort),
  search: atOnce(fallbackSteps.search),
  matmul: atOnce(fallbackSteps.matmul),
};
