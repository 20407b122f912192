/** The addon as binding/ exports it. */
import { loadBinary } from './addon-file.js';
import type { NumericLimits, Operation, SimdLevel } from './types.js';

/** The numbers of a request, then the memory of each view in it: see descriptor.ts. */
export type Call<Result = void> = (numbers: Float64Array, ...memories: DataView[]) => Result;

type ElementLimit = 'lowest' | 'max' | 'min' | 'denormMin' | 'epsilon';

export interface RunningJob {
  /** Settles once no thread uses the job's memory any more. */
  readonly done: Promise<void>;
  readonly cancel: () => void;
}

/** Holds on to recent results, to use their memory again once they have been collected. */
export interface Recycler {
  /** The stale bytes of a dead result of this size, if there is one. */
  readonly take: (byteLength: number) => ArrayBuffer | null;
  /** Frees up to about this many bytes of dead results. */
  readonly makeRoom: (byteLength: number) => void;
  /** Lets every result go. */
  readonly clear: () => void;
  /** Holds a whole buffer, and lets the oldest go while all together are over `budget` bytes. */
  readonly keep: (memory: DataView, budget: number) => void;
  /** Lets old results go. Gives the milliseconds until the next is old, or 0 if none is left. */
  readonly expire: () => number;
}

export interface Addon extends Readonly<Record<Operation, Call>> {
  /** Requests name each of these by its index. `simd` lists what this CPU runs, narrowest first. */
  readonly names: Readonly<Record<'types' | 'maps' | 'reductions' | 'scans', readonly string[]>> & {
    readonly simd: readonly SimdLevel[];
  };
  /** Each operation again, run on other threads. Its buffers must not be resizable. */
  readonly jobs: Readonly<Record<Operation, Call<RunningJob>>>;
  /** Whether a job keeps the bytes of an ArrayBuffer that is detached meanwhile. */
  readonly pinsOutlastDetaching: boolean;
  readonly recycler: Recycler | null;
  readonly limits: Call<Omit<NumericLimits, ElementLimit> & Record<ElementLimit, Uint8Array>>;
  readonly adviseHugePages: (memory: DataView) => void;
  readonly adviseWriting: (memory: DataView) => void;
}

export const loadAddon = (): Addon => loadBinary() as Addon;
