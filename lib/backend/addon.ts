/** The addon as binding/ exports it. */
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

import type { NumericLimits, SimdLevel } from './types.js';

/** The numbers of a request, then the memory of each view in it: see descriptor.ts. */
export type Call<Result = void> = (numbers: Float64Array, ...memories: DataView[]) => Result;

type ElementLimit = 'lowest' | 'max' | 'min' | 'denormMin' | 'epsilon';

export interface Addon {
  /** Requests name each of these by its index. `simd` lists what this CPU runs, narrowest first. */
  readonly names: Readonly<Record<'types' | 'maps' | 'reductions' | 'scans', readonly string[]>> & {
    readonly simd: readonly SimdLevel[];
  };
  readonly copy: Call;
  readonly map: Call;
  readonly reduce: Call;
  readonly scan: Call;
  readonly select: Call;
  readonly compress: Call;
  readonly nonzero: Call;
  readonly gather: Call;
  readonly scatter: Call;
  readonly sort: Call;
  readonly search: Call;
  readonly matmul: Call;
  readonly limits: Call<Omit<NumericLimits, ElementLimit> & Record<ElementLimit, Uint8Array>>;
  readonly adviseHugePages: (memory: DataView) => void;
}

/** Loads a local build if there is one, and otherwise the prebuilt binary for this platform. */
export function loadAddon(): Addon {
  const findAndLoad = createRequire(import.meta.url)('node-gyp-build') as (root: string) => Addon;
  return findAndLoad(fileURLToPath(new URL('../..', import.meta.url)));
}
