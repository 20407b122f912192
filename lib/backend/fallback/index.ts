/** The backend in plain TypeScript: the short reference for what the addon must compute. */
import { allocating, Memory } from '../../scalar/memory.js';
import type { Backend } from '../types.js';
import { compress, copy } from './copy.js';
import { limits } from './limits.js';
import { map } from './map.js';
import { matmul } from './matmul.js';
import { gather, nonzero, scatter } from './pick.js';
import { reduce, scan } from './reduce.js';
import { select } from './select.js';
import { search, sort } from './sort.js';

export const fallbackBackend: Backend = {
  info: Object.freeze({ name: 'fallback', simd: null, threads: 1 }),
  allocate: (byteLength) => Memory.over(allocating(byteLength, () => new ArrayBuffer(byteLength))),
  limits,
  copy,
  map,
  reduce,
  scan,
  select,
  compress,
  nonzero,
  gather,
  scatter,
  sort,
  search,
  matmul,
};
