/** The addon as binding/ exports it. */
import type { Pages } from '../memory/allocator.js';
import { loadBinary } from './addon-file.js';
import type { Operation } from './operations.js';
import type { NumericLimits, SimdLevel } from './types.js';
import { PORTABLE, trustsV8, type V8Internals } from './v8.js';

/** The numbers of a request, then the memory of each view in it: see descriptor.ts. */
export type Call<Result = void> = (numbers: Float64Array, ...memories: DataView[]) => Result;

type ElementLimit = 'lowest' | 'max' | 'min' | 'denormMin' | 'epsilon';

export interface RunningJob {
  /** Settles once no thread uses the job's memory any more. */
  readonly done: Promise<void>;
  readonly cancel: () => void;
}

export interface Addon extends Pages, V8Internals, Readonly<Record<Operation, Call>> {
  /** Requests name each of these by its index. `simd` lists what this CPU runs, narrowest first. */
  readonly names: Readonly<Record<'types' | 'maps' | 'reductions' | 'scans', readonly string[]>> & {
    readonly simd: readonly SimdLevel[];
  };
  /** Each operation again, run on other threads. Its buffers must not be resizable. */
  readonly jobs: Readonly<Record<Operation, Call<RunningJob>>>;
  readonly limits: Call<Omit<NumericLimits, ElementLimit> & Record<ElementLimit, Uint8Array>>;
}

export function loadAddon(): Addon {
  const { useV8, ...binary } = loadBinary() as Omit<Addon, keyof V8Internals> & {
    readonly useV8: () => V8Internals;
  };
  return { ...binary, ...(trustsV8(process) ? useV8() : PORTABLE) };
}
